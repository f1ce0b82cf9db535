"""Word patterns that capture values. The reader walks them, and the recognizer gets their graph."""

import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from recognizer.languages.words import Words

RARE = 2.0
"""What an unusual form costs the recognizer, in nats."""
NUMERAL = "<numeral>"
"""Stands for any typed numeral among the words that a pattern can begin with."""
NOTHING = ""
"""Among those words, it says that the pattern can match no word at all."""


class Pattern:
    """Some ways to say something. Build one with the functions of this module."""

    @cached_property
    def openings(self) -> frozenset[str]:
        """The words that it can begin with, which spare the reader most of its tries."""
        match self:
            case WordTable(values):
                return frozenset(words[0] if words else NOTHING for words in values)
            case Digits():
                return frozenset([NUMERAL])
            case Either(parts):
                return frozenset().union(*(part.openings for part in parts))
            case Chain(parts):
                found: set[str] = set()
                for part in parts:
                    found |= part.openings - {NOTHING}
                    if NOTHING not in part.openings:
                        return frozenset(found)
                return frozenset(found | {NOTHING})
            case Marked(part) | Read(part) | Repeated(part):
                return part.openings
        return frozenset([NOTHING])

    def __or__(self, other: "Pattern") -> "Pattern":
        return Either((self, other))

    def named(self, name: str) -> "Pattern":
        """Its value is captured as a keyword argument."""
        return Marked(self, name=name)


@dataclass(eq=False)
class WordTable(Pattern):
    """Any one of some runs of words, each with its value."""

    values: Mapping[Words, Any]
    """None captures nothing."""

    @cached_property
    def lengths(self) -> list[int]:
        """How many words its runs have."""
        return sorted(set(map(len, self.values)))


@dataclass(eq=False)
class Digits(Pattern):
    """A typed numeral, whole. Its words are closed to every other pattern."""

    shape: re.Pattern[str]
    convert: Callable[[str], Any]


@dataclass(eq=False)
class AnyWord(Pattern):
    """A typed word that fits a regular expression. It captures the word."""

    shape: re.Pattern[str]


@dataclass(eq=False)
class Chain(Pattern):
    """Its parts, one after another."""

    parts: tuple[Pattern, ...]


@dataclass(eq=False)
class Either(Pattern):
    """Any one of its parts."""

    parts: tuple[Pattern, ...]


@dataclass(eq=False)
class Repeated(Pattern):
    """Once or more, each time as many words as it can take."""

    part: Pattern
    to_the_end: bool = False


@dataclass(eq=False)
class Read(Pattern):
    """A part whose captures a function makes into one value."""

    part: Pattern
    reader: Callable[..., Any]


@dataclass(eq=False)
class Marked(Pattern):
    """A part with a name, a cost, or a note on how it is heard."""

    part: Pattern
    name: str = ""
    cost: float = 0.0
    is_loose: bool = False
    is_heard: bool = True
    is_apart: bool = False


NOW = Pattern()
"""Matches no word, and captures the time on the clock."""
AFTER_DASH = Pattern()
"""Matches no word, and only before the numeral of a typed "- 5"."""


def table(values: Mapping[str, Any]) -> Pattern:
    """One of some texts, each with its value. Alternatives are divided by bars."""
    return WordTable({tuple(t.split()): v for texts, v in values.items() for t in texts.split("|")})


def say(texts: str) -> Pattern:
    """Words that mean nothing. An empty alternative, as in "the|", makes them optional."""
    return table({texts: None})


def digits(shape: str, convert: Callable[[str], Any] = int) -> Pattern:
    """Return the pattern of a typed numeral that fits a regular expression."""
    return Digits(re.compile(shape), convert)


def any_word(shape: str) -> Pattern:
    """Return the pattern of a typed word that fits a regular expression."""
    return typed(AnyWord(re.compile(shape)))


def chain(*parts: Pattern | str) -> Pattern:
    """Return the pattern of these parts in a row. Text stands for words that mean nothing."""
    patterns = tuple(say(part) if isinstance(part, str) else part for part in parts)
    return patterns[0] if len(patterns) == 1 else Chain(patterns)


def either(*parts: Pattern) -> Pattern:
    """Of two readings that are as long and as likely, the first counts."""
    return Either(parts)


def maybe(*parts: Pattern | str) -> Pattern:
    """Return the pattern of these parts in a row, or of nothing."""
    return chain(*parts) | chain()


def read(reader: Callable[..., Any], *parts: Pattern | str) -> Pattern:
    """The reader makes one value of what the parts capture.

    It raises ValueError if the words are no value, and Impossible if they name one that cannot be.
    """
    return Read(chain(*parts), reader)


def rare(*parts: Pattern | str, cost: float = RARE) -> Pattern:
    """Return the pattern of an unusual form, which costs the recognizer more."""
    return Marked(chain(*parts), cost=cost)


def loose(*parts: Pattern | str) -> Pattern:
    """Words that may as well be neighbours as one value, such as "two twelve"."""
    return Marked(chain(*parts), is_loose=True)


def typed(*parts: Pattern | str) -> Pattern:
    """Notation that nobody says, so the recognizer does not listen for it."""
    return Marked(chain(*parts), is_heard=False)


def apart(*parts: Pattern | str) -> Pattern:
    """Its graph is not merged with its neighbours', where that would multiply their states."""
    return Marked(chain(*parts), is_apart=True)


class Impossible(Exception):
    """A whole value that does not exist, such as February 30."""


class Choices(tuple[Any, ...]):
    """The values that the words may mean, the likeliest first."""


def choices_of(value: Any) -> tuple[Any, ...]:
    """Return the different values that were read: several for Choices, and else one."""
    return tuple(dict.fromkeys(value)) if isinstance(value, Choices) else (value,)
