"""Prompts and conditions. They are matched by pattern and never evaluated as code."""

import re
from collections.abc import Iterable, Mapping
from typing import Any

from dialog.slots.details import compare, detail_of
from dialog.slots.source import spoken

_NAME = r"[^\W\d][\w-]*(?:\.[\w-]+)?"
_PLACEHOLDER = re.compile(rf"\{{({_NAME})\}}")
_CONDITION = re.compile(rf"\s*(?:(not)\s+)?({_NAME})\s*(?:(==|!=|<=|>=|<|>)\s*(\S.*?))?\s*")
_CONSTANTS = {"true": True, "false": False, "null": None}

Scope = Mapping[str, Any]


def look_up(name: str, scope: Scope) -> Any:
    """The value of "item" or "item.key"."""
    item, _, key = name.partition(".")
    value = scope.get(item)
    return detail_of(value, key) if key else value


def fill(text: str | None, scope: Scope) -> str:
    """Replace each {name} once, so that braces in a value stay text."""
    return _PLACEHOLDER.sub(lambda match: spoken(look_up(match[1], scope)), text or "")


def value_of(written: Any, scope: Scope) -> Any:
    """Like fill, but a lone {name} keeps its value's type."""
    if not isinstance(written, str):
        return written
    match = _PLACEHOLDER.fullmatch(written)
    return look_up(match[1], scope) if match else fill(written, scope)


def values_of(conditions: Mapping[str, str], scope: Scope) -> dict[str, Any]:
    """The wanted value for each key. A condition on something that is not set is left out."""
    values = {key: value_of(written, scope) for key, written in conditions.items()}
    return {key: value for key, value in values.items() if value is not None}


def names_in_text(text: str) -> list[str]:
    return [name.partition(".")[0] for name in _PLACEHOLDER.findall(text)]


def names_in_condition(condition: str) -> list[str]:
    """Raises ValueError if the text is not a condition."""
    match = _CONDITION.fullmatch(condition)
    if not match or re.search(r"\s(and|or)\s", re.sub(r"'.*?'|\".*?\"", "", match[4] or "")):
        raise ValueError(
            f"{condition!r} is not a condition. Write `item`, `not item` or `item == value`, "
            "and list several to require them all"
        )
    return [match[2].partition(".")[0], *names_in_text(match[4] or "")]


def all_hold(conditions: Iterable[str], scope: Scope) -> bool:
    for match in filter(None, map(_CONDITION.fullmatch, conditions)):
        negated, name, sign, other = match.groups()
        value = look_up(name, scope)
        if sign:
            right = (
                _CONSTANTS[other] if other in _CONSTANTS else value_of(other.strip("'\""), scope)
            )
            value = compare(value, sign, right)
        if bool(value) == bool(negated):
            return False
    return True
