"""Applies a command's defaults, conditions and checks to the slots that it has so far."""

from collections.abc import Callable
from dataclasses import replace
from datetime import datetime

from dialog.flow.host import Host
from dialog.flow.pending import Pending
from dialog.flow.state import State
from dialog.model.datapool import Datapool, undone_on_error
from dialog.model.defaults import defaults_of, scope_of
from dialog.model.formulas.conditions import all_true, formulas_in_condition
from dialog.model.formulas.expressions import item_of
from dialog.model.formulas.scope import Scope
from dialog.model.secret import scrubbed
from dialog.model.shapes.slot import CheckShape
from dialog.model.shapes.slot_keys import is_within, places_in
from dialog.model.talk_model import TalkModel
from dialog.understanding.result import FilledSlot
from recognizer.errors import ModelError


class SlotRules:
    def __init__(
        self,
        model: TalkModel,
        datapool: Datapool,
        host: Host,
        state: State,
        clock: Callable[[], datetime],
    ) -> None:
        self._model, self._datapool, self._host = model, datapool, host
        self._state, self._clock = state, clock

    def completed(self, pending: Pending) -> Pending:
        """With its defaults, and excused from the slots that are not required now."""
        command = pending.command
        if not pending.confirmed:  # What the user has agreed to must not change.
            slots = {k: slot for k, slot in pending.slots.items() if k not in pending.defaulted}
            given = {name: slot.value for name, slot in slots.items()}
            found = defaults_of(command, given, self._model, self._datapool, self._clock())
            filled = {k: FilledSlot(v, 1.0) for k, v in found.items() if k not in pending.reopened}
            pending = replace(pending, slots=slots | filled, defaulted=tuple(filled))
        excused = (
            key
            for key, slot in places_in(pending.slots, command.shape.slots)
            if slot.required_when
            and not all_true(slot.required_when, pending.scope(self._datapool, key))
        )
        return replace(pending, excused=tuple(excused))

    def checked(self, pending: Pending) -> tuple[Pending, str | None]:
        """The first value that fails is dropped, to be asked for again. Also give the message."""
        if pending.question in ("either", "pick", "doubt", "correct") or pending.choices:
            return pending, None
        refusals = self._state.refusals
        for name, slot in pending.command.shape.slots.items():
            if not slot.checks or not pending.has(name) or name in pending.reopened:
                continue
            scope = pending.scope(self._datapool)
            if not all(_is_ready(check, pending, scope) for check in slot.checks):
                continue
            for check in slot.checks:
                if (message := self._objection(check, pending, name)) is not None:
                    refusals[name] = refusals.get(name, 0) + 1
                    slots = {
                        key: value
                        for key, value in pending.slots.items()
                        if not is_within(key, name)
                    }
                    reopened = (name, *pending.reopened)
                    return replace(
                        pending, slots=slots, reopened=reopened, confirmed=False
                    ), message
            refusals.pop(name, None)
            pending = replace(pending, vouched=tuple({*pending.vouched, name}))
        return pending, None

    def _objection(self, check: CheckShape, pending: Pending, slot: str) -> str | None:
        values = pending.values
        scope = scope_of(pending.command, values, self._datapool)
        answer: object = all_true(check.that, scope)
        if answer and check.action and slot not in pending.vouched:
            with undone_on_error(self._datapool):
                answer = self._host.call(check.action, values, check.timeout)
        if answer is None or answer is True:
            return None
        if not isinstance(answer, bool | str):
            raise ModelError(f"{check.action!r} must return True, False, None or a message")
        if isinstance(answer, str) and answer:
            return scrubbed(answer, values.values())
        return self._state.voice.say(check.message, scope) or self._model.messages.invalid


def _is_ready(check: CheckShape, pending: Pending, scope: Scope) -> bool:
    """A check against another slot waits while that is still to be asked for."""
    trees = (tree for that in check.that for tree in formulas_in_condition(that, scope))
    named = {item_of(name) for tree in trees for name in tree.names}
    return named.isdisjoint(pending.to_ask)
