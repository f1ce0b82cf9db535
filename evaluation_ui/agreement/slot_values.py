"""Reads the value that a reference or a result gives for a slot, by that slot's type."""

import re
from contextlib import suppress
from datetime import date, datetime, time, timedelta
from decimal import Decimal
from typing import Any

from dialog.languages.language import Language
from dialog.model.shapes.slot import SlotShape
from dialog.slots.source import SlotSource
from dialog.slots.typed_slot import typed_slot
from dialog.values.grammar import MAX_NUMBER
from dialog.values.money import CURRENCY_DECIMALS, Money
from dialog.values.periods import Period

_NUMBER = r"-?\d{1,30}(\.\d{1,30})?(e-?\d\d?)?"
_WORDS_READ = 60


def meanings_of(text: str, source: SlotSource, now: datetime) -> tuple[Any, ...]:
    """What the whole of the text can mean."""
    words = source.language.normalise(text)
    mentions = source.mentions(words, now, False) if len(words) <= _WORDS_READ else ()
    return next((m.values for m in mentions if (m.start, m.end) == (0, len(words))), ())


def unbounded(slot: SlotShape, language: Language) -> SlotSource:
    """The slot's type with no range, since people also say what a slot does not allow."""
    kind = str(slot.type)
    if kind in ("number", "ordinal", "money"):
        decimals = 12 if kind == "number" else 0
        return typed_slot(language, kind, -MAX_NUMBER, MAX_NUMBER, decimals)
    return typed_slot(language, kind, day_first=slot.day_first, looks=slot.looks)


def typed_value(text: str, slot: SlotShape, own_type: SlotSource, now: datetime) -> Any:
    """From the form that results have, or from words. Raises ValueError with the cause."""
    with suppress(ValueError, OverflowError):
        return _from_plain(text, str(slot.type))
    language = own_type.language
    values = meanings_of(text, own_type, now) or meanings_of(text, unbounded(slot, language), now)
    if len(values) > 1:
        raise ValueError(f"it may mean {' or '.join(language.say(one, now) for one in values)}")
    if not values and slot.type == "spelling" and re.fullmatch(r"[A-Za-z0-9 '-]+", text):
        return re.sub("[ '-]", "", text).upper()
    if not values:
        raise ValueError(f"it is no {slot.type}")
    return values[0]


def _from_plain(text: str, kind: str) -> Any:
    is_number = re.fullmatch(_NUMBER, text)
    match kind:
        case "number" | "ordinal" if is_number:
            return int(number) if (number := Decimal(text)) == int(number) else float(number)
        case "duration" if is_number:
            return timedelta(seconds=float(text))
        case "money" if found := re.fullmatch(
            rf"({_NUMBER}) ({'|'.join(CURRENCY_DECIMALS)})", text
        ):
            amount, currency = Decimal(found[1]), text[-3:]
            usual = Decimal(f"{amount:.{CURRENCY_DECIMALS[currency]}f}")
            return Money(usual if usual == amount else amount, currency)
        case "date" if re.fullmatch(r"\d{4}-\d\d-\d\d", text):
            return date.fromisoformat(text)
        case "time" if re.fullmatch(r"\d\d:\d\d(:\d\d)?", text):
            return time.fromisoformat(text)
        case "dateTime" if re.fullmatch(r"\d{4}-\d\d-\d\dT\d\d:\d\d(:\d\d)?", text):
            return datetime.fromisoformat(text)
        case "period" if "/" in text:
            return Period.from_text(text)
        case "digits" if text.isascii() and text.isdigit():
            return text
        case "spelling" if re.fullmatch(r"[A-Za-z0-9]+([-.][A-Za-z0-9]*)*", text):
            return re.sub("[-.]", "", text).upper()
        case "yesNo" if text.lower() in ("true", "false"):
            return text.lower() == "true"
    raise ValueError(text)
