"""Times of day, alone and with a date."""

from collections.abc import Iterator
from datetime import date, datetime, time, timedelta
from functools import cache, partial
from typing import Any, NamedTuple

from dialog.languages.en.values.counting import cardinals, pairs
from dialog.languages.en.values.dates import date_pattern
from dialog.languages.en.values.durations import ALL_UNITS, CLOCK_UNITS, span
from dialog.values.calendar import Calendar, shifted
from dialog.values.lengths import DAY, HOUR, MINUTE, Length, length_of
from dialog.values.mentions import Mention
from dialog.values.patterns import (
    NOW,
    Choices,
    Impossible,
    Pattern,
    apart,
    chain,
    digits,
    either,
    loose,
    maybe,
    rare,
    read,
    table,
    typed,
)
from recognizer.languages.words import Words

_HALF_DAY = 12 * HOUR
_PARTS = {"morning": 0, "afternoon": 12, "evening": 13, "night": 17}
"""The first of the twelve hours that each can mean. So "one at night" is after midnight."""
_NEAR = {"noon|midday|lunchtime|lunch time": 10, "midnight": 21, "dinnertime|dinner time": 12}
_SMALL_HOURS_END = 5 * HOUR
_SURELY_MORNING = 9 * HOUR
"""On a named day, a bare hour from here to noon is in the daytime. An earlier one may be either."""

_SHARED_WITH_A_DATE = ("tonight", "this morning", "this afternoon", "this evening", "last night")
"""They tell the day to a date slot, and the half of it to a time slot."""


class Clock(NamedTuple):
    """A time as it was said, which may leave open the half of the day."""

    seconds: int
    """Since midnight."""
    is_exact: bool
    """Otherwise it may as well be twelve hours later or earlier."""


def _clock(hour: int, minute: int = 0, second: int = 0, **said: Any) -> Clock:
    if hour > 24 or minute > 59 or second > 59:
        raise Impossible
    half, is_exact = said.get("half"), said.get("exact", False) or not 1 <= hour <= 12
    if half is not None:
        if hour > 12 and not half:
            raise Impossible
        hour, is_exact = hour % 12 + half, True
    seconds = (hour * HOUR + (minute + said.get("offset", 0)) * MINUTE + second) % DAY
    # A quarter to one is twelve forty-five.
    return Clock(seconds + _HALF_DAY * (seconds < HOUR and not is_exact), is_exact)


def _within(clock: Clock, part: int | None = None) -> Clock:
    if part is None:
        return clock
    seconds = (part * HOUR + (clock.seconds - part * HOUR) % _HALF_DAY) % DAY
    if clock.is_exact and seconds != clock.seconds:
        raise Impossible  # "Six pm in the morning".
    return Clock(seconds, True)


def _written(text: str, **said: Any) -> Clock:
    """ "5:30", "5.30" or "0530"."""
    parts = text.replace(".", ":").split(":") if not text.isdigit() else [text[:-2], text[-2:]]
    return _clock(*map(int, parts), exact=text[0] == "0", **said)


def _clock_pattern() -> Pattern:
    plain = cardinals(range(24)) | rare(cardinals([24])) | digits(r"[1-9]?\d")
    exact = table({"": True}).named("exact")
    hour = plain | chain(pairs(range(1, 10)) | digits(r"0\d"), exact)
    minute = either(pairs(range(1, 60)), rare(pairs(range(60, 100))), digits(r"\d\d"))
    half = maybe(
        either(
            table({"am|a m": 0, "pm|p m": 12}), typed(table({"p": 12}) | loose(table({"a": 0})))
        ).named("half")
    )
    count = cardinals(range(1, 60)) | digits(r"\d\d?")
    quarter = table({"quarter|a quarter": 15})
    minutes = chain(count, chain("minute|minutes") | typed("min|mins"))
    few = cardinals(range(5, 30, 5)) | rare(cardinals(range(1, 30))) | digits(r"[12]?\d")
    # "Five to six" is also how "from five to six" ends.
    early = either(quarter, minutes, loose(few))
    offset = either(
        chain(either(quarter, minutes, few, table({"half|a half": 30})), "past|after"),
        read(lambda n: -n, early, chain("to|before") | rare("till|til|until|of")),
    ).named("offset")
    named = table({"noon|midday": 12, "midnight": 0})
    named |= typed(table({"mid day|noontime|noon time|noonish": 12, "mid night": 0}))
    middle = table({"midmorning|mid morning": 10, "midafternoon|mid afternoon": 14})
    twelve = chain(chain("twelve") | digits("12(:00)?", lambda _: None).named("twelve"), "o'clock|")
    o_clock = chain("o'clock") | typed("oclock|o clock")
    written = digits(r"\d\d?([:.]\d\d|:\d\d:\d\d)|[012]?\d[0-5]\d", str)
    return either(
        read(_clock, hour, maybe(o_clock | chain(minute, maybe(rare(o_clock)))), half),
        read(_clock, hour, chain("hundred", "hours|") | rare(minute, "hours"), exact),
        read(_clock, maybe(offset), maybe(twelve), named, exact),
        rare(read(_clock, middle, exact)),
        read(_clock, offset, hour, maybe(o_clock), half),
        rare(read(_clock, table({"half": 30}).named("offset"), cardinals(range(1, 13)), half)),
        read(_written, written, maybe(o_clock | chain("hours|hrs|h")), half),
        typed(read(partial(_clock, exact=True), digits(r"\d\d?"), "h", maybe(digits(r"\d\d")))),
    )


