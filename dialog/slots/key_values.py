"""Reads the keys of a list entry as dates, times, amounts or lengths of time, where they are."""

import re
from collections.abc import Iterator
from contextlib import suppress
from datetime import date, datetime, time, timedelta
from decimal import Decimal
from functools import lru_cache
from typing import Any

from dialog.languages.language import Language
from dialog.slots.source import read_whole
from dialog.slots.typed_slot import TypedSlot, typed_slot
from dialog.values.clock import time_of_turn
from dialog.values.grammar import MAX_NUMBER
from dialog.values.money import Money

_LONGEST_VALUE = 80
"""In characters. Longer text is not searched."""
_ISO = re.compile(r"(\d{4}-\d\d-\d\d)?[T ]?(\d\d?:\d\d(?::\d\d)?)?")


def typed_value(written: Any, language: Language) -> Any:
    """Return a key's value as a date, a time, a number, money or a length of time. Else None."""
    if isinstance(written, bool):
        return None
    if isinstance(written, date | time | timedelta | Money | int | float | Decimal):
        return written
    is_short_text = isinstance(written, str) and 0 < len(written) <= _LONGEST_VALUE
    return _from_text(written.strip(), language, time_of_turn().date()) if is_short_text else None


def moments_in(written: Any, language: Language) -> list[date | time]:
    """Return a key's value in a list if it is a day, a time or both, and else an empty list."""
    value = typed_value(written, language)
    return [value] if isinstance(value, date | time) else []


@lru_cache(maxsize=4096)
def _from_text(text: str, language: Language, today: date) -> Any:
    with suppress(ValueError):
        return _from_figures(text)
    # From midnight, so that "today at 9 am" is still today's in the afternoon.
    now = datetime.combine(today, time())
    values = (read_whole(source, text, now) for source in _types_for(text, language))
    return next((value for value in values if value is not None), None)


def _from_figures(text: str) -> Any:
    """Return what is written as files write it. There, 9:00 is on the 24-hour clock."""
    if re.fullmatch(r"-?\d{1,15}(\.\d+)?", text):
        return Decimal(text)
    if not (found := _ISO.fullmatch(text)) or not any(found.groups()):
        raise ValueError(text)
    day = date.fromisoformat(found[1]) if found[1] else None
    clock = time.fromisoformat(found[2].zfill(len(found[2]) // 3 * 3 + 2)) if found[2] else None
    return datetime.combine(day, clock) if day and clock else day or clock


def _types_for(text: str, language: Language) -> Iterator[TypedSlot]:
    """Yield the types to try. A time goes before a day with a time, which would add today to it."""
    is_number = language.words.numbers.issuperset(language.normalise(text))
    kinds = ["number"] if is_number else ["date", "duration", "time", "money", "dateTime"]
    for kind in kinds:
        if kind in language.value_grammars:
            yield typed_slot(language, kind, *((0, MAX_NUMBER, 6) if is_number else ()))
