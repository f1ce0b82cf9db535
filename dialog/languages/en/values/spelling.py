"""A spelling as people give it: with example words, and with the name said before or after."""

from collections.abc import Iterator

from rapidfuzz.distance import Levenshtein

from dialog.languages.en.values.alphabets import NATO
from dialog.values.mentions import Mention
from recognizer.languages.en import SPOKEN_ENGLISH
from recognizer.languages.words import UNKNOWN, Words

_EXAMPLE_FOR = {word[0]: word for word in NATO} | {"x": "xylophone"}
_JOINERS = {"spelt", "spelled", "that's", "that", "is", "it's", "as", "in", "like", "so"}
_MOST_JOINERS, _MOST_NAME_WORDS = 3, 3
_LEAST_LIKENESS = 0.5


def with_known_examples(words: Words) -> Words:
    """Return "b as in bravo" for "b as in banana", since only the first letter counts."""
    known = list(words)
    for at, word in enumerate(words):
        follows = words[max(at - 2, 0) : at] == ("as", "in") and at > 2 and len(words[at - 3]) == 1
        if follows and len(word) > 1:
            known[at] = _EXAMPLE_FOR.get(words[at - 3] if word == UNKNOWN else word[0], word)
        elif at > 1 and words[at - 1] in ("for", "like") and words[at - 2] == word[0] != word:
            known[at] = _EXAMPLE_FOR.get(word[0], word)
    return tuple(known)


def _says(said: Words, letters: str) -> bool:
    """The recognizer may well write the name otherwise, which is why it is being spelt."""
    if not said or any(len(word) == 1 or word in _JOINERS for word in said):
        return False
    likeness = Levenshtein.normalized_similarity("".join(said), letters)
    return likeness >= _LEAST_LIKENESS or (
        letters.isalpha() and SPOKEN_ENGLISH.sound_alike(said, [letters])
    )


def with_spelt_name(mention: Mention, words: Words) -> Iterator[Mention]:
    """Yield a spelling together with the name beside it, as in "Ann, that's a n n"."""
    if mention.values and len(letters := mention.values[0].lower()) > 1:
        starts = [mention.start - n for n in _reaches(words[: mention.start], letters, -1)]
        ends = [mention.end + n for n in _reaches(words[mention.end :], letters, 1)]
        wider = [(start, end) for start in starts for end in ends][1:]
        yield from (mention._replace(start=start, end=end) for start, end in wider)


def _reaches(words: Words, letters: str, direction: int) -> list[int]:
    """How many of the words beside a spelling may belong to it: none, or up to the name's end."""
    outwards, joiners = words[::direction], 0
    while joiners < min(_MOST_JOINERS, len(outwards)) and outwards[joiners] in _JOINERS:
        joiners += 1
    ends = range(joiners + 1, min(joiners + _MOST_NAME_WORDS, len(outwards)) + 1)
    alike = [end for end in ends if _says(outwards[joiners:end][::direction], letters)]

    def distance(end: int) -> int:
        return Levenshtein.distance("".join(outwards[joiners:end][::direction]), letters)

    return [0, min(alike, key=distance)] if alike else [0]
