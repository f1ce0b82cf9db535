"""The conditions of `when`, `requiredWhen` and `validate`."""

import re
from collections.abc import Container, Iterable
from datetime import timedelta
from typing import Any, NamedTuple

from dialog.files.text_files import log
from dialog.model.formulas.arithmetic import amount_of
from dialog.model.formulas.comparing import ORDERINGS, compared
from dialog.model.formulas.expressions import (
    formulas_in_text,
    is_true,
    item_of,
    look_up,
    result_of,
    value_of,
)
from dialog.model.formulas.limits import FormulaError
from dialog.model.formulas.scope import Scope
from dialog.model.formulas.syntax import CONSTANTS, NAME, FormulaTooLargeError, Node, parse

_SIMPLE = re.compile(rf"\s*(?:(not)\s+)?({NAME})\s*(?:(==|!=|<=|>=|<|>)\s*(\S.*?))?\s*")


class SimpleCondition(NamedTuple):
    """`item`, `not item` or `item == value`. Its right side may be text without quotes."""

    is_negated: bool
    name: str
    sign: str
    right: str

    def right_formula(self, known: Container[str]) -> Node | None:
        """Return what the right side is as a formula, if it is one whose names all exist."""
        if self.right.startswith(("'", '"')):
            return None
        try:
            tree = parse(self.right)
        except FormulaTooLargeError:
            raise
        except ValueError:
            return None
        return tree if all(item_of(name) in known for name in tree.names) else None

    def right_value(self, left: Any, scope: Scope) -> Any:
        """Return what `left` is compared with."""
        if self.right in CONSTANTS:
            return CONSTANTS[self.right]
        tree = self.right_formula(scope)
        if tree and self._is_worked_out(tree, left):
            return result_of(tree, scope, self.right)
        return value_of(self.right.strip("'\""), scope)

    def _is_worked_out(self, right: Node, left: Any) -> bool:
        """Whether the right side is meant as a formula, though it could be text as well."""
        if self.sign not in ORDERINGS:
            # `level == max` may well be about the word, and `code == 555-0100` about the text.
            is_number = amount_of(left) and not isinstance(left, str)
            return bool(is_number and right.names and right.kind != "name")
        # `day <= 2030-05-06` and `day <= {year}-05-06` are dates, and no subtractions.
        is_quantity = amount_of(left) or isinstance(left, timedelta)
        return bool(is_quantity or (right.names and "{" not in self.right))


def simple_condition(condition: str) -> SimpleCondition | None:
    """Return the condition's parts, or None if it is a longer formula."""
    if not (match := _SIMPLE.fullmatch(condition)):
        return None
    negation, name, sign, right = match.groups("")
    unquoted = re.sub(r"'.*?'|\".*?\"", "", right)
    is_longer = re.search(r"\s(and|or)\s", unquoted)
    return None if is_longer else SimpleCondition(bool(negation), name, sign, right)


def formulas_in_condition(condition: str, known: Container[str]) -> list[Node]:
    """Return the formulas that the condition may work out. Raises ValueError if it is none."""
    if simple := simple_condition(condition):
        trees = [Node("name", value=simple.name), *formulas_in_text(simple.right, known)]
        right = simple.right_formula(known)
        is_word = right and right.kind == "name" and simple.sign not in ORDERINGS
        return [*trees, right] if right and not is_word else trees
    try:
        return [parse(condition)]
    except ValueError as error:
        raise ValueError(f"{condition[:80]!r} is not a condition: {error}") from None


def all_true(conditions: Iterable[str], scope: Scope) -> bool:
    """Return whether all are met. Raises FormulaError if one cannot be worked out."""
    return all(_is_met(condition, scope) for condition in conditions)


def all_hold(conditions: Iterable[str], scope: Scope) -> bool:
    """Like `all_true`, but a condition that cannot be worked out is logged, and is not met."""
    try:
        return all_true(conditions, scope)
    except FormulaError as error:
        log.warning("%s", error)
        return False


def _is_met(condition: str, scope: Scope) -> bool:
    if not (simple := simple_condition(condition)):
        return is_true(result_of(parse(condition), scope, condition))
    value = look_up(simple.name, scope)
    if simple.sign:
        right = simple.right_value(value, scope)
        try:
            value = compared(value, simple.sign, right, scope.language)
        except FormulaError as error:
            raise FormulaError(f"in {condition!r}: {error}") from None
    return is_true(value) != simple.is_negated
