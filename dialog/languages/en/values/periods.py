"""Periods: some days, a part of the day, or both."""

from dataclasses import replace
from datetime import date, datetime, time, timedelta
from functools import cache
from typing import Any

from dialog.languages.en.values.date_words import MONTH, WHICH
from dialog.languages.en.values.dates import date_pattern
from dialog.languages.en.values.times import TIME_OF_DAY, Clock
from dialog.values.calendar import Calendar, in_week, last_day, month_after, on
from dialog.values.lengths import HOUR
from dialog.values.patterns import (
    NOW,
    Choices,
    Impossible,
    Pattern,
    apart,
    chain,
    choices_of,
    either,
    maybe,
    rare,
    read,
    table,
)
from dialog.values.periods import Period

PARTS_OF_DAY = {"morning": (0, 12), "afternoon": (12, 18), "evening": (17, 24), "night": (18, 24)}
"""From one hour, and up to another."""
_EARLY_AND_LATE = {
    "early morning|first thing": (0, 10),
    "late morning": (10, 12),
    "lunchtime|lunch time": (12, 14),
    "early afternoon": (12, 15),
    "late afternoon": (15, 18),
    "early evening": (17, 20),
    "late evening": (20, 24),
    "before lunch": (0, 12),
    "after lunch": (13, 24),
    "after work": (17, 24),
}
_FIRST_MORNING_HOUR = 8
"""A bare hour before it is in the afternoon, since "after two" is hardly meant of the night."""
_LAST_MINUTE = 24 * 60 - 1


def _minutes(first: int, last: int) -> Period:
    first, last = max(first, 0), min(last, _LAST_MINUTE)
    if first > last:
        raise Impossible
    return Period(earliest=time(*divmod(first, 60)), latest=time(*divmod(last, 60)))


def _part(hours: tuple[int, int]) -> Period:
    return _minutes(60 * hours[0], 60 * hours[1] - 1)


def _in_daytime(clock: Clock) -> int:
    """Return the minutes since midnight."""
    is_afternoon = not clock.is_exact and clock.seconds < _FIRST_MORNING_HOUR * HOUR
    return clock.seconds // 60 + 12 * 60 * is_afternoon


def _hours_pattern() -> Pattern:
    clock = apart(read(_in_daytime, TIME_OF_DAY))
    sides = table({
        "after|later than": (1, _LAST_MINUTE),
        "from|no earlier than|not before": (0, _LAST_MINUTE),
        "before|earlier than": (-_LAST_MINUTE, -1),
        "by|until|no later than": (-_LAST_MINUTE, 0),
        "around|at around|at about": (-60, 60),
        "at": (0, 0),
    })  # fmt: skip
    parts = {f"{name}|{name}s": hours for name, hours in PARTS_OF_DAY.items()}
    return either(
        read(_part, "in the|at|", table(parts | _EARLY_AND_LATE)),
        read(lambda reach, at: _minutes(at + reach[0], at + reach[1]), sides, clock),
        rare(read(_minutes, "between|from", clock, "and|to|until", clock)),
    )


def _week(today: date, weeks: int, weekdays: tuple[int, int] = (0, 6)) -> Period:
    first, last = (in_week(today, weeks, weekday) for weekday in weekdays)
    if weeks == 0 and today == last and weekdays[0] == 0:  # On a Sunday, "this week" is to come.
        return Period(today, last + timedelta(7))
    return Period(max(first, today) if not weeks and today <= last else first, last)


def _month(today: date, months: int) -> Period:
    year, month = month_after(today, months)
    return Period(on(year, month, 1) if months else today, last_day(year, month))


def _from_to(first: date, last: date) -> Period:
    """In "from Monday to Friday", it is the Friday after that Monday."""
    last += timedelta(7 * (0 < (first - last).days < 7))
    if last < first:
        raise Impossible
    return Period(first, last)


def _days_pattern(calendar: Calendar) -> Pattern:
    today, any_day = read(datetime.date, NOW), apart(date_pattern(calendar))
    day, one_day = read(lambda days: days[0], any_day), timedelta(1)
    stretch = table({"early": (0, 2), "late|later|the end of": (3, 6)}).named("weekdays")
    weeks = chain(WHICH, "week") | rare(table({"the week after next": 2}))
    weekend = chain(WHICH | table({"the|at the|on the": 0}), table({"weekend": (5, 6)}))

    def named_month(today: date, month: int) -> Period:
        return _month(today, calendar.step * (calendar.step * (month - today.month) % 12))

    sides = table({
        "after": lambda day: Period(day + one_day),
        "from|not before": lambda day: Period(day),
        "before": lambda day: Period(None, day - one_day),
        "by|until": lambda day: Period(None, day),
    })  # fmt: skip
    return either(
        read(lambda days: Choices(Period(one, one) for one in days), any_day),
        read(_week, today, maybe(rare(stretch)), weeks),
        read(_week, today, weekend),
        read(_month, today, WHICH, "month"),
        read(named_month, today, "in", MONTH),
        rare(read(lambda side, day: side(day), sides, day)),
        rare(read(_from_to, "between|from", day, "and|to|until", day)),
    )


def _together(days: Any, hours: Period) -> Choices:
    return Choices(
        replace(hours, first_day=one.first_day, last_day=one.last_day) for one in choices_of(days)
    )


@cache
def period_pattern(calendar: Calendar) -> Pattern:
    """Return the pattern of a period."""
    days, hours = apart(_days_pattern(calendar)), apart(_hours_pattern())
    today = read(lambda now: Period(now.date(), now.date()), NOW)
    parts = {f"this {name}": hours for name, hours in PARTS_OF_DAY.items() if name != "night"}
    part_of_today = read(_part, table(parts | {"tonight": PARTS_OF_DAY["evening"]}))
    forms = either(
        read(_together, today, part_of_today),
        days,
        hours,
        read(_together, days.named("days"), hours.named("hours")),
        rare(read(_together, hours.named("hours"), "on|", days.named("days"))),
    )
    return read(lambda period: period, forms)
