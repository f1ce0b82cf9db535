"""A place in an utterance where a value may have been said."""

from typing import Any, NamedTuple


class Refusal(NamedTuple):
    """A whole value that its slot does not allow, in words for a prompt."""

    said: str
    """Such as "170"."""
    allowed: str
    """Such as "a number from 50 to 90"."""


class Mention(NamedTuple):
    """A stretch of an utterance that could fill a slot."""

    start: int
    end: int
    values: tuple[Any, ...]
    """More than one where entries are said alike, or a value is ambiguous."""
    similarity: float = 1.0
    refusal: Refusal | None = None
    """Why there are no values."""
