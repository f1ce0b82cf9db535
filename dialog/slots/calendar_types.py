"""Patterns and readers for dates, times and durations."""

from datetime import date, datetime, time, timedelta
from random import Random

from dialog.slots.number_types import number_pattern, read_number
from dialog.slots.patterns import (
    Pattern,
    Tags,
    cardinals,
    chain,
    either,
    maybe,
    ordinals,
    pairs,
    say,
    table,
)

_MONTHS = (
    "january february march april may june july august september october november december"
).split()
_WEEKDAYS = "monday tuesday wednesday thursday friday saturday sunday".split()
_YEARS_AHEAD = 20
"""A two-digit year further ahead than this belongs to the past century."""


def date_pattern() -> Pattern:
    month = table("month", {name: number for number, name in enumerate(_MONTHS, start=1)})
    weekday = table("weekday", {name: number for number, name in enumerate(_WEEKDAYS)})
    days = range(1, 32)
    day = either(ordinals("day", days), cardinals("day", days))
    short_year = pairs("year", range(100))
    thousands = {"two thousand": 20, "one thousand nine hundred|nineteen hundred": 19}
    long_year = either(
        chain(table("century", {"nineteen": 19, "twenty": 20}), short_year),
        chain(
            table("century", thousands), maybe(maybe(say("and")), cardinals("year", range(1, 100)))
        ),
    )
    year = either(long_year, short_year)
    month_number = either(cardinals("month", range(1, 13)), pairs("month", range(1, 10)))
    day_number = either(cardinals("day", days), pairs("day", range(1, 10)))
    nearby = {"today|tonight": 0, "tomorrow": 1, "the day after tomorrow": 2, "yesterday": -1}
    named = either(
        chain(month, maybe(say("the")), day),
        chain(maybe(say("the")), day, maybe(say("of")), month),
    )
    return either(
        table("ahead", nearby | {"in a week": 7}),
        chain(say("in"), cardinals("ahead", days), say("day|days")),
        chain(maybe(table("which", {"this": 0, "next": 1})), weekday),
        chain(maybe(weekday), named, maybe(year)),
        chain(maybe(weekday), say("the"), ordinals("day", days)),
        chain(month_number, day_number, year),
        chain(long_year, month_number, day_number),
    )


def read_date(tags: Tags, now: datetime) -> date:
    """A date with no year or no month is the next one that fits, counting today."""
    parts, today = {tag: int(value) for tag, value in tags}, now.date()
    if "ahead" in parts:
        return today + timedelta(parts["ahead"])
    if "day" not in parts:
        ahead = (parts["weekday"] - today.weekday()) % 7
        return today + timedelta(ahead or 7 * parts.get("which", 0))
    if "century" in parts:
        return date(parts["century"] * 100 + parts.get("year", 0), parts["month"], parts["day"])
    if "year" in parts:
        latest = today.year + _YEARS_AHEAD
        return date(latest - (latest - parts["year"]) % 100, parts["month"], parts["day"])
    for ahead in range(8 * 366):  # Long enough to meet a February 29.
        day = today + timedelta(ahead)
        if (day.day, day.month) == (parts["day"], parts.get("month", day.month)):
            return day
    raise ValueError("no such date")


def time_pattern() -> Pattern:
    hour = either(cardinals("hour", range(24)), pairs("hour", range(1, 10)))
    halves = {
        "am|a m|in the morning": "am",
        "pm|p m|in the afternoon|in the evening": "pm",
        "at night|tonight": "night",
    }
    offset = either(
        table("offset", {"quarter|a quarter": 15, "half": 30}),
        chain(cardinals("offset", range(1, 30)), say("minute|minutes")),
        cardinals("offset", range(5, 30, 5)),
    )
    clock = either(
        chain(hour, maybe(either(say("o'clock|hundred"), pairs("minute", range(1, 60))))),
        chain(offset, table("direction", {"past|after": 1, "to|before": -1}), hour),
    )
    return either(
        chain(clock, maybe(table("half", halves))),
        table("hour", {"noon|midday|twelve noon": 12, "midnight": 0}),
        table("now", {"now|right now": 1}),
    )


def read_time(tags: Tags, now: datetime) -> time:
    """With no "pm" or the like, the hour is taken as said, on the 24-hour clock."""
    parts = dict(tags)
    if "now" in parts:
        return time(now.hour, now.minute)
    hour, half = int(parts["hour"]), parts.get("half")
    if half and hour <= 12:
        hour %= 12
        hour += 12 if half == "pm" or (half == "night" and hour > 4) else 0
    offset = int(parts.get("offset", 0)) * int(parts.get("direction", 1))
    return time(*divmod((hour * 60 + int(parts.get("minute", 0)) + offset) % 1440, 60))


def duration_pattern() -> Pattern:
    def amount_of(names: str, seconds: int) -> Pattern:
        count = either(number_pattern(0, 999, 1), table("add", {"a|an": 1}))
        half, unit = table("half", {"and a half": 1}), table("unit", {names: seconds})
        return chain(count, either(chain(half, unit), chain(unit, maybe(half))))

    pattern = amount_of("second|seconds", 1)
    for names, seconds in (("minute|minutes", 60), ("hour|hours", 3600), ("day|days", 86400)):
        rest = maybe(maybe(say("and")), pattern)
        pattern = either(pattern, chain(amount_of(names, seconds), rest))
    fractions = {
        "half an hour|a half hour": 1800,
        "a quarter of an hour|quarter of an hour": 900,
        "three quarters of an hour": 2700,
        "half a minute": 30,
    }
    return either(pattern, table("seconds", fractions))


def read_duration(tags: Tags, _: datetime) -> timedelta:
    seconds, unit = 0.0, 0
    amount: Tags = []
    for tag, value in tags:
        if tag == "seconds":
            seconds = int(value)
        elif tag == "unit":
            unit = int(value)
            seconds += unit * (read_number(amount) + 0.5 * (("half", "1") in amount))
            amount = []
        elif tag == "half" and not amount:
            seconds += unit / 2
        else:
            amount.append((tag, value))
    return timedelta(seconds=seconds)


def example_date(chance: Random) -> str:
    """With a year, so that it means the same on any day."""
    return f"{chance.choice(_MONTHS).title()} {chance.randint(1, 28)}, {chance.randint(2030, 2039)}"


def example_time(chance: Random) -> str:
    return f"{chance.randint(1, 12)}:{chance.randrange(5, 60, 5):02} {chance.choice(['am', 'pm'])}"


def example_duration(chance: Random) -> str:
    return f"{chance.randint(2, 59)} {chance.choice(['seconds', 'minutes', 'hours'])}"
