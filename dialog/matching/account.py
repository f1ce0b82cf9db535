"""Sets each heard word against the phrase that was matched, and finds those that do not fit."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass
from itertools import product

from dialog.matching.courtesy import empty_places
from dialog.matching.nearest_sentence import Step
from dialog.matching.opposites import are_opposites
from dialog.slots.common_words import ARTICLES
from recognizer.language.dictionary import look_up
from recognizer.language.lexicon import sound_alike
from recognizer.language.normalise import Words

_MAY_BE_LEFT_OUT = ARTICLES | {"to", "for", "of", "at", "with", "me", "that", "please", "is"}
"""A phrase means the same without these. Said in addition, they may not."""


@dataclass(frozen=True)
class Account:
    leftover: Words = ()
    """Heard, and neither part of the phrase or a value, nor empty."""
    unsaid: Words = ()
    """Words of the phrase that carry meaning, and were not heard."""
    says_the_opposite: bool = False

    @property
    def is_settled(self) -> bool:
        return not self.leftover and not self.unsaid


def _is_same_word(heard: str, expected: str, before: Words) -> bool:
    """A typo, a homophone or a plural is. "Locked" for "lock" tells of the past, and is not."""
    heard, expected = heard.replace("'", ""), expected.replace("'", "")
    return (
        heard == expected
        or expected in (heard + "s", heard + "es")
        or heard in (expected + "s", expected + "es")
        or ("mind" in before and heard.endswith("ing"))
        or not look_up(heard)
        or sound_alike([heard], [expected])
    )


def leftover_at(words: Words, places: Collection[int]) -> Words:
    """Those of the words that are not empty. An article counts only with the word after it."""
    kept: list[int] = []
    for place in sorted(set(places) - empty_places(words), reverse=True):
        if words[place] not in ARTICLES or place + 1 in kept:
            kept.append(place)
    return tuple(words[place] for place in reversed(kept))


def account_for(words: Words, steps: Sequence[Step], surplus: Sequence[int] = ()) -> Account:
    strays, unsaid, place = list(surplus), [], 0
    for step in steps:
        expected = step.arc.label if step.arc else None
        if isinstance(expected, str) and not step.heard:
            unsaid.append(expected)
        elif not expected or (
            isinstance(expected, str) and not _is_same_word(step.heard, expected, words[:place])
        ):
            strays.append(place)
        place += step.length
    needed = tuple(word for word in unsaid if word not in _MAY_BE_LEFT_OUT)
    leftover = leftover_at(words, strays)
    return Account(leftover, needed, any(are_opposites(*p) for p in product(leftover, needed)))