_CLOCK = chain(_clock_pattern(), maybe(rare("sharp|ish")))
_PART = table(_PARTS).named("part")
_IN_THE_PART = either(
    chain("in the", table(_PARTS)),
    table({"at night": 17}),
    rare("in|at|early in the|late in the|in the early|in the late|late at", table(_PARTS)),
)
_TODAY_PART = table({f"this {n}": h for n, h in _PARTS.items() if n != "night"} | {"tonight": 17})


def _in_part(parts: Pattern) -> Pattern:
    part = parts.named("part")
    return read(_within, chain(_CLOCK, part) | rare(part, "at|", _CLOCK))


TIME_OF_DAY = either(
    _CLOCK,
    _in_part(_IN_THE_PART),
    rare(_in_part(chain("early|late|", table(_PARTS)))),
    rare(loose(_in_part(chain("at|", table(_NEAR))))),
)


def _from_now(units: Pattern) -> Pattern:
    def moment(now: datetime, length: Length = (), step: int = 1) -> datetime:
        if units is CLOCK_UNITS and length_of(length) > timedelta(1):
            raise Impossible
        keeps_seconds = length_of(length).seconds % MINUTE
        start = now.replace(second=now.second if keeps_seconds else 0, microsecond=0)
        return shifted(start, length, step).replace(microsecond=0)

    length = span(units)
    forms = either(
        chain("now|right now"),
        chain("in", length, maybe(rare("time|from now"))),
        rare(length, table({"from now": 1, "ago": -1})),
    )
    return read(moment, NOW, forms)


def _moments(day: date, clock: Clock, now: datetime) -> Iterator[datetime]:
    midnight = datetime.combine(day, time(), now.tzinfo)
    first = clock.seconds if clock.is_exact else clock.seconds % _HALF_DAY
    for seconds in range(first, DAY, DAY if clock.is_exact else _HALF_DAY):
        yield midnight + timedelta(seconds=seconds)


def _nearest(step: int, now: datetime, clock: Clock) -> datetime:
    now = now.replace(second=0, microsecond=0)
    days = (now.date(), now.date() + timedelta(step))
    moments = (moment for day in days for moment in _moments(day, clock, now))
    return min((m for m in moments if step * (m - now) >= timedelta()), key=lambda m: abs(m - now))


@cache
def time_pattern(calendar: Calendar) -> Pattern:
    """Return the pattern of a time of day."""

    def resolve(now: datetime, clock: Clock) -> time:
        if calendar.looks:
            return _nearest(calendar.step, now, clock).time()
        return (datetime.min + timedelta(seconds=clock.seconds)).time()

    clock = TIME_OF_DAY | _in_part(_TODAY_PART | rare(table({"last night": 17})))
    relative = read(datetime.time, _from_now(CLOCK_UNITS))
    return read(lambda value: value, read(resolve, NOW, clock) | relative)


@cache
def date_time_pattern(calendar: Calendar) -> Pattern:
    """Return the pattern of a day together with a time."""

    def on_day(now: datetime, days: Choices, clock: Clock, part: int | None = None) -> Choices:
        clock = _within(clock, part)
        # The night of a day runs on past its midnight.
        is_late = (part or 0) > 12 and clock.seconds < _SMALL_HOURS_END
        return Choices(m for d in days for m in likely(now, d + timedelta(is_late), clock))

    def likely(now: datetime, day: date, clock: Clock) -> list[datetime]:
        moments = list(_moments(day, clock, now))
        coming = [m for m in moments if calendar.step * (m - now) >= timedelta()]
        if len(moments) == 1 or len(coming) == 1:
            return coming or moments
        early = clock.seconds % _HALF_DAY
        return moments[:1] if early >= _SURELY_MORNING else moments[::-1][: 1 + (early >= HOUR)]

    def no_time(*_: Any, **__: Any) -> None:
        raise Impossible

    day = apart(date_pattern(calendar)).named("days")
    part = _PART | _IN_THE_PART.named("part")
    today = read(lambda now: Choices([now.date()]), NOW).named("days")
    yesterday = read(lambda now: Choices([now.date() - timedelta(1)]), NOW).named("days")
    near_part = chain(today, _TODAY_PART.named("part"))
    near_part |= chain(yesterday, table({"last night": 17}).named("part"))
    dated = near_part | chain(day, maybe(part))
    clock = chain(_CLOCK.named("clock"), maybe(_IN_THE_PART.named("part")))
    this_time = read(lambda now: Clock(now.hour * HOUR + now.minute * MINUTE, True), NOW)
    forms = either(
        chain(dated, chain("at|") | typed("t"), clock),
        chain(clock, "on|", dated),
        rare("this time", this_time.named("clock"), dated),
    )
    return read(
        lambda value: value,
        either(
            read(on_day, NOW, forms),
            read(partial(_nearest, calendar.step), NOW, TIME_OF_DAY),
            _from_now(ALL_UNITS),
            read(no_time, dated),
        ),
    )


def without_day_words(mention: Mention, words: Words) -> Iterator[Mention]:
    """Yield "six tonight" also as just "six", since a date slot beside it may need "tonight"."""
    said = words[mention.start : mention.end]
    for text in _SHARED_WITH_A_DATE:
        edge = tuple(text.split())
        if said[: len(edge)] == edge and len(said) > len(edge):
            yield mention._replace(start=mention.start + len(edge) + (said[len(edge)] == "at"))
        elif said[-len(edge) :] == edge and len(said) > len(edge):
            yield mention._replace(end=mention.end - len(edge))
