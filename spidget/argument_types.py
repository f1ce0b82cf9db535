"""Checks the types of what a program passes, so that a slip is named where it is made."""

from types import UnionType

from recognizer.errors import SpidgetError


def check_type(name: str, value: object, expected: type | UnionType, wanted: str) -> None:
    """Raise SpidgetError unless the argument has the type. Its value may be secret, so omit it."""
    if not isinstance(value, expected):
        found = "None" if value is None else type(value).__name__
        raise SpidgetError(f"`{name}` must be {wanted}, not {found}")
