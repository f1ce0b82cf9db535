"""The functions of formulas: a few that reckon, and those that put a value into words."""

import re
from collections.abc import Callable, Mapping
from fractions import Fraction
from functools import reduce
from typing import Any

from dialog.model.arithmetic import Amount, amount_of, calculate, kind_of, nearest
from dialog.model.comparing import compared
from dialog.model.secret import MASK, Secret, masked
from dialog.model.value_limits import FormulaError
from dialog.slots.currencies import CURRENCIES
from dialog.slots.details import detail_of
from dialog.slots.source import spoken


def said(value: Any) -> str:
    is_group = isinstance(value, list) and any(
        isinstance(one, Mapping) and "value" not in one for one in value
    )
    return spoken_list(value) if is_group else spoken(masked(value))


def items_of(value: Any) -> list[Any]:
    return list(value) if isinstance(value, list | tuple) else [] if value is None else [value]


def _amount(value: Any) -> Amount:
    if not (amount := amount_of(value)):
        raise FormulaError(f"a number is needed, not {kind_of(value)}")
    return amount


def _sum(items: Any, key: Any = None) -> Any:
    values = (item if key is None else detail_of(item, str(key)) for item in items_of(items))
    return reduce(lambda total, value: calculate(total, "+", value), values, 0)


def _round(value: Any, places: Any = 0) -> Any:
    if places not in range(7):
        raise FormulaError("round keeps 0 to 6 decimals")
    amount, scale = _amount(value), 10 ** int(places)
    return amount._replace(size=Fraction(nearest(amount.size * scale), scale)).as_value()


def spoken_list(value: Any, conjunction: Any = "and") -> str:
    """Such as "a, b and c". A mapping that is no entry is said as its values, in their order."""
    parts = [part for part in map(_spoken_item, items_of(value)) if part]
    if len(parts) < 2:
        return "".join(parts)
    # The comma keeps the last item apart where items have an "and" of their own.
    pause = "," if any(" and " in part for part in parts) else ""
    return f"{', '.join(parts[:-1])}{pause} {said(conjunction)} {parts[-1]}"


def _spoken_item(item: Any) -> str:
    if isinstance(item, Mapping) and "value" not in item:
        # Without its name, a list of exclusions would sound like its opposite.
        parts = (
            f"{key} {spoken_list(value)}"
            if value and isinstance(value, list)
            else spoken_list(value)
            for key, value in item.items()
        )
        return " ".join(filter(None, parts))
    return spoken_list(item) if isinstance(item, list | tuple) else said(item)


def _plural(count: Any, one: Any, several: Any = None) -> str:
    count, word = len(count) if isinstance(count, list) else count, said(one)
    if abs(_amount(count).size) == 1:
        return f"{said(count)} {word}"
    regular = re.sub("(?<=[^aeiou])y$", "ie", re.sub("(s|x|z|ch|sh)$", r"\1e", word)) + "s"
    return f"{said(count)} {said(several) or regular}"


def _money(value: Any, currency: Any = "USD") -> Any:
    if str(currency) not in CURRENCIES:
        raise FormulaError(f"the currency must be one of {', '.join(CURRENCIES)}")
    amount = _amount(value)
    return Amount(amount.size, amount.currency or str(currency)).as_value()


def _digits(value: Any) -> str:
    """One sign at a time, with a pause between the groups that it is written in."""
    if isinstance(value, Secret):
        return MASK
    return ", ".join(" ".join(group) for group in re.findall(r"[^\W_]+", said(value)))


FUNCTIONS: dict[str, Callable[..., Any]] = {
    "count": lambda items: len(items_of(items)),
    "sum": _sum,
    "min": lambda first, second: second if compared(second, "<", first) else first,
    "max": lambda first, second: second if compared(second, ">", first) else first,
    "round": _round,
    "list": spoken_list,
    "plural": _plural,
    "money": _money,
    "digits": _digits,
}
