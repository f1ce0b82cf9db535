"""Dates: by name, in figures, or counted from another day."""

from datetime import date, datetime, timedelta
from functools import cache, partial
from typing import Any

from dialog.languages.en.values.counting import TYPED_ORDINAL, cardinals, ordinals, pairs
from dialog.languages.en.values.date_words import (
    DAY,
    LONG_YEAR,
    MONTH,
    ORDINAL_DAY,
    SHORT_YEAR,
    SPOKEN_PAIR,
    TYPED_PAIR,
    WEEKDAY,
    WEEKDAYS,
    WHICH,
)
from dialog.languages.en.values.durations import CALENDAR_UNITS, span
from dialog.languages.en.values.holidays import HOLIDAYS, Holiday
from dialog.values.calendar import (
    Calendar,
    DayOf,
    fitting,
    in_week,
    last_day,
    month_after,
    next_or_last,
    nth_weekday,
    on,
    shifted,
    weekday_from,
)
from dialog.values.lengths import DAY as ONE_DAY
from dialog.values.lengths import Length, UnitCount
from dialog.values.patterns import (
    NOW,
    RARE,
    Choices,
    Pattern,
    apart,
    chain,
    choices_of,
    digits,
    either,
    loose,
    maybe,
    rare,
    read,
    table,
    typed,
)

_TODAY = read(datetime.date, NOW)
_SIGN = rare("slash|dash") | typed("dot|comma")
_BUT_ONE = table({"after next": 1, "before last": -1})
_NEARBY = either(
    table({"today|tonight": 0, "tomorrow": 1, "yesterday": -1}),
    rare(table({"this morning|this afternoon|this evening|this day": 0, "last night": -1})),
    rare(table({"the next day|next day|the following day|following day": 1})),
    rare(table({"the previous day|previous day|the day before": -1, "the day after": 1})),
    typed(table({"tmrw|tmr|tomorow|tommorow|tommorrow": 1, "tonite": 0})),
)


def _numbered(day: int) -> DayOf:
    return lambda year, month: on(year, month, day)


def _year(calendar: Calendar) -> Pattern:
    short = read(calendar.full_year, _TODAY, SHORT_YEAR)
    relative = read(lambda today, years: today.year + years, _TODAY, WHICH, "year")
    named = chain(maybe(rare("of|in") | _SIGN), LONG_YEAR | rare(relative))
    return either(named, chain(_SIGN, short), loose(short)).named("year")


def _by_name(calendar: Calendar) -> Pattern:
    """Such as "Friday the third of May", "the first Monday of July" or "the end of next month"."""

    def resolve(today: date, day_of: DayOf, months: int | None = None, **said: Any) -> Any:
        year, month = said.get("year"), said.get("month")
        if months is not None:
            year, month = month_after(today, months)
        if step := said.get("step"):  # "Last May" is not this one.
            edge = on(*month_after(today, step), 1 if step > 0 else 28)
            year = next(fitting(edge, _numbered(15), month, step)).year
        return calendar.day(today, day_of, month, year, said.get("weekday"))

    day, ordinal = read(_numbered, DAY), read(_numbered, ORDINAL_DAY)
    month, year = MONTH.named("month"), _year(calendar)
    relative = chain(WHICH.named("months"), "month")
    which_month = either(
        chain(month, maybe(year)),
        relative,
        table({"the month": 0}).named("months"),
        rare(table({"next": 1, "last": -1}).named("step"), month),
    )
    nth = ordinals(range(1, 6)) | TYPED_ORDINAL | table({"last": -1})
    picked = either(
        read(lambda n, weekday: partial(nth_weekday, n, weekday), nth, WEEKDAY),
        table({"end|last day": last_day, "beginning|start": _numbered(1)}),
    )
    weekday = maybe(WEEKDAY.named("weekday"))
    after_month = maybe(rare("the") | _SIGN)
    # Alone, "first" is seldom a day. After a weekday, "nine" is sooner an hour.
    late = cardinals(range(13, 32)) | digits(r"1[3-9]|2\d|3[01]")
    unmistakable = read(_numbered, ordinals(range(4, 32)) | TYPED_ORDINAL)
    forms = either(
        chain(weekday, month, after_month, day, maybe(year)),
        chain(
            weekday, "the|", day, maybe(chain("of") | rare("day of") | _SIGN), month, maybe(year)
        ),
        chain(weekday, "the|", ordinal, "of|day of|in|", which_month),
        rare(weekday, "the|", day, "of|", relative),
        chain(weekday, "the", ordinal | read(_numbered, TYPED_PAIR)),
        rare(WEEKDAY.named("weekday"), "the", day),
        rare(weekday, loose(unmistakable)),
        rare(WEEKDAY.named("weekday"), loose(read(_numbered, late))),
        rare(relative, "on the|the|", ordinal),
        rare("the|", picked, "of|in", which_month),
        rare(LONG_YEAR.named("year"), maybe(_SIGN), month, after_month, day),
        typed(LONG_YEAR.named("year"), maybe(_SIGN), day, "of|", month),
    )
    return read(resolve, _TODAY, forms)


