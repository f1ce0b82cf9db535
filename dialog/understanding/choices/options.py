"""What is known of each thing on offer: its words, its day and time, and its amounts."""

from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass
from datetime import date, datetime, time, timedelta
from decimal import Decimal
from typing import Any

from dialog.languages.language import Language
from dialog.languages.phrasing import Measure
from dialog.slots.key_values import typed_value
from dialog.slots.typed_slot import typed_slot
from dialog.values.clock import time_of_turn
from dialog.values.entries import Entry
from dialog.values.money import Money
from recognizer.languages.words import Numeral, Words

_UNSPOKEN_KEYS = ("popularity", "id")


@dataclass(frozen=True)
class OpenOffer:
    """What the dialog has offered. All but `values` are places in that row."""

    values: tuple[Any, ...]
    shown: tuple[int, ...]
    """Those that were read out last."""
    in_play: tuple[int, ...]
    """Those that fit what the user has asked for so far."""
    slot: str | None = None
    """The slot that they are values of. Without one, they are only texts."""
    is_numbered: bool = True
    focus: int | None = None
    """The one that "it" means."""
    is_taken: bool = False
    """Whether that one has been picked already, and the dialog now asks to confirm the command."""

    @classmethod
    def of_all(cls, values: Sequence[Any], slot: str | None = None) -> "OpenOffer":
        """Return an offer that has been read out whole, with numbers."""
        places = tuple(range(len(values)))
        return cls(tuple(values), places, places, slot)


def spoken_keys(value: Any) -> dict[str, Any]:
    """Return the keys of an entry that mean something to a caller."""
    details = value.details if isinstance(value, Entry) else {}
    return {
        key: one for key, one in details.items() if key not in _UNSPOKEN_KEYS and one is not None
    }


class Option:
    """One thing on offer. Its name counts as a key that is called ""."""

    def __init__(self, value: Any, language: Language) -> None:
        self._language, self.keys = language, spoken_keys(value)
        written = {**self.keys, "": value}
        typed = {key: typed_value(one, language) for key, one in written.items()}
        self.typed = {key: one for key, one in typed.items() if one is not None}
        """The keys that read as a day, a time, an amount or a length of time."""
        texts = [language.say(one) for key, one in written.items() if key not in self.typed]
        texts += [language.say_name(key) for key, one in self.keys.items() if one is True]
        self.texts = [language.normalise(text) for text in texts]
        self.words = {word for text in self.texts for word in text}
        moments = [one for one in self.typed.values() if isinstance(one, date | time)]
        if isinstance(value, str) and "" not in self.typed:
            moments += self._moments_within(language.normalise(value))
        self.day = next((_day_of(one) for one in moments if isinstance(one, date)), None)
        self.clock = next(
            (_clock_of(one) for one in moments if isinstance(one, datetime | time)), None
        )

    def _moments_within(self, name: Words) -> Iterator[date | time]:
        """Yield the day and the time in a name such as "Friday at 9 AM with Dana"."""
        midnight = datetime.combine(time_of_turn().date(), time())
        for kind in filter(self._language.value_grammars.__contains__, ("date", "time")):
            mentions = typed_slot(self._language, kind).mentions(name, midnight, False)
            found = [
                one
                for one in mentions
                if one.values and self._is_no_mere_number(name[one.start : one.end])
            ]
            if found:
                yield max(found, key=lambda one: one.end - one.start).values[0]

    def _is_no_mere_number(self, words: Words) -> bool:
        """Whether the words are more than the 1230 of "Flight 1230"."""
        has_colon = any(isinstance(word, Numeral) and ":" in word.written for word in words)
        return has_colon or not self._language.words.numbers.issuperset(words)

    def size_of(self, key: str) -> Any:
        """Return what a key is compared by, or None. The key "" stands for the day and time."""
        if key not in self.typed or isinstance(self.typed[key], date | time):
            own = self.typed.get(key) if key else None
            day = _day_of(own) if isinstance(own, date) else self.day
            clock = _clock_of(own) if isinstance(own, datetime | time) else self.clock
            is_moment = (day or clock) and (own or not key)
            return datetime.combine(day or date.min, clock or time()) if is_moment else None
        return size_of(self.typed[key])


def size_of(amount: Any) -> Decimal:
    """Return a number or an amount of money as a number, and a length of time in seconds."""
    if isinstance(amount, timedelta):
        return Decimal(amount.total_seconds())
    return Decimal(str(getattr(amount, "amount", amount)))


def _day_of(moment: date) -> date:
    return moment.date() if isinstance(moment, datetime) else moment


def _clock_of(moment: datetime | time) -> time:
    return moment.time() if isinstance(moment, datetime) else moment


def key_for(
    measure: Measure, options: Sequence[Option], named: Collection[str], language: Language
) -> str | None:
    """Return the key that holds a measure. `named` has the keys that the reply itself names."""
    keys = list(dict.fromkeys(key for option in options for key in [*option.keys, *option.typed]))

    def has_type(key: str, kinds: Any) -> bool:
        return any(isinstance(option.typed.get(key), kinds) for option in options)

    if measure == "time":
        own = (key for key in keys if key in named and has_type(key, date | time))
        return next(own, "" if any(one.day or one.clock for one in options) else None)
    names = language.choosing.key_names.get(measure, frozenset())
    by_name = [key for key in keys if key and not names.isdisjoint(language.say_name(key).split())]
    if measure in ("who", "where"):
        return next(iter(by_name), None)
    amounts = [key for key in keys if has_type(key, (int, float, Decimal, Money, timedelta))]
    by_type = [
        key
        for key in amounts
        if has_type(key, {"money": Money, "length": timedelta}.get(measure, ()))
    ]
    only = amounts if measure == "any" and len(amounts) == 1 else []
    found = [
        *filter(amounts.__contains__, named),
        *by_type,
        *filter(amounts.__contains__, by_name),
        *only,
    ]
    return next(iter(found), None)
