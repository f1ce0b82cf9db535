"""Accounts for each heard word: it is part of the command, or says nothing, or is left over."""

from collections.abc import Collection
from dataclasses import dataclass

from dialog.languages.language import Language
from dialog.understanding.words.courtesy import empty_places
from recognizer.languages.words import Words


@dataclass(frozen=True)
class Account:
    """What does not add up between the words that were heard and a command."""

    leftover: Words = ()
    """Heard, and neither part of the phrase or a value, nor empty."""
    unsaid: Words = ()
    """Words of the phrase that carry meaning, and were not heard."""
    says_the_opposite: bool = False

    @property
    def is_settled(self) -> bool:
        """Whether every word on both sides is accounted for."""
        return not self.leftover and not self.unsaid


def leftover_at(words: Words, places: Collection[int], language: Language) -> Words:
    """Return the words at these places, but for the empty ones and for articles left alone."""
    kept: list[int] = []
    for place in sorted(set(places) - empty_places(words, language), reverse=True):
        if words[place] not in language.words.articles or place + 1 in kept:
            kept.append(place)
    return tuple(words[place] for place in reversed(kept))


def is_same_word(heard: str, expected: str, language: Language) -> bool:
    """Whether it is the expected word, a typo or a plural of it, or sounds the same.

    Another form is not the same: "locked" tells of the past, where "lock" asks for something.
    """
    heard, expected = heard.replace("'", ""), expected.replace("'", "")
    return (
        heard == expected
        or language.inflection.differ_in_number(heard, expected)
        or not language.is_word(heard)
        or language.sound_alike([heard], [expected])
    )


def is_unjudged_typo(heard: str, expected: str, language: Language) -> bool:
    """Whether two words differ, and the dictionary knows neither.

    Both may then be real words of some other language or trade, and even be opposites.
    """
    return heard != expected and not language.is_word(heard) and not language.is_word(expected)
