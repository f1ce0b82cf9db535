"""Parses a formula into a tree. Python's parser will not do: names may be `from` or `a-b`."""

import re
from collections.abc import Callable, Iterator
from datetime import timedelta
from functools import lru_cache
from typing import Any, NamedTuple

from dialog.files.text_files import did_you_mean

MAX_LENGTH = 500
MAX_NESTING = 20
NAME = r"[^\W\d][\w-]*(?:\.[\w-]+)?"
CONSTANTS = {"true": True, "false": False, "null": None}
COMPARISONS = ("==", "!=", "<=", ">=", "<", ">")
ARGUMENTS = {
    "if": (3, 3), "count": (1, 1), "sum": (1, 2), "min": (2, 2), "max": (2, 2), "round": (1, 2),
    "list": (1, 2), "each": (2, 2), "plural": (2, 3), "money": (1, 2), "digits": (1, 1),
    "item": (2, 2),
}  # fmt: skip
"""The functions, and the fewest and most arguments of each."""
_TOKEN = re.compile(rf"""\d+(?:\.\d+)?|{NAME}|'[^']*'|"[^"]*"|[=!<>]=|\S""")
_UNITS = {
    "minute": timedelta(minutes=1), "hour": timedelta(hours=1), "day": timedelta(1),
    "week": timedelta(7), "month": timedelta(30), "year": timedelta(365),
}  # fmt: skip
_CLOSERS = {"(": ")", "{": "}"}


class FormulaTooLargeError(ValueError):
    """Text that is a formula, but past the limit of length or depth."""


class Node(NamedTuple):
    """A formula, or a part of one."""

    kind: str
    """An operator, a function's name, "name", "constant" or "items"."""
    parts: tuple["Node", ...] = ()
    value: Any = None

    def walk(self) -> Iterator["Node"]:
        """Yield this node and all below it."""
        yield self
        for part in self.parts:
            yield from part.walk()

    @property
    def names(self) -> list[str]:
        """Each as "item" or "item.key"."""
        return [node.value for node in self.walk() if node.kind == "name"]


@lru_cache(maxsize=4096)
def parse(text: str) -> Node:
    """Raises ValueError with the cause."""
    parser = _Parser(text)
    tree = parser.formula()
    parser.expect("")
    # This comes last, since long text that is no formula at all may stand in braces.
    if len(text) > MAX_LENGTH:
        raise FormulaTooLargeError(f"a formula is longer than the limit of {MAX_LENGTH} characters")
    return tree


class _Parser:
    def __init__(self, text: str) -> None:
        self._tokens = ["", *reversed(_TOKEN.findall(text))]
        self._depth = 0

    def _take(self, *wanted: str) -> str:
        return self._tokens.pop() if self._tokens[-1] in wanted else ""

    def expect(self, wanted: str) -> None:
        if (found := self._tokens.pop()) != wanted:
            hint = ". Compare with `==`" if found == "=" else ""
            raise ValueError(
                f"{found!r} is unexpected{hint}" if found else f"{wanted!r} is missing"
            )

    def formula(self) -> Node:
        return self._nested(lambda: self._chain(lambda: self._chain(self._not, "and"), "or"))

    def _nested(self, part: Callable[[], Node]) -> Node:
        self._depth += 1
        if self._depth > MAX_NESTING:
            raise FormulaTooLargeError(f"a formula is nested deeper than {MAX_NESTING} levels")
        node = part()
        self._depth -= 1
        return node

    def _chain(self, part: Callable[[], Node], *signs: str) -> Node:
        node = part()
        while sign := self._take(*signs):
            node = Node(sign, (node, part()))
        return node

    def _not(self) -> Node:
        if self._take("not"):
            return Node("not", (self._nested(self._not),))
        left = self._sum()
        if self._take("not"):
            self.expect("in")
            return Node("not", (Node("in", (left, self._sum())),))
        sign = self._take(*COMPARISONS, "in")
        return Node(sign, (left, self._sum())) if sign else left

    def _sum(self) -> Node:
        return self._chain(lambda: self._chain(self._value, "*", "/"), "+", "-")

    def _value(self) -> Node:
        token = self._tokens.pop()
        if token == "-":
            return Node("*", (self._nested(self._value), Node("constant", value=-1)))
        if token in _CLOSERS:
            node = self.formula()
            self.expect(_CLOSERS[token])
            return node
        if token == "[":
            return Node("items", self._several("]"))
        if token in CONSTANTS:
            return Node("constant", value=CONSTANTS[token])
        if token[:1].isdecimal():
            return self._number(float(token) if "." in token else int(token))
        if len(token) > 1 and token[0] in "'\"":
            return Node("constant", value=token[1:-1])
        if not re.fullmatch(NAME, token) or token in ("and", "or", "not", "in"):
            raise ValueError(f"{token!r} is unexpected" if token else "a value is missing")
        return self._call(token) if self._take("(") else Node("name", value=token)

    def _number(self, number: float) -> Node:
        """With a unit after it, as in `today + 30 days`, a number is a length of time."""
        if self._tokens[-1].removesuffix("s") not in _UNITS:
            return Node("constant", value=number)
        try:
            return Node("constant", value=number * _UNITS[self._tokens.pop().removesuffix("s")])
        except OverflowError:
            raise ValueError("a length of time is too long") from None

    def _several(self, closer: str) -> tuple[Node, ...]:
        parts = [] if self._tokens[-1] == closer else [self.formula()]
        while self._take(","):
            parts.append(self.formula())
        self.expect(closer)
        return tuple(parts)

    def _call(self, name: str) -> Node:
        if name not in ARGUMENTS:
            hint = did_you_mean(name, ARGUMENTS).removesuffix(".")
            raise ValueError(f"there is no function {name!r}.{hint}")
        parts, (fewest, most) = self._several(")"), ARGUMENTS[name]
        if not fewest <= len(parts) <= most:
            count = most if fewest == most else f"{fewest} or {most}"
            raise ValueError(f"{name} takes {count} argument{'s' * (most > 1)}")
        # Only the author's own text may be a template, never something that a user said.
        if name == "each" and not (parts[1].kind == "constant" and isinstance(parts[1].value, str)):
            raise ValueError("the second argument of each must be text in quotes")
        return Node(name, parts)
