"""Finds formulas that load, but would stay text or could never be worked out."""

import re
from collections.abc import Collection, Iterator
from datetime import date, datetime, time, timedelta
from typing import Any

from dialog.files.text_files import did_you_mean
from dialog.languages.language import Language
from dialog.model.formulas.arithmetic import amount_of, kind_of
from dialog.model.formulas.comparing import ORDERINGS, compared
from dialog.model.formulas.conditions import SimpleCondition, simple_condition
from dialog.model.formulas.expressions import BRACES, formula_in, item_of, look_up, result_of
from dialog.model.formulas.limits import FormulaError
from dialog.model.formulas.scope import LayeredScope, Scope
from dialog.model.formulas.syntax import CONSTANTS, NAME, Node, parse
from dialog.model.shapes.outline import Written, written_in
from dialog.model.talk_model import TalkModel

_SIGNS = ("+", "-", "*", "/", "==", "!=", "<", "<=", ">", ">=", "and", "or", "not")
_STAND_INS = {
    "number": 1,
    "ordinal": 1,
    "money": 1,
    "digits": "1",
    "date": date(2030, 1, 1),
    "time": time(12),
    "dateTime": datetime(2030, 1, 1, 12),
    "duration": timedelta(hours=1),
}
"""A value for a slot of each type that has an order, with which to try a comparison."""


def formula_warnings(model: TalkModel) -> Iterator[str]:
    """Yield each warning with its file and line."""
    for written in written_in(model.shape):
        if isinstance(written.text, str):
            slots = {name: _STAND_INS.get(str(slot.type)) for name, slot in written.slots.items()}
            scope = LayeredScope(model.language, slots, model.items)
            faults = [
                *_odd_comparisons(written, scope),
                *_unreckoned(written, scope),
                *(
                    ()
                    if _has_formula_on_right(written, scope)
                    else _idle_braces(written.text, scope)
                ),
            ]
            yield from (f"{model.locate(written.place)}: {f}" for f in dict.fromkeys(faults))
        elif "{" in "".join(_texts_within(written.text)):
            yield (
                f"{model.locate(written.place)}: braces inside a list or mapping stay text. "
                'Write a list as one formula, such as "{[a, b]}"'
            )


def _texts_within(value: Any) -> Iterator[str]:
    if isinstance(value, str):
        yield value
    elif isinstance(value, list | dict):
        for part in value.values() if isinstance(value, dict) else value:
            yield from _texts_within(part)


def _formula_of(text: str, known: Collection[str]) -> Node | None:
    """What the text would be as a formula, if it would be one about known names."""
    try:
        tree = parse(text)
    except ValueError:
        return None
    return tree if tree.names and all(item_of(name) in known for name in tree.names) else None


def _in_braces(text: str) -> str:
    return "{" + re.sub(rf"\{{({NAME})\}}", r"\1", text) + "}"


def _has_formula_on_right(written: Written, scope: Scope) -> bool:
    """In `n <= {5000}`, the braces are mere parentheses."""
    simple = simple_condition(written.text) if written.kind == "condition" else None
    return bool(simple and simple.sign in ORDERINGS and simple.right_formula(scope))


def _odd_comparisons(written: Written, scope: Scope) -> Iterator[str]:
    simple = simple_condition(written.text) if written.kind == "condition" else None
    if simple and simple.sign and (warning := _about_lone_comparison(simple, scope)):
        yield f"{written.text!r} {warning}"
    for tree in written.formulas(scope):
        for node in (node for node in tree.walk() if node.kind in ORDERINGS):
            try:
                left, right = (result_of(side, scope, "") for side in node.parts)
            except FormulaError:
                continue  # It needs a value that is not known yet.
            if cause := _why_unordered(left, right, scope.language):
                yield f"{written.text!r} will fail, since {cause}"


def _about_lone_comparison(simple: SimpleCondition, scope: Scope) -> str | None:
    """Say what is wrong with `n == limit`, `n > 1 && m` or `n <= lots`."""
    text, left = simple.right, look_up(simple.name, scope)
    is_bare = text not in CONSTANTS and text[0] not in "'\"" and not BRACES.fullmatch(text)
    if is_bare and re.search(r"&&|\|\||[<>=]|\s(AND|OR)\s", text):
        return f"compares with the text {text!r}. Join conditions with `and` or `or`"
    try:
        right = simple.right_value(left, scope)
    except FormulaError:
        return None  # It needs a value that is not known yet.
    is_sum = re.search(r"\d\s*[+*]\s*\d|\d\s+[-/]\s+\d", text)
    if simple.sign in ORDERINGS:
        if left is None and simple.right_formula(scope):
            return None  # It is worked out as soon as there is a number to compare.
        cause = _why_unordered(left, right, scope.language)
        return cause and f"will fail, since {cause}.{did_you_mean(text, scope)}".rstrip(".")
    if is_bare and isinstance(right, str) and (_formula_of(text, scope) or is_sum):
        mended = f"{simple.name} {simple.sign} {_in_braces(text)}"
        return f"compares with the text {text!r}. Write {mended!r}, or put the text in quotes"
    return None


def _why_unordered(left: Any, right: Any, language: Language) -> str | None:
    """Say why two values have no order. A side that is None may become a value of any type."""
    text, other = (left, right) if isinstance(left, str) and not amount_of(left) else (right, left)
    if not isinstance(text, str) or not text:
        return None
    for value in _STAND_INS.values() if other is None else [other]:
        try:
            compared(value, "<", text, language)
        except FormulaError:
            continue
        return None
    return f"{text!r} cannot be read as {'a number' if other is None else kind_of(other)}"


def _unreckoned(written: Written, known: Collection[str]) -> Iterator[str]:
    """`set: {total: "{total} + {n}"}` stores "0 + 3"."""
    text = written.text
    if written.kind != "value" or BRACES.fullmatch(text) or not (tree := _formula_of(text, known)):
        return
    # A slash or a hyphen with no spaces is more likely a path or a date.
    if tree.kind in _SIGNS and (" " in text or re.search("[+*]", text)):
        yield f"{text!r} gives text, not a result. To work it out, write {_in_braces(text)!r}"
    elif tree.kind != "name" and "{" not in text:
        yield f"{text!r} is plain text. To work it out, write {_in_braces(text)!r}"


def _idle_braces(text: str, known: Collection[str]) -> Iterator[str]:
    for match in BRACES.finditer(text):
        if formula_in(match[1], known) or re.match(r"""\s*["'][^"']*["']\s*:""", match[1]):
            continue  # The latter is JSON.
        try:
            names = parse(match[1]).names
            cause = f"there is no {names[0]!r}.{did_you_mean(names[0], known)}" if names else ""
        except ValueError as error:
            cause = str(error)
        yield f"{match[0]!r} stays text, since {cause or 'it names no slot or item'}"
    rest = BRACES.sub("", text)
    if (opened := re.search(rf"\{{\s*({NAME})", rest)) and "}" not in rest:
        yield f"the brace before {opened[1]!r} is never closed, so it stays text. Add a }}"
