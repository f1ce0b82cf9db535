"""The CMU Pronouncing Dictionary, as the pocketsphinx wheel carries it."""

from bisect import bisect_left
from functools import cache

from recognizer.language.phones import Pronunciation, parse_phones
from recognizer.support.assets import file_in_wheel


@cache
def dictionary_lines() -> list[str]:
    """Each is a headword and its phones. Further variants are headed "word(2)", "word(3)".

    A sorted list is ready in a fifth of the time that a dict would take.
    """
    path = file_in_wheel("pocketsphinx", "model/en-us/cmudict-en-us.dict", "pocketsphinx>=5")
    return sorted(path.read_text("utf-8").splitlines())


def look_up(word: str) -> list[Pronunciation]:
    """Every listed variant of a lower-case word; none if it is not listed."""
    lines, head = dictionary_lines(), f"{word} "
    variants: list[Pronunciation] = []
    while (at := bisect_left(lines, head)) < len(lines) and lines[at].startswith(head):
        variants.append(parse_phones(lines[at][len(head) :]))
        head = f"{word}({len(variants) + 1}) "
    return variants
