"""Finds the words that turn a request into something else: a question, a condition, a report.

A sentence encoder hardly notices them. So each kind counts as understood only for a command
whose own samples have that kind.
"""

import re
from collections.abc import Iterator
from functools import cache
from typing import NamedTuple

from dialog.languages.language import Language
from dialog.understanding.words.courtesy import said_places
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
