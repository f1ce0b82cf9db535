"""The operators of formulas. They reckon in fractions, so that 0.1 + 0.2 is 0.3."""

import math
import operator
import re
from collections.abc import Callable, Mapping
from datetime import date, timedelta
from decimal import Decimal
from fractions import Fraction
from typing import Any, NamedTuple

from dialog.model.formulas.limits import MAX_LIST_LENGTH, MAX_LIST_SIZE, FormulaError, check_size
from dialog.model.secret import Secret
from dialog.slots.details import compare
from dialog.values.money import CURRENCY_DECIMALS, Money

MAX_MAGNITUDE = 10**15
_WRITTEN = re.compile(rf"(-?\d{{1,30}}(?:\.\d{{1,30}})?)(?: ({'|'.join(CURRENCY_DECIMALS)}))?")
_OPERATORS: dict[str, Callable[[Any, Any], Any]] = {
    "+": operator.add, "-": operator.sub, "*": operator.mul, "/": operator.truediv,
}  # fmt: skip


class Amount(NamedTuple):
    """An exact number, perhaps of money."""

    size: Fraction
    currency: str | None = None

    def as_value(self) -> int | float | Money:
        """Return it as a formula's result. Money is rounded to its smallest coin."""
        if abs(self.size) > MAX_MAGNITUDE:
            raise FormulaError(f"the result is past the limit of {MAX_MAGNITUDE:,}")
        if self.currency is None:
            return int(self.size) if self.size.denominator == 1 else float(self.size)
        places = CURRENCY_DECIMALS[self.currency]
        return Money(Decimal(nearest(self.size * 10**places)).scaleb(-places), self.currency)


def nearest(number: Fraction) -> int:
    """Halves go away from zero, as on a bill."""
    return math.floor(abs(number) + Fraction(1, 2)) * (-1 if number < 0 else 1)


def amount_of(value: Any) -> Amount | None:
    """Text counts too, such as "1.10" or "12.50 USD", since tables and JSON hold amounts so."""
    if isinstance(value, Money):
        return Amount(Fraction(value.amount), value.currency)
    if isinstance(value, bool | Secret):
        return None
    if isinstance(value, int):
        return Amount(Fraction(value))
    if isinstance(value, float | Decimal):
        return Amount(Fraction(str(value))) if math.isfinite(value) else None
    match = _WRITTEN.fullmatch(value) if isinstance(value, str) else None
    return Amount(Fraction(match[1]), match[2]) if match else None


def kind_of(value: Any) -> str:
    """Return what a value is, such as "a number", for an error that must not show it."""
    if amount := amount_of(value):
        return f"an amount in {amount.currency}" if amount.currency else "a number"
    kinds = {Secret: "a secret", str: "text", list: "a list", dict: "a mapping", bool: "yes or no"}
    other = "null" if value is None else f"a {type(value).__name__}"
    return next((name for kind, name in kinds.items() if isinstance(value, kind)), other)


def compared_as_written(left: Any, sign: str, right: Any) -> bool:
    """Compare amounts by their size, also money with a bare number, and all else as text."""
    first, second = amount_of(left), amount_of(right)
    if not first or not second:
        return compare(left, sign, right)
    if first.currency and second.currency and first.currency != second.currency:
        if sign not in ("==", "!="):
            raise FormulaError(f"{first.currency} cannot be compared with {second.currency}")
        return sign == "!="
    return compare((first.size > second.size) - (first.size < second.size), sign, 0)


def is_same_item(item: Any, other: Any) -> bool:
    """An entry with keys is also known by its value alone."""
    if isinstance(item, Mapping) and isinstance(other, Mapping):
        return item == other
    item, other = (x.get("value", x) if isinstance(x, Mapping) else x for x in (item, other))
    if type(item) is type(other):
        return item == other
    return item == other or compared_as_written(item, "==", other)


def calculate(left: Any, sign: str, right: Any) -> Any:
    """Return the result of +, -, * or /. Raises FormulaError if the two do not suit it."""
    try:
        if isinstance(left, list) and sign in "+-":
            return _changed_list(left, sign, right)
        first, second = amount_of(left), amount_of(right)
        if first and second:
            size = _OPERATORS[sign](first.size, second.size)
            return Amount(size, _currency(first.currency, sign, second.currency)).as_value()
        if type(left) is date and type(right) is int and sign in "+-":
            right = timedelta(right)  # Beside a day, a bare number counts days.
        if isinstance(left, date | timedelta) or isinstance(right, date | timedelta):
            return _OPERATORS[sign](left, right)
    except ZeroDivisionError:
        raise FormulaError("it divides by zero") from None
    except (TypeError, OverflowError):
        pass
    raise FormulaError(f"`{sign}` cannot take {kind_of(left)} and {kind_of(right)}")


def _currency(left: str | None, sign: str, right: str | None) -> str | None:
    if (left and right and (left != right or sign == "*")) or (sign == "/" and right and not left):
        raise TypeError
    return None if sign == "/" and right else left or right


def _changed_list(items: list[Any], sign: str, change: Any) -> list[Any]:
    """A slot that was not said changes nothing."""
    others = change if isinstance(change, list) else [] if change is None else [change]
    if sign == "-":
        return [item for item in items if not any(is_same_item(item, other) for other in others)]
    if len(items) + len(others) > MAX_LIST_LENGTH:
        raise FormulaError(f"the list is past the limit of {MAX_LIST_LENGTH:,} entries")
    # One item cannot double a list's size, so a long list is not measured for each one.
    if len(others) > 1:
        check_size(items + others, MAX_LIST_SIZE)
    elif others:
        check_size(others)
    return items + others
