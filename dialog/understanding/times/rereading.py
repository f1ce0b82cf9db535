"""Finds out what else the words of a date or a time may mean, by reading them at other clocks.

That needs no knowledge of the language: "six" is bare if it changes with the half of the day.
"""

from dataclasses import dataclass
from datetime import date, datetime, time, timedelta
from typing import Any

from dialog.languages.language import Language
from dialog.model.bounds import looks_of
from dialog.model.shapes.slot import SlotShape
from dialog.slots.typed_slot import typed_slot
from dialog.understanding.acts import FilledSlot
from dialog.values.calendar import Looks

_LONGEST_MEANT_RANGE = timedelta(62)
"""If an end comes only later than this, it was a slip: "from June 10 to June 3"."""
_DAY = timedelta(1)


@dataclass(frozen=True)
class SaidTime:
    """The value of a slot of the type date, time or dateTime, with its words."""

    slot: FilledSlot
    shape: SlotShape
    language: Language
    now: datetime

    @property
    def readings(self) -> list[Any]:
        """Its values, the likeliest first. For a bare hour, that is both halves of the day."""
        own = list(self.slot.choices or [self.slot.value])
        if self.shape.type != "time":
            return own
        midnight = datetime.combine(self.now.date(), time(), self.now.tzinfo)
        halves = [*self._at(midnight), *self._at(midnight + _DAY / 2)]
        is_bare = len(set(halves)) == 2 and own[0] in halves
        # A "tonight" that a date slot has taken made the value surer than its own words are.
        is_by_own_words = own == self._at(self.now, self.shape.looks)
        return list(dict.fromkeys(own + halves)) if is_bare and is_by_own_words else own

    def as_end_after(self, start: Any) -> list[Any]:
        """Return its values as the end of a range: "Friday" is then the one after the start."""
        words, classes = self.slot.words, self.language.words
        if self.shape.type == "time" or not words or not classes.from_today.isdisjoint(words):
            return self.readings
        clock = self._as_clock(start)
        is_counted_on = any(f" {one} " in f" {' '.join(words)} " for one in classes.from_the_start)
        if is_counted_on or self._is_time_alone(clock):
            return self._at(clock)
        if later := [value for value in self.readings if value > start]:
            return later
        again = self._at(clock + (_DAY if self.shape.type == "date" else timedelta(minutes=1)))
        return [value for value in again if value - start <= _LONGEST_MEANT_RANGE] or self.readings

    def as_start_before(self, end: "SaidTime") -> list[Any]:
        """Return its values as the start of a range: "the 3rd" shares "the 7th of July"'s month."""
        if self.shape.type != "date":
            return self.readings
        is_past = looks_of(self.shape) == "back" and self.slot.value > end.slot.value
        if is_past or (self._is_day_of_month() and end._names_month()):
            return self._at(self._as_clock(end.slot.value), "back") or self.readings
        return self.readings

    def _at(self, clock: datetime, looks: Looks = "forward") -> list[Any]:
        options = {} if self.shape.type == "time" else {"day_first": self.shape.day_first}
        source = typed_slot(self.language, str(self.shape.type), looks=looks, **options)
        words = self.slot.words
        whole = (m for m in source.mentions(words, clock, False) if m[:2] == (0, len(words)))
        return list(next((mention.values for mention in whole), ()))

    def _as_clock(self, value: date) -> datetime:
        if isinstance(value, datetime):
            return value
        return datetime.combine(value, time(), self.now.tzinfo)

    def _is_time_alone(self, clock: datetime) -> bool:
        first, second = self._at(clock)[:1], self._at(clock + _DAY)[:1]
        return bool(first and second) and second[0] - first[0] == _DAY > first[0] - clock

    def _in_other_months(self) -> list[date]:
        clocks = (self.now + timedelta(days) for days in (0, 45, 100))
        return [day for clock in clocks for day in self._at(clock)[:1]]

    def _is_day_of_month(self) -> bool:
        days = self._in_other_months()
        return len({day.day for day in days}) == 1 < len({day.month for day in days})

    def _names_month(self) -> bool:
        return len({day.month for day in self._in_other_months()}) == 1
