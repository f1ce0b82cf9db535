"""The built-in slot types, which give typed values."""

import math
from collections.abc import Callable, Iterator
from datetime import datetime
from functools import cached_property, lru_cache
from random import Random
from string import ascii_uppercase, digits
from typing import Any

from dialog.slots import calendar_types as calendar
from dialog.slots import number_types as numbers
from dialog.slots.patterns import Pattern, Tags, either, table
from dialog.slots.source import Mention, Refusal
from recognizer.language.normalise import Words
from recognizer.language.numbers import ordinal
from recognizer.search.word_graph import WordGraph

YES = "yes|yeah|yep|sure|okay|correct|right|that's right|that is right|yes please|please do"
NO = "no|nope|wrong|that's wrong|that is wrong|no thanks|no thank you"
_MAX_WORDS = 40

Reader = Callable[[Tags, datetime], Any]
"""Raises ValueError for words that fit the pattern but name no valid value."""


class TypedSlot:
    def __init__(self, pattern: Pattern, read: Reader, example: Callable[[Random], str]) -> None:
        self._pattern, self._read = pattern, read
        self.key = self.allowed = ""
        self.example = example
        """Writes a random value, as someone might be asked to say it."""

    @cached_property
    def _tagged(self) -> WordGraph:
        graph = WordGraph()
        graph.finals[self._pattern(graph, 0)] = 0.0
        return graph

    @cached_property
    def graph(self) -> WordGraph:
        graph = WordGraph()
        graph.arcs = [[arc._replace(written="") for arc in arcs] for arcs in self._tagged.arcs]
        graph.finals = self._tagged.finals
        return graph

    def mentions(self, words: Words, now: datetime, fuzzy: bool) -> Iterator[Mention]:
        """Whole values only. One that the slot does not allow has a refusal instead."""
        reached = 0
        for start in range(len(words)):
            found = list(self._tagged.prefixes(words[start : start + _MAX_WORDS]))
            if not found or (end := start + found[-1][0]) <= reached:
                continue
            reached = end
            tags = [(tag, v) for tag, _, v in (t.partition("=") for t in found[-1][1].split())]
            try:
                yield Mention(start, end, (self._read(tags, now),))
            except ValueError:
                refusal = Refusal(" ".join(words[start:end]), self.allowed)
                yield Mention(start, end, (), refusal=refusal)


@lru_cache(maxsize=256)
def typed_slot(kind: str, lowest: float | None, highest: float | None, decimals: int) -> TypedSlot:
    """Raises ValueError if the limits do not suit the type."""
    slot = _of_kind(kind, lowest, highest, decimals)
    slot.key = f"<{kind} {lowest} {highest} {decimals}>"
    slot.allowed = f"a {kind}" + (f" from {lowest or 0:g} to {highest:g}" if highest else "")
    return slot


def _of_kind(kind: str, lowest: float | None, highest: float | None, decimals: int) -> TypedSlot:
    if kind in ("number", "ordinal") and highest is None:
        raise ValueError("the range has no upper end. Add `max:`")
    if kind not in ("number", "ordinal", "digits", "spelling") and (lowest, highest) != (
        None,
        None,
    ):
        raise ValueError(f"the type {kind} takes no `min` or `max`")
    low, high = lowest or 0, math.inf if highest is None else highest
    if low > high:
        raise ValueError(f"min {low:g} is above max {high:g}")
    if max(abs(low), abs(highest or 0)) > numbers.MAX_NUMBER:
        raise ValueError(
            f"numbers reach {numbers.MAX_NUMBER:,}. For longer ones use `type: digits`"
        )

    def in_range(value: Any) -> Any:
        if not low <= (len(value) if isinstance(value, str) else value) <= high:
            raise ValueError("out of range")
        return value

    def read_number(tags: Tags, _: datetime) -> Any:
        if kind == "ordinal" and not tags[-1][0].startswith("last"):
            raise ValueError("not an ordinal")
        return in_range(numbers.read_number(tags))

    def read_string(tags: Tags, _: datetime) -> Any:
        text = numbers.read_digits(tags) or str(numbers.read_number(tags))
        return in_range(text.upper())

    def some_number(chance: Random) -> int:
        return math.ceil(low) + int(chance.random() * (math.floor(high) - math.ceil(low) + 1))

    def some_string(chance: Random) -> str:
        length = int(min(max(chance.randint(3, 6), low), high))
        return " ".join(chance.choices(digits if kind == "digits" else ascii_uppercase, k=length))

    match kind:
        case "number":
            pattern = numbers.number_pattern(low, high, decimals)
            return TypedSlot(pattern, read_number, lambda chance: str(some_number(chance)))
        case "ordinal":
            pattern = numbers.ordinal_pattern(high)
            return TypedSlot(pattern, read_number, lambda chance: ordinal(some_number(chance)))
        case "digits":
            # Typed digits reach the matcher as a cardinal: "fifteen thousand two hundred".
            pattern = either(numbers.sum_of_parts(numbers.MAX_NUMBER), numbers.digits_pattern())
            return TypedSlot(pattern, read_string, some_string)
        case "spelling":
            return TypedSlot(numbers.spelling_pattern(), read_string, some_string)
        case "yesNo":
            pattern = table("yes", {YES: 1, NO: 0})
            return TypedSlot(
                pattern, lambda tags, _: tags[0][1] == "1", lambda c: c.choice(["yes", "no"])
            )
        case "date":
            return TypedSlot(calendar.date_pattern(), calendar.read_date, calendar.example_date)
        case "time":
            return TypedSlot(calendar.time_pattern(), calendar.read_time, calendar.example_time)
    return TypedSlot(calendar.duration_pattern(), calendar.read_duration, calendar.example_duration)
