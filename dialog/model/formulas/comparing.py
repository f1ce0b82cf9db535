"""Compares two values of a formula. Text beside a number, a date or the like is read as one."""

import re
from datetime import date, datetime, time, timedelta
from functools import lru_cache
from typing import Any

from dialog.languages.language import Language
from dialog.model.formulas.arithmetic import amount_of, compared_as_written, kind_of
from dialog.model.formulas.limits import FormulaError
from dialog.model.secret import Secret
from dialog.slots.source import read_whole
from dialog.slots.typed_slot import TypedSlot, typed_slot
from dialog.values.clock import time_of_turn
from dialog.values.grammar import MAX_NUMBER
from dialog.values.money import Money

ORDERINGS = ("<", "<=", ">", ">=")
_LONGEST_VALUE = 80
"""In characters. Longer text is no number or date, and is not searched for one."""
_CLOCK_TIME = re.compile(r"([01]?\d|2[0-3])(:[0-5]\d){1,2}|24:00")
_ISO_DATE = re.compile(r"\d{4}(-\d\d){0,2}([T ][\d:]+)?")


def compared(left: Any, sign: str, right: Any, language: Language) -> bool:
    """Return whether the comparison holds: 600 is below "5,000", and 9:30 is before "noon".

    Raises FormulaError where the two have no order, such as a number and "lots". Going by the
    alphabet there would let any value pass a limit that was mistyped.
    """
    if left is None or right is None:
        return compared_as_written(left, sign, right)
    first = _read_beside(left, right, sign, language)
    second = _read_beside(right, left, sign, language)
    if sign in ORDERINGS and not (_fits(first, second) and _fits(second, first)):
        raise FormulaError(f"`{sign}` cannot take {kind_of(left)} and {kind_of(right)}")
    return compared_as_written(first, sign, second)


def _read_beside(text: Any, other: Any, sign: str, language: Language) -> Any:
    """Return the text as a value of the other side's type. What is none is returned as it is."""
    if not isinstance(text, str) or isinstance(text, Secret) or amount_of(text):
        return text
    if isinstance(other, str) and sign not in ORDERINGS:
        return text  # Two texts are equal by their spelling: the band "1" is not the band "one".
    if isinstance(other, time) and _CLOCK_TIME.fullmatch(text):
        return text.zfill(len(text) + (text[1] == ":"))  # In a model, 9:00 is on the 24-hour clock.
    if len(text) > _LONGEST_VALUE or (isinstance(other, date) and _ISO_DATE.fullmatch(text)):
        return text
    now = time_of_turn()
    values = (_read(kind, text, now) for kind in _types_like(other, language))
    return next((value for value in values if value is not None), text)


_read = lru_cache(maxsize=1024)(read_whole)


def _types_like(value: Any, language: Language) -> list[TypedSlot]:
    """Return the types to try for text that is compared with this value."""

    def known(kind: str, *limits: Any, currency: str | None = None) -> list[TypedSlot]:
        is_known = kind in language.value_grammars
        return [typed_slot(language, kind, *limits, currency=currency)] if is_known else []

    if amount := amount_of(value):
        # "500 dollars" beside Canadian dollars is in those.
        currencies = dict.fromkeys([amount.currency, None])
        money = [one for code in currencies for one in known("money", -MAX_NUMBER, currency=code)]
        number = known("number", -MAX_NUMBER, MAX_NUMBER, 6)
        return money + number if isinstance(value, Money) else number + money
    if isinstance(value, datetime):
        return known("dateTime") + known("date")
    names = {date: "date", time: "time", timedelta: "duration"}
    return next((known(name) for kind, name in names.items() if isinstance(value, kind)), [])


def _fits(value: Any, other: Any) -> bool:
    """Whether the other side is something that this value can be before or after."""
    if isinstance(value, timedelta) or amount_of(value):  # A duration counts in seconds.
        is_year = isinstance(other, date) and _ISO_DATE.fullmatch(str(value))
        is_number = isinstance(other, timedelta) or amount_of(str(other)) or amount_of(other)
        return bool(is_number or is_year)
    if isinstance(value, date):
        return isinstance(other, date) or bool(_ISO_DATE.fullmatch(str(other)))
    if isinstance(value, time):
        return isinstance(other, time) or bool(_CLOCK_TIME.fullmatch(str(other)))
    return True
