"""Finds the words that turn a request into something else: a question, a condition, a report.

A sentence encoder hardly notices them. So each kind counts as understood only for a command
whose own samples have that kind.
"""

import re
from collections.abc import Collection, Iterator
from functools import cache
from itertools import takewhile
from typing import NamedTuple

from dialog.languages.language import Language
from dialog.understanding.words.courtesy import asks_for_a_thing, said_places
from recognizer.languages.words import Words

SLOT = "_"
"""Stands for each word of a slot's value."""


class Caution(NamedTuple):
    """Some words of one of the kinds in a language's `caution_patterns`."""

    kind: str
    places: list[int]

    @property
    def is_question(self) -> bool:
        """Whether the words make a question of any kind."""
        return self.kind.startswith("question")

    @property
    def turns_down(self) -> bool:
        """Whether the words say that something is not to be done, or not yet."""
        return self.kind in ("prohibition", "refusal", "ending", "possibility", "question should")

    @property
    def may_be_a_value(self) -> bool:
        """Whether the words could as well belong to a slot."""
        return self.kind in ("time", "number", "addition")


@cache
def _patterns(language: Language) -> dict[str, re.Pattern[str]]:
    patterns = language.caution_patterns.items()
    return {kind: re.compile(rf"(?<![\w'])(?:{pattern})(?![\w'])") for kind, pattern in patterns}


def cautions_in(words: Words, language: Language) -> Iterator[Caution]:
    """Yield each caution. Politeness is set aside first, so that "could you" is no question."""
    places = said_places(words, language)
    text = " ".join(words[place] for place in places)
    for kind, pattern in _patterns(language).items():
        for found in pattern.finditer(text):
            first, last = (text.count(" ", 0, edge) for edge in found.span())
            yield Caution(kind, places[first : last + 1])


def denied_words(words: Words, language: Language, kinds: Collection[str]) -> Words:
    """Return the words after the first caution of one of these kinds, up to the next clause."""
    ends = [one.places[-1] + 1 for one in cautions_in(words, language) if one.kind in kinds]
    breaks = language.words.conjunctions | language.words.joiners
    return tuple(takewhile(lambda word: word not in breaks, words[min(ends) :])) if ends else ()


def is_no_order(words: Words, language: Language) -> bool:
    """Whether the words ask or tell something, as "my card has not come" does."""
    said = said_places(words, language)
    if said and words[said[0]] in language.words.subjects and not asks_for_a_thing(words, language):
        return True
    kinds = ("report", "negation")
    return any(one.is_question or one.kind in kinds for one in cautions_in(words, language))
