"""The pieces of a date: months, weekdays, days and years."""

from dialog.languages.en.values.counting import TYPED_ORDINAL, cardinals, ordinals, pairs, total
from dialog.values.patterns import (
    Pattern,
    digits,
    either,
    loose,
    maybe,
    rare,
    read,
    table,
    typed,
)

MONTHS = """january february march april may june july august september october november
    december""".split()
WEEKDAYS = "monday tuesday wednesday thursday friday saturday sunday".split()


def _names(names: list[str], first: int, more: dict[str, int]) -> Pattern:
    numbers = {name: number for number, name in enumerate(names, start=first)}
    return table(numbers) | typed(table({name[:3]: n for name, n in numbers.items()} | more))


MONTH = _names(MONTHS, 1, {"sept": 9})
WEEKDAY = _names(WEEKDAYS, 0, {"tues": 1, "weds": 2, "thur|thurs": 3})
WHICH = table({"this|the current": 0, "next|the next|the following": 1, "last|the previous": -1})

TYPED_PAIR = digits(r"\d\d?")
# Days that no month has are heard too, or "the thirty second" would become the second.
ORDINAL_DAY = either(ordinals(range(1, 32)), rare(ordinals(range(32, 40))), TYPED_ORDINAL)
DAY = either(ORDINAL_DAY, cardinals(range(1, 32)), rare(cardinals(range(32, 40))), TYPED_PAIR)
SPOKEN_PAIR = cardinals(range(1, 32)) | pairs(range(1, 10))

SHORT_YEAR = pairs(range(100)) | digits(r"\d\d")
_CENTURY = table({"nineteen": 1900, "twenty": 2000})
_THOUSANDS = table({"two thousand": 2000, "nineteen hundred|one thousand nine hundred": 1900})
LONG_YEAR = either(
    loose(read(total, _CENTURY, pairs(range(60)))),  # It may as well be a time of day.
    read(total, _CENTURY, pairs(range(60, 100))),
    rare(read(total, table({"eighteen": 1800}), pairs(range(100)))),
    read(total, _THOUSANDS, maybe("and|", cardinals(range(1, 100)))),
    digits(r"(1[5-9]|2[01])\d\d"),
)
