"""What lists and built-in types have in common."""

from collections.abc import Iterator, Mapping
from contextvars import ContextVar
from datetime import date, datetime, time, timedelta
from decimal import Decimal
from types import MappingProxyType
from typing import TYPE_CHECKING, Any, NamedTuple, Protocol

from dialog.slots.currencies import CURRENCIES, Money
from recognizer.language.normalise import Words, normalise
from recognizer.search.word_graph import WordGraph

if TYPE_CHECKING:
    from recognizer.index.shortlist import LongList

NO_DETAILS: Mapping[str, Any] = MappingProxyType({})
TIME_OF_TURN: ContextVar[datetime] = ContextVar("the time of the turn that is under way")
_LONG_UNITS = ((365, "year"), (7, "week"), (1, "day"))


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


def read_whole(source: SlotSource, text: str, now: datetime) -> Any:
    """Return the value that a user would give by typing this text and nothing else, or None."""
    words = normalise(text)
    whole = (m for m in source.mentions(words, now, False) if (m.start, m.end) == (0, len(words)))
    return next((mention.values[0] for mention in whole if mention.values), None)


def plain(value: Any) -> Any:
    """A slot value as JSON and CSV files hold it."""
    if isinstance(value, list):
        return [plain(item) for item in value]
    if isinstance(value, dict):
        return {key: plain(item) for key, item in value.items()}
    if isinstance(value, time | datetime):
        return value.isoformat(timespec="seconds" if value.second else "minutes")
    if isinstance(value, date):
        return value.isoformat()
    if isinstance(value, timedelta):
        return value.total_seconds() if value.microseconds else int(value.total_seconds())
    return str(value) if isinstance(value, Entry | Money) else value


def spoken(value: Any, now: datetime | None = None) -> str:
    """A value as a prompt says it. A date far from `now`, or from the turn, has its year."""
    now = now or TIME_OF_TURN.get(None)
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, datetime):
        return f"{spoken(value.date(), now)} at {_spoken_hour(value.time())}"
    if isinstance(value, date):
        is_near = now is None or value.year == now.year or 0 <= (value - now.date()).days < 183
        return f"{value:%A, %B} {value.day}" + ("" if is_near else f", {value.year}")
    if isinstance(value, timedelta):
        return _spoken_length(value)
    if isinstance(value, Money):
        return _spoken_money(value)
    if isinstance(value, float) and "e" in repr(value):
        return f"{Decimal(repr(value)):f}"
    if isinstance(value, list | tuple):
        return ", ".join(spoken(item, now) for item in value)
    if isinstance(value, dict) and "value" in value:
        return spoken(value["value"], now)
    return "" if value is None else str(plain(value))


def _spoken_hour(value: time) -> str:
    rest = f":{value:%M:%S}" if value.second else f":{value:%M}" if value.minute else ""
    return f"{value.hour % 12 or 12}{rest} {'AM' if value.hour < 12 else 'PM'}"


def _spoken_length(value: timedelta) -> str:
    # Up to two days are told in hours, and weeks and years only where they come out even.
    days = value.days if abs(value.days) >= 2 or not value.seconds else 0
    minutes, seconds = divmod((value - timedelta(days)).total_seconds(), 60)
    size, name = next((n, name) for n, name in _LONG_UNITS if days % n == 0)
    counts = (days // size, *divmod(minutes, 60), round(seconds, 6))
    parts = zip(counts, (name, "hour", "minute", "second"), strict=True)
    return " ".join(f"{n:.10g} {unit}{'s' * (n != 1)}" for n, unit in parts if n) or "0 seconds"


def _spoken_money(value: Money) -> str:
    names, hundredths = CURRENCIES[value.currency]
    units, cents = divmod(int(abs(value.amount) * 100), 100)
    parts = [f"{units} {names[units != 1]}"] if units or not cents else []
    parts += [f"{cents} {hundredths[cents != 1]}"] if cents else []
    return "minus " * (value.amount < 0) + " and ".join(parts)


def same_value(expected: Any, found: Any) -> bool:
    """Letter case, punctuation and digits for number words make no difference."""
    if expected is None or found is None:
        return expected is found
    if isinstance(expected, list) and isinstance(found, list):
        return len(expected) == len(found) and all(map(same_value, expected, found))
    if isinstance(expected, dict) and isinstance(found, dict):
        return expected.keys() == found.keys() and all(
            same_value(value, found[key]) for key, value in expected.items()
        )
    first, second = str(plain(expected)), str(plain(found))
    return first == second or normalise(first) == normalise(second) != ()