def _in_figures(calendar: Calendar) -> Pattern:
    def resolve(today: date, first: int, second: int, year: int | None = None, **said: Any) -> Any:
        orders = [(first, second), (second, first)][:: -1 if calendar.day_first else 1]
        possible = [order for order in orders if order[0] <= 12] or orders
        # Where dates are written with dots, the day comes first.
        meant = possible[::-1] if said.get("dotted") and not calendar.day_first else possible[:1]
        days = (calendar.day(today, _numbered(d), m, year, said.get("weekday")) for m, d in meant)
        return Choices(day for found in days for day in choices_of(found))

    short = read(calendar.full_year, _TODAY, SHORT_YEAR)
    year, figure = LONG_YEAR | short, SPOKEN_PAIR | TYPED_PAIR
    month = cardinals(range(1, 13)) | pairs(range(1, 10)) | TYPED_PAIR
    # Without its signs, a date said the other way round would be no more than three numbers.
    unsigned = chain(figure, month) if calendar.day_first else chain(month, figure)
    forms = either(
        chain(unsigned, year),
        rare(figure, "slash", figure, maybe(chain("slash", year) | chain("comma|", LONG_YEAR))),
        typed(TYPED_PAIR, "dash", digits(r"1[3-9]|[23]\d")),
        rare(figure, "dash", figure, "dash", year),
        typed(figure, "dot", figure, table({"dot": True}).named("dotted"), year),
    )
    return either(
        read(resolve, _TODAY, maybe(rare(WEEKDAY.named("weekday"))), forms),
        read(on, LONG_YEAR, maybe(_SIGN), month, maybe(_SIGN), figure),
        read(lambda n: on(n // 10000, n // 100 % 100, n % 100), digits(r"(19|20)\d{6}")),
    )


def _weekdays(calendar: Calendar) -> Pattern:
    def counted(today: date, count: int, weekday: int, step: int) -> date:
        return weekday_from(today, weekday, step) + timedelta(7 * step * (count - 1))

    def nth(today: date, number: int, weekday: int) -> Choices:
        """Without its month, one that has passed may still be meant."""
        day_of = partial(nth_weekday, number, weekday)
        coming = next(fitting(today, day_of, None, calendar.step))
        return Choices([coming, day_of(today.year, today.month)])

    plural = table({f"{name}s": number for number, name in enumerate(WEEKDAYS)})

    count = cardinals(range(1, 13)) | TYPED_PAIR | table({"a": 1})
    week = either(
        chain(WHICH, "week"),
        rare("in", count, "week|weeks"),
        rare(table({"the week after next": 2, "the week before last": -2})),
    ).named("weeks")
    step = table({"this past": -1, "this coming": 1})
    step |= rare(
        table({"past|previous|the previous": -1, "coming|the coming|upcoming|this upcoming": 1})
    )
    named = WEEKDAY.named("weekday")
    return either(
        read(calendar.weekday, _TODAY, WEEKDAY),
        read(calendar.this_weekday, _TODAY, "this", WEEKDAY),
        read(next_or_last, _TODAY, table({"next": 1, "last": -1}), WEEKDAY),
        rare(read(next_or_last, _TODAY, table({"following|the following": 1}), WEEKDAY)),
        read(weekday_from, _TODAY, step.named("step"), named),
        read(in_week, _TODAY, chain(named, "of|", week) | chain(week, "on|", named)),
        rare(read(counted, _TODAY, table({"the|": 2}), WEEKDAY, _BUT_ONE)),
        rare(read(counted, _TODAY, count, plural, table({"from now|from today": 1, "ago": -1}))),
        rare(read(nth, _TODAY, "the|", ordinals(range(1, 5)) | TYPED_ORDINAL, WEEKDAY)),
    )


def _holidays(calendar: Calendar) -> Pattern:
    def resolve(today: date, holiday: Holiday, which: int = 0, year: int | None = None) -> date:
        if year is not None:
            return holiday(year)
        step = which or calendar.step
        days = (holiday(today.year + years) for years in (0, step))
        return next(day for day in days if step * (day - today).days >= abs(which))

    years = read(lambda today, n: today.year + n, _TODAY, WHICH, "year") | LONG_YEAR
    which = table({"this": 0, "next": 1, "last": -1}).named("which")
    year_end = table({"end|last day": partial(on, month=12, day=31)})
    year_edge = year_end | table({"beginning|start|first day": partial(on, month=1, day=1)})
    this_year = read(lambda today: today.year, _TODAY, "the year")
    return either(
        read(resolve, _TODAY, maybe(which), table(HOLIDAYS), maybe(years.named("year"))),
        read(resolve, _TODAY, "the|", year_edge, "of", (years | this_year).named("year")),
    )


def _said_twice(first: Any, second: Any) -> Choices:
    """Such as "next Friday the 17th". Where the two do not agree, either may be meant."""
    days = (*choices_of(first), *choices_of(second))
    return Choices([day for day in choices_of(first) if day in choices_of(second)] or days)


def _counted(length: Length, step: int, start: Any) -> Choices:
    return Choices(shifted(day, length, step) for day in choices_of(start))


def _weekday_near(weekday: int, step: int, start: Any) -> Choices:
    return Choices(weekday_from(day, weekday, step) for day in choices_of(start))


@cache
def date_pattern(calendar: Calendar) -> Pattern:
    """Return the pattern of a day, however it is said."""
    weekdays = _weekdays(calendar)
    nearby, by_name = (
        read(lambda today, n: today + timedelta(n), _TODAY, _NEARBY),
        _by_name(calendar),
    )
    fixed = either(
        nearby,
        weekdays,
        by_name,
        _in_figures(calendar),
        rare(_holidays(calendar)),
    )
    length, one_day = span(CALENDAR_UNITS), table({"the day|day": (UnitCount(1, ONE_DAY),)})
    weeks = table(
        {"a week": (UnitCount(7, ONE_DAY),), "a fortnight|two weeks": (UnitCount(14, ONE_DAY),)}
    )
    direction = table({"after|from": 1, "before": -1})
    from_today = table({"from now|later|hence": 1, "ago|back|earlier": -1})
    counted = either(
        read(_counted, length | one_day, direction, fixed),
        read(_counted, length, from_today, _TODAY),
        read(_counted, "in", length, table({"|time|from now|from today": 1}), _TODAY),
        rare(read(_counted, weeks, table({"on": 1}), weekdays)),
        rare(read(_weekday_near, "the|", WEEKDAY, table({"after": 1, "before": -1}), fixed)),
    )
    twice = rare(loose(read(_said_twice, nearby | weekdays, apart(by_name))), cost=2 * RARE)
    return read(lambda day: Choices(choices_of(day)), either(fixed, counted, twice))
