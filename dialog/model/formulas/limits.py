"""Limits on what a formula may make, so that no value can double until memory is full."""

from collections.abc import Mapping
from typing import Any

from recognizer.errors import ModelError

MAX_SIZE = 1_000_000
"""Of a text or a list that a formula builds. Each character and each value counts as one."""
MAX_DEPTH = 20
MAX_LIST_LENGTH = 2_000_000
MAX_LIST_SIZE = 50_000_000
"""Of two lists that are joined. It is larger, since they may be the host's long lists."""


class FormulaError(ModelError):
    """Values that a formula cannot work with. It names their kinds only, as one may be secret."""


def size_error(limit: int = MAX_SIZE) -> FormulaError:
    """Return the error for a value that has grown too large."""
    return FormulaError(f"the result is past the limit of {limit:,} characters and values")


def check_size(value: Any, limit: int = MAX_SIZE) -> None:
    """Raise FormulaError if the value is too large or too deep. It stops counting at the limit."""
    size, level = 0, [value]
    for _ in range(MAX_DEPTH + 1):
        deeper: list[Any] = []
        for part in level:
            size += 1 + (len(part) if isinstance(part, str) else 0)
            if isinstance(part, list | tuple | Mapping):
                deeper += part.values() if isinstance(part, Mapping) else part
            if size + len(deeper) > limit:
                raise size_error(limit)
        if not deeper:
            return
        level = deeper
    raise FormulaError(f"the result is nested deeper than the limit of {MAX_DEPTH} levels")
