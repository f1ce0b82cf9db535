"""Works out which day is meant. Weeks begin on Monday, which is weekday 0."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from datetime import date, datetime, timedelta
from typing import Literal, TypeVar

from dialog.values.lengths import MONTH, YEAR, Length, length_of
from dialog.values.patterns import Choices, Impossible

Looks = Literal["forward", "back"] | None
DayOf = Callable[[int, int], date]
"""Picks a day from a year and a month."""
When = TypeVar("When", date, datetime)

_FRIDAY = 4
_YEARS_AHEAD = 20
"""A two-digit year further ahead than this belongs to the past century."""
_MONTHS_SEARCHED = 8 * 12
"""Long enough to meet a February 29."""


def on(year: int, month: int, day: int) -> date:
    """Return a date. Raises Impossible if there is no such day."""
    try:
        return date(year, month, day)
    except ValueError:
        raise Impossible from None


def month_after(day: date, months: int) -> tuple[int, int]:
    """Return the year and the month that come so many months after a day."""
    year, month = divmod(day.year * 12 + day.month - 1 + months, 12)
    return year, month + 1


def last_day(year: int, month: int) -> date:
    """Return the last day of a month."""
    return on(year + month // 12, month % 12 + 1, 1) - timedelta(1)


def nth_weekday(nth: int, weekday: int, year: int, month: int) -> date:
    """The last one is number -1."""
    if nth < 0:
        last = last_day(year, month)
        return last - timedelta((last.weekday() - weekday) % 7)
    return on(year, month, 1 + (weekday - on(year, month, 1).weekday()) % 7 + 7 * (nth - 1))


def weekday_from(day: date, weekday: int, step: int) -> date:
    """The first such weekday after the day, or before it if `step` is -1."""
    return day + step * timedelta((step * (weekday - day.weekday()) - 1) % 7 + 1)


def in_week(today: date, weeks: int, weekday: int) -> date:
    """Return a weekday of this week, or of one that is so many weeks away."""
    return today + timedelta(7 * weeks + weekday - today.weekday())


def next_or_last(today: date, step: int, weekday: int) -> Choices:
    """On a Wednesday, people disagree on which week "next Friday" and "last Monday" are in."""
    days = [weekday_from(today, weekday, step), in_week(today, step, weekday)]
    return Choices(days[::-1] if days[0] - today == timedelta(step) else days)


def shifted(start: When, span: Length, step: int) -> When:
    """Whole months and years go by the calendar. A month after January 31 is February's end."""
    months = sum(n * (unit // YEAR * 12 or 1) for n, unit in span if unit >= MONTH)
    year, month = month_after(start, step * int(months))
    moved = start.replace(year, month, min(start.day, last_day(year, month).day))
    rest = [part for part in span if part.unit < MONTH]
    return moved + step * (length_of(tuple(rest)) + timedelta(float(months % 1 * 30)))


@dataclass(frozen=True)
class Calendar:
    """A slot's way of filling in what was not said."""

    day_first: bool = False
    looks: Looks = None

    @property
    def step(self) -> int:
        """1 if what was not said is sought in the future, and -1 if in the past."""
        return -1 if self.looks == "back" else 1

    def full_year(self, today: date, two_digits: int) -> int:
        """Return the year that two digits stand for."""
        latest = today.year + (0 if self.looks == "back" else _YEARS_AHEAD)
        return latest - (latest - two_digits) % 100

    def weekday(self, today: date, weekday: int) -> date:
        """Return the nearest such weekday, counting today."""
        return weekday_from(today - timedelta(self.step), weekday, self.step)

    def this_weekday(self, today: date, weekday: int) -> Choices:
        """In midweek, "this Monday" may also be the one that has passed."""
        is_open = self.looks is None and today.weekday() < _FRIDAY
        return Choices([self.weekday(today, weekday), *[in_week(today, 0, weekday)] * is_open])

    def day(
        self, today: date, day_of: DayOf, month: int | None, year: int | None, weekday: int | None
    ) -> date | Choices:
        """With no year or no month it is the nearest that fits, counting today."""
        if year is not None and month is not None:
            found = day_of(year, month)
        else:
            found = next(fitting(today, day_of, month, self.step))
            if weekday not in (None, found.weekday()) and self.looks is None:
                past = next(fitting(today, day_of, month, -1))
                found = past if past.weekday() == weekday else found
        if weekday is None or weekday == found.weekday():
            return found
        # One of the two is a slip, and only the speaker knows which.
        return Choices([found, weekday_from(found - timedelta(4), weekday, 1)])


def fitting(today: date, day_of: DayOf, month: int | None, step: int) -> Iterator[date]:
    """Yield the day of each month that has one, from today on or from today back."""
    for months in range(0, step * _MONTHS_SEARCHED, step):
        year, this_month = month_after(today, months)
        try:
            if (
                month in (None, this_month)
                and step * ((day := day_of(year, this_month)) - today).days >= 0
            ):
                yield day
        except Impossible:
            continue
    raise Impossible
