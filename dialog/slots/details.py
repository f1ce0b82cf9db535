"""Reads and compares the keys that travel with a list entry."""

import operator
import re
from collections.abc import Callable, Mapping
from typing import Any

from dialog.files.tables import header_key
from dialog.values.entries import Entry
from dialog.values.plain import plain

_OPERATORS: dict[str, Callable[[Any, Any], Any]] = {
    "==": operator.eq, "!=": operator.ne, "<": operator.lt, "<=": operator.le,
    ">": operator.gt, ">=": operator.ge,
}  # fmt: skip
_NUMBER = re.compile(r"-?\d+(\.\d+)?")


def detail_of(value: Any, key: str) -> Any:
    """Return one key of an entry or a mapping, or None."""
    details = value.details if isinstance(value, Entry) else value
    # Keys that came from a table's headers are stored in lower case.
    if not isinstance(details, Mapping):
        return None
    return details[key] if key in details else details.get(header_key(key))


def compare(left: Any, sign: str, right: Any) -> bool:
    """Compare as numbers where both sides are numbers, and otherwise as text."""
    if left is None or right is None:
        return sign in ("==", "!=") and bool(_OPERATORS[sign](left, right))
    sides: list[Any] = [side if type(side) is str else str(plain(side)) for side in (left, right)]
    if all(map(_NUMBER.fullmatch, sides)):
        sides = [float(side) for side in sides]
    return bool(_OPERATORS[sign](*sides))
