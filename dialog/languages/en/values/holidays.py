"""Days that have names. Where countries differ, the day is that of the United States."""

from collections.abc import Callable
from datetime import date, timedelta

from dialog.values.calendar import nth_weekday, on

Holiday = Callable[[int], date]
"""Gives its day in a year."""


def _fixed(month: int, day: int) -> Holiday:
    return lambda year: on(year, month, day)


def _nth(nth: int, weekday: int, month: int, later: int = 0) -> Holiday:
    return lambda year: nth_weekday(nth, weekday, year, month) + timedelta(later)


def _easter(later: int) -> Holiday:
    def day_in(year: int) -> date:
        """The Sunday after the first full moon of spring, as the Western churches reckon it."""
        golden, century = year % 19, year // 100
        moon = (19 * golden + 15 + century - century // 4 - (8 * century + 13) // 25) % 30
        moon -= moon == 29 or (moon == 28 and golden > 10)
        full = on(year, 3, 21) + timedelta(moon)
        return full + timedelta(7 - full.isoweekday() % 7 + later)

    return day_in


HOLIDAYS = {
    "new year's day|new year's|new years day|new years|new year": _fixed(1, 1),
    "martin luther king day": _nth(3, 0, 1),
    "valentine's day|valentines day|saint valentine's day": _fixed(2, 14),
    "presidents day|president's day": _nth(3, 0, 2),
    "saint patrick's day|saint patricks day": _fixed(3, 17),
    "april fools day|april fool's day": _fixed(4, 1),
    "good friday": _easter(-2),
    "easter|easter sunday|easter day": _easter(0),
    "easter monday": _easter(1),
    "mother's day|mothers day": _nth(2, 6, 5),
    "memorial day": _nth(-1, 0, 5),
    "father's day|fathers day": _nth(3, 6, 6),
    "juneteenth": _fixed(6, 19),
    "independence day": _fixed(7, 4),
    "labor day": _nth(1, 0, 9),
    "halloween": _fixed(10, 31),
    "veterans day|veteran's day": _fixed(11, 11),
    "thanksgiving|thanksgiving day": _nth(4, 3, 11),
    "black friday": _nth(4, 3, 11, later=1),
    "christmas eve": _fixed(12, 24),
    "christmas|christmas day|xmas": _fixed(12, 25),
    "boxing day": _fixed(12, 26),
    "new year's eve|new years eve": _fixed(12, 31),
}
