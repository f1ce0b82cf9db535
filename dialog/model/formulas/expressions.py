"""Prompts and values. Their formulas are walked as trees, and never run as code."""

import re
from collections.abc import Container, Mapping
from typing import Any

from dialog.model.formulas.arithmetic import calculate, is_same_item
from dialog.model.formulas.comparing import compared
from dialog.model.formulas.functions import FUNCTIONS, items_of, said
from dialog.model.formulas.limits import MAX_SIZE, FormulaError, check_size, size_error
from dialog.model.formulas.scope import LayeredScope, Scope
from dialog.model.formulas.syntax import COMPARISONS, NAME, FormulaTooLargeError, Node, parse
from dialog.slots.details import detail_of
from dialog.values.clock import time_of_turn
from dialog.values.entries import Entry
from dialog.values.money import Money

BRACES = re.compile(r"""\{((?:[^{}'"]|'[^']*+'|"[^"]*+")++)\}""")
CLOCK_NAMES = ("today", "now")
"""Every formula knows these, unless a slot or an item has the same name."""
_PLACEHOLDER = re.compile(rf"\{{({NAME})\}}")


def item_of(name: str) -> str:
    """Return "item" for "item.key"."""
    return name.partition(".")[0]


def look_up(name: str, scope: Mapping[str, Any]) -> Any:
    """The value of "item" or "item.key"."""
    item, _, key = name.partition(".")
    if item in CLOCK_NAMES and item not in scope:
        now = time_of_turn()
        return now.date() if item == "today" else now
    value = scope.get(item)
    return detail_of(value, key) if key else value


def formula_in(braced: str, known: Container[str]) -> Node | None:
    """Return the formula that stood in braces, or None where the braces are just text.

    They are text if they hold no formula, a lone constant such as {1}, or only unknown names.
    Raises FormulaTooLargeError for a formula past the limits.
    """
    if re.fullmatch(NAME, braced):
        return Node("name", value=braced)
    try:
        tree = parse(braced)
    except FormulaTooLargeError:
        raise
    except ValueError:
        return None
    if not tree.names:
        return None if tree.kind == "constant" else tree
    items = map(item_of, tree.names)
    return tree if any(item in known or item in CLOCK_NAMES for item in items) else None


def fill(text: str | None, scope: Scope) -> str:
    """Replace each {formula} once, so that braces in a value stay text."""
    room = MAX_SIZE

    def replacement(match: re.Match[str]) -> str:
        nonlocal room
        if tree := formula_in(match[1], scope):
            words = said(scope.language, result_of(tree, scope, match[0]))
        else:
            words = _PLACEHOLDER.sub(
                lambda inner: said(scope.language, look_up(inner[1], scope)), match[0]
            )
        room -= len(words)
        if room < 0:
            raise FormulaError(f"in {match[0]!r}: {size_error()}")
        return words

    return BRACES.sub(replacement, text or "")


def value_of(written: Any, scope: Scope) -> Any:
    """Like fill, but a lone {formula} keeps its value's type."""
    if not isinstance(written, str):
        return written
    match = BRACES.fullmatch(written)
    tree = formula_in(match[1], scope) if match else None
    return result_of(tree, scope, written) if tree else fill(written, scope)


def values_of(conditions: Mapping[str, Any], scope: Scope) -> dict[str, Any]:
    """The wanted value for each key. A condition on something that is not set is left out."""
    values = {key: value_of(written, scope) for key, written in conditions.items()}
    return {key: value for key, value in values.items() if value is not None}


def formulas_in_text(text: str, known: Container[str]) -> list[Node]:
    """Return the formulas that `fill` would work out in a text."""
    trees = []
    for match in BRACES.finditer(text):
        tree = formula_in(match[1], known)
        trees += [tree] if tree else [Node("name", value=n) for n in _PLACEHOLDER.findall(match[0])]
    return trees


def is_true(value: Any) -> bool:
    """Null, false, zero and empty values are false, and so is no money."""
    return bool(value.amount if isinstance(value, Money) else value)


def result_of(tree: Node, scope: Scope, written: str) -> Any:
    """Work out a formula. An error quotes it as it was `written`."""
    try:
        return _evaluate(tree, scope)
    except FormulaError as error:
        raise FormulaError(f"in {written!r}: {error}") from None


def _evaluate(node: Node, scope: Scope) -> Any:
    kind, parts = node.kind, node.parts
    if kind in ("name", "constant"):
        return look_up(node.value, scope) if kind == "name" else node.value
    if kind in ("and", "or", "if"):
        first = _evaluate(parts[0], scope)
        if kind == "if":
            return _evaluate(parts[1 if is_true(first) else 2], scope)
        return first if is_true(first) == (kind == "or") else _evaluate(parts[1], scope)
    values = [_evaluate(part, scope) for part in parts]
    if kind == "items":
        check_size(values)
        return values
    if kind == "not":
        return not is_true(values[0])
    if kind == "in":
        return any(is_same_item(item, values[0]) for item in items_of(values[1]))
    if kind == "each":
        return _each(items_of(values[0]), values[1], scope)
    if kind in COMPARISONS:
        return compared(values[0], kind, values[1], scope.language)
    if kind in FUNCTIONS:
        return FUNCTIONS[kind](scope.language, *values)
    return calculate(values[0], kind, values[1])


def _each(items: list[Any], template: str, scope: Scope) -> list[str]:
    texts, room = [], MAX_SIZE
    for item in items:
        text = fill(template, _within(item, scope))
        texts.append(re.sub(" +", " ", text).strip())  # A key may be empty.
        room -= len(text) + 1
        if room < 0:
            raise size_error()
    return texts


def _within(item: Any, scope: Scope) -> Scope:
    """Inside `each`, the item is `it`, and its keys are names."""
    keys = item.details if isinstance(item, Entry) else item if isinstance(item, Mapping) else {}
    return LayeredScope(scope.language, {"it": item}, keys, scope)
