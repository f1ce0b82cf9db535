"""Lengths of time, such as "an hour and a quarter" or "1h30"."""

from datetime import timedelta
from fractions import Fraction
from functools import cache
from itertools import pairwise

from dialog.languages.en.values.counting import TYPED_WHOLE, below, cardinals, pairs, whole_number
from dialog.languages.en.values.numbers import COUPLE, PORTION, mixed
from dialog.values.lengths import DAY, HOUR, MINUTE, MONTH, WEEK, YEAR, Length, UnitCount, length_of
from dialog.values.patterns import (
    Choices,
    Impossible,
    Pattern,
    Repeated,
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

CLOCK_UNITS = either(
    table({"second|seconds": 1, "minute|minutes": MINUTE, "hour|hours": HOUR}),
    rare(table({"sec|secs": 1, "min|mins": MINUTE})),
    typed(table({"s": 1, "m|mn": MINUTE, "h|hr|hrs": HOUR})),
)
CALENDAR_UNITS = either(
    table({"day|days": DAY, "week|weeks": WEEK, "month|months": MONTH, "year|years": YEAR}),
    typed(table({"day's": DAY, "week's": WEEK, "month's": MONTH, "year's": YEAR})),
    rare(table({"nights": DAY, "fortnight|fortnights": 2 * WEEK, "decade|decades": 10 * YEAR})),
    typed(table({"d": DAY, "w|wk|wks": WEEK, "mo|mos|mth|mths": MONTH, "y|yr|yrs": YEAR})),
)
ALL_UNITS = CLOCK_UNITS | CALENDAR_UNITS
_ONE_WHOLE = "another|all|whole|a whole|the whole|full|a full|the full|entire|an entire|the entire"
_MODEST = below(1000) | TYPED_WHOLE


def _part(number: Fraction | int, unit: int, more: Fraction | int = 0) -> UnitCount:
    return UnitCount(number + more, unit)


def _span(*parts: UnitCount, rest: int | None = None) -> Length:
    if rest is not None:  # "An hour twenty".
        if parts[-1].unit not in (HOUR, MINUTE):
            raise ValueError("no smaller unit is understood")
        parts += (UnitCount(rest, parts[-1].unit // 60),)
    units = [part.unit for part in parts]
    if len(set(units)) < len(units) or any(a < b and a < DAY for a, b in pairwise(units)):
        raise ValueError("two lengths")
    return parts


@cache
def span(units: Pattern, whole: Pattern = _MODEST) -> Pattern:
    """Return the pattern of a length of time in these units, which keeps them apart."""
    one = table({"a|an": 1})
    number = either(
        whole,
        one,
        COUPLE,
        mixed(whole, PORTION),
        chain(PORTION, "a|an|of a|of an|"),
        rare(table({_ONE_WHOLE: 1, "a dozen": 12, "half a dozen": 6})),
    )
    more = chain("and", PORTION)
    part = read(_part, number, units, maybe(more))
    first = part | rare(read(_part, table({"": 1}), units, more))
    rest = rare(loose(pairs(range(1, 60)) | cardinals([5]))) | digits(r"[0-5]?\d")
    ending = chain() if units is CALENDAR_UNITS else maybe(loose(rest).named("rest"))
    return read(_span, first, maybe(Repeated(chain("and|", part))), ending)


def _on_a_stopwatch(written: list[int], unit: int | None = None) -> Choices:
    """ "1:30" is in hours or in minutes, unless it is followed by its unit."""
    if max(written[1:]) >= 60 or unit not in (None, HOUR, MINUTE):
        raise Impossible
    units = [HOUR] if len(written) == 3 else [unit] if unit else [MINUTE, HOUR]
    return Choices(
        timedelta(seconds=sum(n * first // 60**place for place, n in enumerate(written)))
        for first in units
    )


TYPED_CLOCK = digits(r"\d+(:\d\d)+", lambda written: [int(part) for part in written.split(":")])


def duration() -> Pattern:
    """Return the pattern of a length of time, in words or as on a stopwatch."""
    lengths = read(length_of, span(ALL_UNITS, whole_number(100)))
    return read(
        lambda value: value, lengths | read(_on_a_stopwatch, TYPED_CLOCK, maybe(CLOCK_UNITS))
    )
