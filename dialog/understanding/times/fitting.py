"""Fits the dates and times of an act to their limits, and to the other end of their range."""

from dataclasses import replace
from datetime import datetime, time
from typing import Any

from dialog.model.bounds import Bounds, bounds_of, own_bounds
from dialog.model.datapool import Datapool
from dialog.model.defaults import scope_of
from dialog.model.formulas.limits import FormulaError
from dialog.model.formulas.scope import Scope
from dialog.model.ranges import range_starts, runs_overnight
from dialog.model.shapes.slot_keys import nested
from dialog.understanding.acts import Act, CommandAct, FilledSlot
from dialog.understanding.doubts import Doubt, Guess, Misfit, OutOfRange
from dialog.understanding.replies.open_question import OpenQuestion
from dialog.understanding.times.rereading import SaidTime


def with_times_fitted(
    act: Act, question: OpenQuestion | None, datapool: Datapool, now: datetime
) -> Act:
    """Return the act with the readings that fit. A value that has none is refused."""
    if not isinstance(act, CommandAct) or act.has(Misfit):
        return act
    try:
        return _fitted(act, question, datapool, now)
    except FormulaError:  # The form's checks meet the same limit, and report it.
        return act


def _fitted(
    act: CommandAct, question: OpenQuestion | None, datapool: Datapool, now: datetime
) -> Act:
    command, slots = act.command, dict(act.slots)
    is_same_form = question and question.command and question.command.shape is command.shape
    held = question.slots if question and is_same_form else {}
    ranges, doubts = range_starts(command), list[Doubt]()
    if not ranges and not any(slot.words for slot in slots.values()):
        return act

    def scope() -> Scope:
        values = {key: slot.value for key, slot in {**held, **slots}.items()}
        return scope_of(command, nested(values, command.shape.slots), datapool)

    def said(key: str) -> SaidTime:
        return SaidTime(slots.get(key) or held[key], command.slot(key), command.language, now)

    for key in [key for key, slot in slots.items() if slot.words and key not in ranges]:
        if key in held:
            slots[key] = _near(said(key), held[key].value)
        slots[key] = _within(said(key), own_bounds(command.slot(key), scope(), now))
    for end, start in ranges.items():
        if end in slots and slots[end].words and (start in slots or start in held):
            first, last, is_sure = _read_together(said(start), said(end), start in slots)
            if start in slots or first.value != held[start].value:
                slots[start] = first
            slots[end] = last
            doubts += [] if is_sure else [Guess()]
    for key in [key for key, slot in slots.items() if slot.words or key in ranges]:
        bounds = bounds_of(command, key, slots[key].value, scope(), now)
        if not bounds.allow(slots[key].value) and slots[key].words:
            slots[key] = _within(said(key), bounds)
        if not bounds.allow(value := slots[key].value):
            refusal = bounds.refusal_of(value, str(command.slot(key).type), command.language)
            doubts.append(OutOfRange(key, refusal))
            del slots[key]
    return replace(act, slots=slots).doubted(*doubts)


def _near(said: SaidTime, earlier: Any) -> FilledSlot:
    """Return a bare hour in the half of the day that it corrects: "6:30" after "7 pm" is 18:30."""
    if not isinstance(earlier, time) or said.slot.choices:
        return said.slot
    nearest = min(said.readings, key=lambda clock: abs(clock.hour - earlier.hour))
    return replace(said.slot, value=nearest)


def _within(said: SaidTime, bounds: Bounds) -> FilledSlot:
    """Return the readings that the limits allow: "five" is 17:00 where the day begins at nine."""
    slot = said.slot
    if bounds == Bounds() or not (allowed := [*filter(bounds.allow, said.readings)]):
        return slot
    choices = tuple(value for value in slot.choices if value in allowed)
    return replace(slot, value=allowed[0], choices=choices if len(choices) > 1 else ())


def _read_together(
    start: SaidTime, end: SaidTime, is_one_utterance: bool
) -> tuple[FilledSlot, FilledSlot, bool]:
    """Return both ends, and whether no other reading is as likely."""
    starts = start.as_start_before(end) if is_one_utterance else start.readings
    pairs = [(first, last) for first in starts for last in end.as_end_after(first)]
    rising = [pair for pair in pairs if pair[0] < pair[1]]
    rising = rising or [pair for pair in pairs if pair[0] == pair[1] or runs_overnight(*pair)]
    if not rising:
        return start.slot, end.slot, True
    # In "between 7 and 8 pm", the end tells the half of the day for both.
    end_decides = len(end.readings) == 1 and len({last for _, last in rising}) == 1
    is_of_day = start.shape.type != "date"
    first, last = max(rising) if end_decides and is_of_day else rising[0]
    is_open = len(rising) > 1 and start.shape.type != "time" and not (end_decides and is_of_day)
    is_sure = not (is_open or runs_overnight(first, last))
    return (
        replace(start.slot, value=first, choices=()),
        replace(end.slot, value=last, choices=()),
        is_sure,
    )
