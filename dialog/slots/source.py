"""What lists and built-in types have in common."""

from collections.abc import Iterator, Mapping
from datetime import date, datetime, time, timedelta
from types import MappingProxyType
from typing import TYPE_CHECKING, Any, NamedTuple, Protocol

from recognizer.language.normalise import Words, normalise
from recognizer.search.word_graph import WordGraph

if TYPE_CHECKING:
    from recognizer.index.shortlist import LongList

NO_DETAILS: Mapping[str, Any] = MappingProxyType({})


class Entry(str):
    """A list entry: the text as its list spells it, and the other keys that travel with it."""

    details: Mapping[str, Any] = NO_DETAILS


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


class SlotSource(Protocol):
    @property
    def graph(self) -> "WordGraph | LongList":
        """What the recognizer listens for."""

    def mentions(self, words: Words, now: datetime, fuzzy: bool) -> Iterator[Mention]: ...


def plain(value: Any) -> Any:
    """A slot value as JSON and CSV files hold it."""
    if isinstance(value, time):
        return value.isoformat("minutes")
    if isinstance(value, date):
        return value.isoformat()
    if isinstance(value, timedelta):
        return int(value.total_seconds())
    return str(value) if isinstance(value, Entry) else value


def spoken(value: Any) -> str:
    """A value as a prompt says it."""
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, date):
        return f"{value:%A, %B} {value.day}"
    if isinstance(value, timedelta):
        minutes, seconds = divmod(int(value.total_seconds()), 60)
        parts = zip((*divmod(minutes, 60), seconds), ("hour", "minute", "second"), strict=True)
        return " ".join(f"{n} {unit}{'s' * (n != 1)}" for n, unit in parts if n) or "0 seconds"
    if isinstance(value, list | tuple):
        return ", ".join(map(spoken, value))
    if isinstance(value, dict) and "value" in value:
        return spoken(value["value"])
    return "" if value is None else str(plain(value))


def same_value(expected: Any, found: Any) -> bool:
    """Letter case, punctuation and digits for number words make no difference."""
    if expected is None or found is None:
        return expected is found
    first, second = str(plain(expected)), str(plain(found))
    return first == second or normalise(first) == normalise(second) != ()
