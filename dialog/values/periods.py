"""A stretch of days, of the day, or of both: "next week", "after two", "Friday afternoon"."""

import re
from dataclasses import dataclass
from datetime import date, datetime, time

START_OF_DAY, END_OF_DAY = time(0, 0), time(23, 59)


@dataclass(frozen=True)
class Period:
    """All four ends belong to it. With no first or no last day, it is open on that side."""

    first_day: date | None = None
    last_day: date | None = None
    earliest: time = START_OF_DAY
    latest: time = END_OF_DAY
    """These two hold on each of its days."""

    @property
    def has_days(self) -> bool:
        """Whether it rules out any day."""
        return bool(self.first_day or self.last_day)

    @property
    def has_hours(self) -> bool:
        """Whether it rules out any time of day."""
        return (self.earliest, self.latest) != (START_OF_DAY, END_OF_DAY)

    def __contains__(self, moment: date | time) -> bool:
        """A day is in it if some of that day is, and a time if it is on its days."""
        if isinstance(moment, datetime):
            return moment.date() in self and moment.time() in self
        if isinstance(moment, date):
            return (self.first_day or moment) <= moment <= (self.last_day or moment)
        return self.earliest <= moment.replace(second=0, microsecond=0) <= self.latest

    def __str__(self) -> str:
        """Return such as "2030-05-13/2030-05-19", "14:01/23:59", or both with a space between."""
        days = f"{self.first_day or '..'}/{self.last_day or '..'}" if self.has_days else ""
        hours = f"{self.earliest:%H:%M}/{self.latest:%H:%M}" if self.has_hours or not days else ""
        return f"{days} {hours}".strip()

    @classmethod
    def from_text(cls, text: str) -> "Period":
        """Return the period that `str` has written. Raises ValueError."""
        if not (found := re.fullmatch(r"(?:([-\d.]+)/([-\d.]+))? ?(?:([\d:]+)/([\d:]+))?", text)):
            raise ValueError(f"{text!r:.60} is no period")
        first, last = (
            date.fromisoformat(d) if d and d != ".." else None for d in found.group(1, 2)
        )
        return cls(first, last, *(time.fromisoformat(end) for end in found.group(3, 4) if end))
