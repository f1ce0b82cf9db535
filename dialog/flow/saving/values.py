"""Typed values as JSON, and back. Every JSON object has one key, which names the type."""

from collections.abc import Callable, Mapping
from datetime import date, datetime, time, timedelta
from decimal import Decimal
from math import isfinite
from typing import Any

from dialog.model.secret import Secret
from dialog.values.entries import Entry
from dialog.values.money import CURRENCY_DECIMALS, Money
from dialog.values.periods import Period

_MAX_DEPTH = 60
_MOMENTS: dict[str, Any] = {"dateTime": datetime, "date": date, "time": time}


def encode(value: Any, depth: int = 0) -> Any:
    """A secret becomes null. Raises ValueError for what cannot be saved."""
    if depth > _MAX_DEPTH:
        raise ValueError(f"it is nested deeper than {_MAX_DEPTH} levels")
    if isinstance(value, Entry):
        return {"entry": [str(value), encode(value.details, depth + 1)]}
    if isinstance(value, float) and not isfinite(value):
        return {"float": str(value)}
    if value is None or isinstance(value, str | int | float):
        return None if isinstance(value, Secret) else value
    if isinstance(value, list | tuple):
        items = [encode(item, depth + 1) for item in value]
        return items if isinstance(value, list) else {"tuple": items}
    if isinstance(value, Mapping):
        return {"mapping": [encode(list(pair), depth) for pair in value.items()]}
    if isinstance(value, Money):
        return {"money": [str(value.amount), value.currency]}
    if isinstance(value, Period):
        return {"period": str(value)}
    if isinstance(value, Decimal):
        return {"decimal": str(value)}
    if isinstance(value, timedelta):
        return {"duration": [value.days, value.seconds, value.microseconds]}
    for name, kind in _MOMENTS.items():
        if isinstance(value, kind):
            return {name: value.isoformat()}
    raise ValueError(f"it holds a {type(value).__name__}")


def _entry(parts: list[Any]) -> Entry:
    entry = Entry(parts[0])
    entry.details = dict(decode(parts[1]))
    return entry


def _money(parts: list[Any]) -> Money:
    amount, currency = Decimal(parts[0]), parts[1]
    if currency not in CURRENCY_DECIMALS or not amount.is_finite() or abs(amount.adjusted()) > 30:
        raise ValueError("no amount of money")
    return Money(amount, currency)


_DECODERS: dict[str, Callable[[Any], Any]] = {
    "entry": _entry,
    "float": float,
    "tuple": lambda items: tuple(decode(items)),
    "mapping": lambda pairs: dict(decode(pairs)),
    "money": _money,
    "period": Period.from_text,
    "decimal": Decimal,
    "duration": lambda parts: timedelta(*parts),
    **{name: kind.fromisoformat for name, kind in _MOMENTS.items()},
}


def decode(saved: Any) -> Any:
    """Raises ValueError for what `encode` cannot have written."""
    if isinstance(saved, list):
        return [decode(item) for item in saved]
    if not isinstance(saved, dict):
        return saved
    try:
        ((kind, content),) = saved.items()
        return _DECODERS[kind](content)
    except (ValueError, TypeError, LookupError, ArithmeticError):
        raise ValueError(f"{saved!r:.60} is not a value") from None
