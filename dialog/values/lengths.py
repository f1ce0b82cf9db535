"""Lengths of time, counted in units."""

from datetime import timedelta
from fractions import Fraction
from typing import NamedTuple

MINUTE, HOUR, DAY = 60, 3600, 86400
WEEK, MONTH, YEAR = 7 * DAY, 30 * DAY, 365 * DAY


class UnitCount(NamedTuple):
    """A number of one unit, such as the 20 minutes of "an hour and 20 minutes"."""

    number: Fraction | int
    unit: int
    """In seconds."""


Length = tuple[UnitCount, ...]
"""The units are kept apart, since a month from today is not always 30 days."""


def length_of(span: Length) -> timedelta:
    """Return the sum of the parts, with a month of 30 days and a year of 365."""
    return timedelta(seconds=float(sum(number * unit for number, unit in span)))
