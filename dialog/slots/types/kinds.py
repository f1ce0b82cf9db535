"""Makes the built-in type that a slot asks for."""

import math
from functools import lru_cache
from random import Random
from string import ascii_uppercase, digits

from dialog.slots.currencies import CURRENCIES
from dialog.slots.types.calendar import Calendar, Looks
from dialog.slots.types.counting import MAX_NUMBER, SCALES
from dialog.slots.types.date_words import MONTHS
from dialog.slots.types.dates import date_pattern
from dialog.slots.types.durations import duration
from dialog.slots.types.patterns import Impossible, table
from dialog.slots.types.quantities import Range, money_slot, number_slot, ordinal_slot
from dialog.slots.types.slot import TypedSlot
from dialog.slots.types.spelling import SpellingSlot
from dialog.slots.types.strings import digit_string, letter_string
from dialog.slots.types.times import SHARED_WITH_A_DATE, date_time_pattern, time_pattern

YES = "yes|yeah|yep|sure|okay|correct|right|that's right|that is right|yes please|please do"
NO = "no|nope|wrong|that's wrong|that is wrong|no thanks|no thank you"

CLAIMABLE = frozenset(
    {"minus", "negative", "dozen", "hundred", "cents", *SCALES}
    | {currency.names[1] for currency in CURRENCIES.values()}
)
"""Words of a number that its command's phrases may have for their own, as in "{n} dozen eggs"."""


@lru_cache(maxsize=256)
def typed_slot(
    kind: str,
    lowest: float | None = None,
    highest: float | None = None,
    decimals: int = 0,
    *,
    day_first: bool = False,
    looks: Looks = None,
    currency: str | None = None,
    claimed: frozenset[str] = frozenset(),
) -> TypedSlot:
    """Raises ValueError if the options do not suit the type."""
    options = {
        "`min` or `max`": (
            (lowest, highest) != (None, None),
            "number ordinal digits spelling money",
        ),
        "`dayFirst`": (day_first, "date dateTime"),
        "`looks`": (looks, "date time dateTime"),
        "`currency`": (currency, "money"),
    }
    for name, (is_given, kinds) in options.items():
        if is_given and kind not in kinds.split():
            raise ValueError(f"the type {kind} takes no {name}")
    if currency and currency not in CURRENCIES:
        raise ValueError(f"the currency {currency!r} is not known. Use {', '.join(CURRENCIES)}")
    limits, calendar = _range(kind, lowest, highest), Calendar(day_first, looks)
    match kind:
        case "number":
            named = (code for code, known in CURRENCIES.items() if known.names[1] in claimed)
            slot = number_slot(limits, decimals, next(named, "USD"), claimed)
        case "ordinal":
            slot = ordinal_slot(limits)
        case "money":
            slot = money_slot(limits, currency)
        case "digits" | "spelling":
            slot = _string_slot(kind, limits)
        case "yesNo":
            answers = table({YES: True, NO: False})
            slot = TypedSlot(answers, "yes or no", lambda chance: chance.choice(["yes", "no"]))
        case "date":
            slot = TypedSlot(date_pattern(calendar), "a day of the calendar", _some_date)
        case "time":
            pattern = time_pattern(calendar)
            slot = TypedSlot(pattern, "a time of day", _some_time, shared=SHARED_WITH_A_DATE)
        case "dateTime":
            slot = TypedSlot(
                date_time_pattern(calendar),
                "a day of the calendar together with a time",
                lambda chance: f"{_some_date(chance)} at {_some_time(chance)}",
            )
        case _:
            slot = TypedSlot(duration(), "a length of time", _some_duration)
    more = filter(None, ["dayFirst" * day_first, looks, currency, *sorted(claimed)])
    slot.key = f"<{' '.join(map(str, [kind, lowest, highest, decimals, *more]))}>"
    return slot


def _range(kind: str, lowest: float | None, highest: float | None) -> Range:
    if kind in ("number", "ordinal") and highest is None:
        raise ValueError("the range has no upper end. Add `max:`")
    low, high = lowest or 0, math.inf if highest is None else highest
    if low > high:
        raise ValueError(f"min {low:g} is above max {high:g}")
    if max(abs(low), abs(highest or 0)) > MAX_NUMBER:
        raise ValueError(f"numbers reach {MAX_NUMBER:,}. For longer ones use `type: digits`")
    return Range(low, high)


def _string_slot(kind: str, lengths: Range) -> TypedSlot:
    def admit(text: str) -> str:
        if not lengths.low <= len(text) <= lengths.high:
            raise Impossible
        return text

    def example(chance: Random) -> str:
        length = int(min(max(chance.randint(3, 6), lengths.low), lengths.high))
        return " ".join(chance.choices(digits if kind == "digits" else ascii_uppercase, k=length))

    low, high = (f"{end:g}" for end in lengths)
    count = f"at least {low}" if lengths.high == math.inf else f"{low} to {high}"
    count = high if low == high else count if lengths.low else f"at most {high}"
    pattern, unit = (digit_string(), "digits") if kind == "digits" else (letter_string(), "letters")
    slot = TypedSlot if kind == "digits" else SpellingSlot
    return slot(pattern, f"{count} {unit}", example, admit, " ".join)


def _some_date(chance: Random) -> str:
    """With a year, so that it means the same on any day."""
    return f"{chance.choice(MONTHS).title()} {chance.randint(1, 28)}, {chance.randint(2030, 2039)}"


def _some_time(chance: Random) -> str:
    return f"{chance.randint(1, 12)}:{chance.randrange(5, 60, 5):02} {chance.choice(['am', 'pm'])}"


def _some_duration(chance: Random) -> str:
    return f"{chance.randint(2, 59)} {chance.choice(['seconds', 'minutes', 'hours'])}"
