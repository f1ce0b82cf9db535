"""The limits of a slot that are worked out at each turn: of dates and times, and of ranges."""

from datetime import date, datetime, time
from typing import Any, NamedTuple

from dialog.languages.language import Language
from dialog.model.formulas.expressions import CLOCK_NAMES, value_of
from dialog.model.formulas.limits import FormulaError
from dialog.model.formulas.scope import LayeredScope, Scope
from dialog.model.ranges import range_starts, runs_overnight
from dialog.model.shapes.slot import CALENDAR_TYPES, SlotShape
from dialog.model.talk_model import Command
from dialog.slots.source import read_whole
from dialog.slots.typed_slot import typed_slot
from dialog.values.calendar import Looks
from dialog.values.mentions import Refusal
from dialog.values.money import Money
from dialog.values.periods import END_OF_DAY


class Bounds(NamedTuple):
    """The lowest and the highest value that a slot allows now. None is no limit."""

    low: Any = None
    high: Any = None

    def allow(self, value: Any) -> bool:
        """Whether a value lies within them."""
        size = _size_of(value)
        is_too_low = self.low is not None and size < _size_of(self.low)
        return not is_too_low and (self.high is None or size <= _size_of(self.high))

    def refusal_of(self, value: Any, kind: str, language: Language) -> Refusal:
        """Return the value and these limits in words."""
        words = language.prompt_words
        wording = words.at_most if self.low is None else words.within
        allowed = (words.at_least if self.high is None else wording).format(
            kind=language.replies.type_names.get(kind, kind),
            low=language.say(self.low),
            high=language.say(self.high),
        )
        return Refusal(language.say(value), allowed)


def _size_of(value: Any) -> Any:
    return value.amount if isinstance(value, Money) else value


def looks_of(slot: SlotShape) -> Looks:
    """Return the slot's `looks`. One that allows nothing after today looks back by itself."""
    ends_today = slot.type != "time" and str(slot.highest).strip("{}") in CLOCK_NAMES
    return slot.looks or ("back" if ends_today else None)


def own_bounds(slot: SlotShape, scope: Scope, now: datetime) -> Bounds:
    """Return a slot's `min` and `max`, if it is a date or a time. Raises FormulaError."""
    if slot.type not in CALENDAR_TYPES:
        return Bounds()
    limits = (slot.lowest, time.min), (slot.highest, END_OF_DAY)
    return Bounds(*(_limit(str(text or ""), slot, edge, scope, now) for text, edge in limits))


def bounds_of(command: Command, key: str, value: Any, scope: Scope, now: datetime) -> Bounds:
    """Return the limits for a value: the slot's own, and the start of the range that it ends."""
    bounds = own_bounds(command.slot(key), scope, now)
    start = scope.get(range_starts(command).get(key, ""))
    if start is None or runs_overnight(start, value) or not Bounds(bounds.low).allow(start):
        return bounds
    return bounds._replace(low=start)


def _limit(text: str, slot: SlotShape, edge: time, scope: Scope, now: datetime) -> Any:
    """Return a limit in the slot's own type. A day counts from or to its `edge`."""
    limit = _read(text, slot, scope.language, now) if "{" not in text else None
    if limit is None and text:
        limit = value_of(text if "{" in text else f"{{{text}}}", scope)
        if isinstance(limit, str) and (limit := _read(limit, slot, scope.language, now)) is None:
            raise FormulaError(f"the limit {text!r} is no {slot.type}")
    if isinstance(limit, datetime):
        return {"date": limit.date(), "time": limit.time()}.get(str(slot.type), limit)
    if isinstance(limit, date) and slot.type != "time":
        return datetime.combine(limit, edge, now.tzinfo) if slot.type == "dateTime" else limit
    if limit is None or (isinstance(limit, time) and slot.type == "time"):
        return limit
    raise FormulaError(f"the limit {text!r} is no {slot.type}")


def _read(text: str, slot: SlotShape, language: Language, now: datetime) -> Any:
    kinds = ["time"] if slot.type == "time" else ["dateTime", "date"]
    known = (kind for kind in kinds if kind in language.value_grammars)
    options = {"day_first": slot.day_first} if slot.type != "time" else {}
    values = (read_whole(typed_slot(language, kind, **options), text, now) for kind in known)
    return next((value for value in values if value is not None), None)


def check_written_bounds(slot: SlotShape, language: Language) -> None:
    """Raise ValueError for a `min` or `max` that can never work. Formulas are checked elsewhere."""
    texts = [text for text in (slot.lowest, slot.highest) if isinstance(text, str)]
    if any("{" in text for text in texts):
        return
    try:
        low, high = own_bounds(slot, LayeredScope(language), datetime.now())
    except FormulaError as error:
        raise ValueError(
            f'{error}. Write a formula in braces, as in "{{today + 30 days}}"'
        ) from None
    if sum(limit is not None for limit in (low, high)) < len(texts):
        raise ValueError(f"a limit is no {slot.type}. Write the name of a slot or item in braces")
    if high is not None and not Bounds(low).allow(high):
        raise ValueError(f"min {slot.lowest} is after max {slot.highest}")
