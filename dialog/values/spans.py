"""A stretch of a text with one thing that it may mean, so that wordings can be compared."""

from collections.abc import Hashable
from datetime import datetime
from typing import NamedTuple


class WordingSpan(NamedTuple):
    """Two spans of one kind and meaning say the same: "6:30" and "half past six"."""

    start: int
    end: int
    kind: str
    meaning: Hashable
    is_typed: bool = False
    """Whether it holds figures, which leave no doubt where a number ends."""
    is_whole: bool = True
    is_bare: bool = False
    """Whether its words alone would not tell its kind, as "six" may be a time."""


COMPARISON_CLOCKS = datetime(2001, 1, 1, 0, 0, 30), datetime(2090, 8, 16, 12, 0, 30)
"""Words are read at both, so that "tomorrow" is not a date that happens to be tomorrow's."""
