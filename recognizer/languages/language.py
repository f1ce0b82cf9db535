"""What the recognizer needs to know of a language."""

import re
from collections.abc import Iterable, Sequence
from functools import lru_cache
from itertools import islice, product
from string import ascii_lowercase
from typing import NamedTuple

from recognizer import tuning
from recognizer.languages.phones import Pronunciation, parse_phones
from recognizer.languages.words import UNKNOWN, Numeral, Words, spelling_of, to_ascii

_TOKEN = re.compile(r"\d+(?:\.\d+)?|[a-z]+(?:'[a-z]+)*")
_LETTER_SOUNDS = "AA,B,K,D,EH,F,G,HH,IY,Y,K,L,M,N,OW,P,K,R,S,T,UW,V,W,K S,Y,Z".split(",")
_LETTER_PHONES = dict(zip(ascii_lowercase, map(parse_phones, _LETTER_SOUNDS), strict=True))
_MOST_SOUNDS = 64

Pronunciations = tuple[tuple[Pronunciation, float], ...]
"""Each with its cost in nats, the likeliest first."""


class Spelling(NamedTuple):
    """One way in which the text decoder may write a spoken word."""

    letters: str
    only_before: frozenset[str] | None = None
    """The words one of which must follow: "twenty" is written "2" only before "one" to "nine"."""


class SpeltSign(NamedTuple):
    """One way to say a letter or digit of a spelt string."""

    words: Words
    written: str
    phones: Pronunciation
    cost: float = 0.0


class CommandJoiners(NamedTuple):
    """The words between two commands: "open the door and the window, then call Bob"."""

    also: str
    then: str
    article: str
    as_transcribed: frozenset[str]
    """These words, and those that a free transcript often has in their place."""


class SpokenLanguage:
    """A language's text and sounds.

    A language overrides what it knows. By default, words are taken as they are written and are
    said letter by letter.
    """

    code = ""
    written_fillers: frozenset[str] = frozenset()
    """Hesitations as the text decoder writes them out, such as "uh"."""
    negations: Words = ()
    """A sound like one of these is never passed over as a stammer."""
    one_letter_words: frozenset[str] = frozenset()
    two_digit_numbers: frozenset[str] = frozenset()
    """Single words that the text decoder writes as two digits, such as "seventeen"."""
    command_joiners: CommandJoiners | None = None
    example_marker: Words = ()
    """Stands between a spelt letter and any example: "b as in banana"."""
    short_example_markers: frozenset[str] = frozenset()
    """Single words that do the same for a usual example: "b for boy"."""

    def __init__(self) -> None:
        self.pronounce = lru_cache(maxsize=4096)(self._pronounce)
        """Return the pronunciations of any word, also of one that carries its own."""

    @property
    def pronunciation_version(self) -> str:
        """Changes when the pronunciations do, so that no stale index is used."""
        return self.code

    def normalise(self, text: str) -> Words:
        """Return the plainest way to say a text. Texts are compared in this form."""
        tokens = _TOKEN.findall(to_ascii(text).lower())
        return tuple(Numeral.of(one, (one,)) if one[0].isdigit() else one for one in tokens)

    def readings(self, text: str) -> list[Words]:
        """Return the ways to say a name. There are none if it has no letter or digit."""
        return [words] if (words := self.normalise(text)) else []

    def as_written(self, words: Words) -> str:
        """Return normalised words for a prompt, with typed numerals as they were."""
        return " ".join(words)

    def cardinal(self, number: int) -> str:
        """Return a number in words, such as "twenty one"."""
        return str(number)

    def ordinal(self, number: int) -> str:
        """Return a position in words, such as "twenty first"."""
        return str(number)

    def is_word(self, word: str) -> bool:
        """Whether the language's dictionary lists the word."""
        return False

    def dictionary_words(self) -> Iterable[str]:
        """Return all listed words. They tell which letters are likely in a spelt name."""
        return ()

    def pronunciations(self, word: str) -> Pronunciations:
        """Look up or guess how a plain word is said. Call `pronounce`, which remembers it."""
        phones = b"".join(_LETTER_PHONES.get(letter, b"") for letter in word)
        return ((phones or _LETTER_PHONES["a"], 0.0),)

    def other_spellings(self, word: str) -> list[Spelling]:
        """Return how the text decoder may also write a word, as "12" for "twelve"."""
        return []

    def has_capital(self, word: str) -> bool:
        """Whether a word that is no name is written with a capital all the same."""
        return False

    def spelt_signs(self) -> list[SpeltSign]:
        """Return each way to say each letter and digit."""
        return [SpeltSign((sign,), sign, self.pronounce(sign)[0][0]) for sign in ascii_lowercase]

    def is_guessed(self, word: str) -> bool:
        """Whether neither the author nor the dictionary has given the word's pronunciation."""
        return "/" not in word and not self.is_word(word)

    def sounds_of(self, words: Sequence[str]) -> set[Pronunciation]:
        """Return the likeliest pronunciations of a name."""
        variants = (
            [phones for phones, cost in self.pronounce(word) if cost < tuning.LIKELY_GUESS_COST]
            for word in words
        )
        return {b"".join(parts) for parts in islice(product(*variants), _MOST_SOUNDS)}

    def sound_alike(self, first: Sequence[str], second: Sequence[str]) -> bool:
        """Whether two runs of words share a likely pronunciation."""
        return first == second or not self.sounds_of(first).isdisjoint(self.sounds_of(second))

    def spellings(self, word: str) -> list[Spelling]:
        """Return every way in which the text decoder may write a word, the plain one first."""
        if spelling_of(word) == UNKNOWN:
            return [Spelling("")]
        return [Spelling(spelling_of(word).replace("'", "")), *self.other_spellings(word)]

    def _pronounce(self, word: str) -> Pronunciations:
        if "/" in word:
            return ((parse_phones(word.partition("/")[2]), 0.0),)
        return self.pronunciations(word)
