"""The functions of formulas: a few that reckon, and those that put a value into words."""

import re
from collections.abc import Callable, Mapping
from fractions import Fraction
from functools import partial, reduce
from typing import Any

from dialog.languages.language import Language
from dialog.model.formulas.arithmetic import Amount, amount_of, calculate, kind_of, nearest
from dialog.model.formulas.comparing import compared
from dialog.model.formulas.limits import FormulaError
from dialog.model.secret import MASK, Secret, masked
from dialog.slots.details import detail_of
from dialog.slots.slot_list import entry_of
from dialog.values.money import CURRENCY_DECIMALS


def said(language: Language, value: Any) -> str:
    """Return a value as a prompt says it, with secrets masked."""
    is_group = isinstance(value, list) and any(
        isinstance(one, Mapping) and "value" not in one for one in value
    )
    return spoken_list(language, value) if is_group else language.say(masked(value))


def items_of(value: Any) -> list[Any]:
    """Return a value as a list: null has no items, and any other single value has one."""
    return list(value) if isinstance(value, list | tuple) else [] if value is None else [value]


def _amount(value: Any) -> Amount:
    if not (amount := amount_of(value)):
        raise FormulaError(f"a number is needed, not {kind_of(value)}")
    return amount


def _sum(language: Language, items: Any, key: Any = None) -> Any:
    values = (item if key is None else detail_of(item, str(key)) for item in items_of(items))
    return reduce(lambda total, value: calculate(total, "+", value), values, 0)


def _item(language: Language, items: Any, position: Any) -> Any:
    """Counted from 1. Past either end there is none."""
    index, items = _amount(position).size - 1, items_of(items)
    item = items[int(index)] if index.denominator == 1 and 0 <= index < len(items) else None
    return entry_of(item) if isinstance(item, Mapping) and "value" in item else item


def _extreme(sign: str, language: Language, first: Any, second: Any) -> Any:
    return second if compared(second, sign, first, language) else first


def _round(language: Language, value: Any, places: Any = 0) -> Any:
    if places not in range(7):
        raise FormulaError("round keeps 0 to 6 decimals")
    amount, scale = _amount(value), 10 ** int(places)
    return amount._replace(size=Fraction(nearest(amount.size * scale), scale)).as_value()


def spoken_list(language: Language, value: Any, conjunction: Any = None) -> str:
    """Return "a, b and c". A mapping that is no entry is said as its values, in their order."""
    parts = [part for item in items_of(value) if (part := _spoken_item(language, item))]
    if len(parts) < 2:
        return "".join(parts)
    usual = language.prompt_words.and_
    # The comma keeps the last item apart where items have an "and" of their own.
    pause = "," if any(f" {usual} " in part for part in parts) else ""
    last_link = usual if conjunction is None else said(language, conjunction)
    return f"{', '.join(parts[:-1])}{pause} {last_link} {parts[-1]}"


def _spoken_item(language: Language, item: Any) -> str:
    if isinstance(item, Mapping) and "value" not in item:
        # Without its name, a list of exclusions would sound like its opposite.
        parts = (
            f"{key} {spoken_list(language, value)}"
            if value and isinstance(value, list)
            else spoken_list(language, value)
            for key, value in item.items()
        )
        return " ".join(filter(None, parts))
    return spoken_list(language, item) if isinstance(item, list | tuple) else said(language, item)


def _plural(language: Language, count: Any, one: Any, several: Any = None) -> str:
    count, word = len(count) if isinstance(count, list) else count, said(language, one)
    if abs(_amount(count).size) != 1:
        word = said(language, several) or language.inflection.plural(word)
    return f"{said(language, count)} {word}"


def _money(language: Language, value: Any, currency: Any = "USD") -> Any:
    if str(currency) not in CURRENCY_DECIMALS:
        raise FormulaError(f"the currency must be one of {', '.join(CURRENCY_DECIMALS)}")
    amount = _amount(value)
    return Amount(amount.size, amount.currency or str(currency)).as_value()


def _digits(language: Language, value: Any) -> str:
    """One sign at a time, with a pause between the groups that it is written in."""
    if isinstance(value, Secret):
        return MASK
    return ", ".join(" ".join(group) for group in re.findall(r"[^\W_]+", said(language, value)))


FUNCTIONS: dict[str, Callable[..., Any]] = {
    "count": lambda language, items: len(items_of(items)),
    "sum": _sum,
    "item": _item,
    "min": partial(_extreme, "<"),
    "max": partial(_extreme, ">"),
    "round": _round,
    "list": spoken_list,
    "plural": _plural,
    "money": _money,
    "digits": _digits,
}
"""Each takes the model's language, and then the arguments that the formula gives."""
