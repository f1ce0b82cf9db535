"""Prompts, values and conditions. Their formulas are walked as trees, and never run as code."""

import re
from collections import ChainMap
from collections.abc import Container, Iterable, Mapping
from typing import Any

from dialog.files.text_files import log
from dialog.model.arithmetic import FormulaError, calculate, compared, is_same_item
from dialog.model.formula_syntax import COMPARISONS, CONSTANTS, NAME, Node, parse
from dialog.model.functions import FUNCTIONS, items_of, said
from dialog.slots.currencies import Money
from dialog.slots.details import detail_of
from dialog.slots.source import Entry

BRACES = re.compile(r"""\{((?:[^{}'"]|'[^']*+'|"[^"]*+")++)\}""")
_PLACEHOLDER = re.compile(rf"\{{({NAME})\}}")
_SIMPLE = re.compile(rf"\s*(?:(not)\s+)?({NAME})\s*(?:(==|!=|<=|>=|<|>)\s*(\S.*?))?\s*")

Scope = Mapping[str, Any]


def item_of(name: str) -> str:
    return name.partition(".")[0]


def look_up(name: str, scope: Scope) -> Any:
    """The value of "item" or "item.key"."""
    item, _, key = name.partition(".")
    value = scope.get(item)
    return detail_of(value, key) if key else value


def formula_in(braced: str, known: Container[str]) -> Node | None:
    """None where the braces are just text: they hold no formula, or it names nothing known."""
    if re.fullmatch(NAME, braced):
        return Node("name", value=braced)
    try:
        tree = parse(braced)
    except ValueError:
        return None
    return tree if any(item_of(name) in known for name in tree.names) else None


def fill(text: str | None, scope: Scope) -> str:
    """Replace each {formula} once, so that braces in a value stay text."""

    def replacement(match: re.Match[str]) -> str:
        if tree := formula_in(match[1], scope):
            return said(_result(tree, scope, match[0]))
        return _PLACEHOLDER.sub(lambda inner: said(look_up(inner[1], scope)), match[0])

    return BRACES.sub(replacement, text or "")


def value_of(written: Any, scope: Scope) -> Any:
    """Like fill, but a lone {formula} keeps its value's type."""
    if not isinstance(written, str):
        return written
    match = BRACES.fullmatch(written)
    tree = formula_in(match[1], scope) if match else None
    return _result(tree, scope, written) if tree else fill(written, scope)


def values_of(conditions: Mapping[str, Any], scope: Scope) -> dict[str, Any]:
    """The wanted value for each key. A condition on something that is not set is left out."""
    values = {key: value_of(written, scope) for key, written in conditions.items()}
    return {key: value for key, value in values.items() if value is not None}


def simple_condition(condition: str) -> re.Match[str] | None:
    """`item`, `not item` or `item == value`, whose value is text even without quotes."""
    match = _SIMPLE.fullmatch(condition)
    unquoted = re.sub(r"'.*?'|\".*?\"", "", match[4] or "") if match else ""
    return None if re.search(r"\s(and|or)\s", unquoted) else match


def formulas_in_text(text: str, known: Container[str]) -> list[Node]:
    trees = []
    for match in BRACES.finditer(text):
        tree = formula_in(match[1], known)
        trees += [tree] if tree else [Node("name", value=n) for n in _PLACEHOLDER.findall(match[0])]
    return trees


def formulas_in_condition(condition: str, known: Container[str]) -> list[Node]:
    """Raises ValueError if the text is not a condition."""
    if match := simple_condition(condition):
        return [Node("name", value=match[2]), *formulas_in_text(match[4] or "", known)]
    try:
        return [parse(condition)]
    except ValueError as error:
        raise ValueError(f"{condition[:80]!r} is not a condition: {error}") from None


def all_true(conditions: Iterable[str], scope: Scope) -> bool:
    """Raises FormulaError if one cannot be worked out."""
    return all(_is_met(condition, scope) for condition in conditions)


def all_hold(conditions: Iterable[str], scope: Scope) -> bool:
    """A condition that cannot be worked out is logged, and does not hold."""
    try:
        return all_true(conditions, scope)
    except FormulaError as error:
        log.warning("%s", error)
        return False


def _is_met(condition: str, scope: Scope) -> bool:
    if not (match := simple_condition(condition)):
        return _is_true(_result(parse(condition), scope, condition))
    negated, name, sign, other = match.groups()
    value = look_up(name, scope)
    if sign:
        right = CONSTANTS[other] if other in CONSTANTS else value_of(other.strip("'\""), scope)
        value = compared(value, sign, right)
    return _is_true(value) != bool(negated)


def _is_true(value: Any) -> bool:
    return bool(value.amount if isinstance(value, Money) else value)


def _result(tree: Node, scope: Scope, written: str) -> Any:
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
            return _evaluate(parts[1 if _is_true(first) else 2], scope)
        return first if _is_true(first) == (kind == "or") else _evaluate(parts[1], scope)
    values = [_evaluate(part, scope) for part in parts]
    if kind == "items":
        return values
    if kind == "not":
        return not _is_true(values[0])
    if kind == "in":
        return any(is_same_item(item, values[0]) for item in items_of(values[1]))
    if kind == "each":
        texts = (fill(values[1], _within(item, scope)) for item in items_of(values[0]))
        return [re.sub(" +", " ", text).strip() for text in texts]  # A key may be empty.
    if kind in COMPARISONS:
        return compared(values[0], kind, values[1])
    return FUNCTIONS[kind](*values) if kind in FUNCTIONS else calculate(values[0], kind, values[1])


def _within(item: Any, scope: Scope) -> Scope:
    """Inside `each`, the item is `it`, and its keys are names."""
    keys = item.details if isinstance(item, Entry) else item if isinstance(item, Mapping) else {}
    return ChainMap({"it": item}, dict(keys), scope)  # type: ignore[arg-type]
