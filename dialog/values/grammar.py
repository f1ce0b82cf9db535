"""What a language provides for a built-in slot type, and what it is told of the slot."""

import math
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from fractions import Fraction
from random import Random
from typing import Any, NamedTuple

from dialog.values.calendar import Calendar
from dialog.values.mentions import Mention
from dialog.values.patterns import Impossible, Pattern, choices_of
from dialog.values.reader import IMPOSSIBLE
from recognizer.languages.words import Words

MAX_NUMBER = 10**15 - 1
"""Up to here a float, and so JSON, holds every whole number."""


class Range(NamedTuple):
    """The lowest and highest number that a slot allows, or its fewest and most signs."""

    low: float
    high: float

    def check(self, number: Fraction | int) -> None:
        """Raise Impossible for a number outside the range."""
        # As floats, since the limit 0.1 is not quite a tenth.
        if not -(10**300) < number < 10**300 or not self.low <= float(number) <= self.high:
            raise Impossible

    def some(self, chance: Random) -> int:
        """Return a random whole number within the range."""
        low, high = math.ceil(self.low), math.floor(min(self.high, self.low + 10**9))
        return low + int(chance.random() * (high - low + 1))


class TypeOptions(NamedTuple):
    """What the author has set on a slot of a built-in type."""

    limits: Range = Range(0, math.inf)
    decimals: int = 0
    calendar: Calendar = Calendar()
    currency: str | None = None
    claimed: frozenset[str] = frozenset()
    """Words of a number that the phrases use themselves, as "dozen" in "{n} dozen eggs"."""
    patterns: tuple[str, ...] = ()
    """The shapes that a code may have."""


@dataclass(frozen=True, eq=False)
class ValueGrammar:
    """How the values of one slot are said in one language."""

    pattern: Pattern
    allowed: str
    """What the slot takes, in words for a prompt."""
    example: Callable[[Random], str]
    """Writes a random value, as someone might be asked to say it."""
    admit: Callable[[Any], Any] = lambda value: value
    """Gives a value its public form, or raises Impossible, perhaps with a closer `allowed`."""
    say: Callable[[Any], str] | None = None
    """How a refused value is said back. Without it, the speaker's words are."""
    simplify: Callable[[Words], Words] = lambda words: words
    """Replaces words, one for one, before the pattern reads them."""
    other_extents: Callable[[Mention, Words], Iterable[Mention]] = lambda mention, words: ()
    """Gives the same value with more or fewer of the words around it."""

    def values_of(self, read: Any) -> tuple[list[Any], str]:
        """Return what the slot allows of what the pattern has read, and what it allows at all."""
        values, allowed = [], self.allowed
        for value in () if read is IMPOSSIBLE else choices_of(read):
            try:
                values.append(self.admit(value))
            except Impossible as reason:
                allowed = str(reason) or allowed
        return values, allowed
