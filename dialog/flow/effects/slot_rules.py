"""Applies a command's defaults, conditions and checks to the slots that it has so far."""

from collections.abc import Callable
from dataclasses import replace
from datetime import datetime

from dialog.flow.effects.host import Host
from dialog.flow.effects.offered_lists import (
    entries_on_offer,
    slot_that_narrows,
    with_lists_fetched,
)
from dialog.flow.state.context import Context
from dialog.flow.state.form import Form
from dialog.model.bounds import bounds_of
from dialog.model.datapool import undone_on_error
from dialog.model.defaults import defaults_of, scope_of
from dialog.model.formulas.conditions import all_true, formulas_in_condition
from dialog.model.formulas.expressions import fill, item_of
from dialog.model.formulas.scope import LayeredScope, Scope
from dialog.model.secret import scrubbed
from dialog.model.shapes.slot import CheckShape
from dialog.model.shapes.slot_keys import is_within, places_in
from dialog.understanding.acts import FilledSlot
from recognizer.errors import ModelError


class SlotRules:
    """The author's rules for slots. Checks may call the host."""

    def __init__(self, context: Context, host: Host, clock: Callable[[], datetime]) -> None:
        self._model, self._datapool, self._memory = context.model, context.datapool, context.memory
        self._host, self._clock = host, clock

    def completed(self, form: Form) -> Form:
        """Return the form with its defaults, and excused from the slots not required now."""
        command = form.command
        if not form.is_confirmed:  # What the user has agreed to must not change.
            given = {name: slot.value for name, slot in form.said_slots.items()}
            found = defaults_of(command, given, self._model, self._datapool, self._clock())
            filled = {k: FilledSlot(v, 1.0) for k, v in found.items() if k not in form.reopened}
            form = replace(form, slots=form.said_slots | filled, defaulted=tuple(filled))
        excused = (
            key
            for key, slot in places_in(form.slots, command.shape.slots)
            if slot.required_when
            and not all_true(slot.required_when, form.scope(self._datapool, key))
        )
        return replace(form, excused=tuple(excused))

    def checked(self, form: Form) -> tuple[Form, str | None]:
        """Return the form without the first value that fails a check, and that check's message."""
        refusals = self._memory.refusals
        for name, slot in form.command.shape.slots.items():
            if name not in form.reopened and (complaint := self._out_of_bounds(form, name)):
                return self._without(form, name), complaint
            if not slot.checks or not form.has(name) or name in form.reopened:
                continue
            scope = form.scope(self._datapool)
            if not all(_is_ready(check, form, scope) for check in slot.checks):
                continue
            for check in slot.checks:
                if (message := self._objection(check, form, name)) is not None:
                    return self._without(form, name), message
            refusals.pop(name, None)
            form = replace(form, vouched=tuple({*form.vouched, name}))
        return self._with_something_to_offer(form)

    def _with_something_to_offer(self, form: Form) -> tuple[Form, str | None]:
        """Return the form without a value that leaves the next slot nothing to offer."""
        messages, picked = self._model.messages, form.slots
        form = with_lists_fetched(form, self._host, self._datapool)
        name = next(iter(form.to_ask), "")
        if name not in form.command.shape.slots or not form.command.slot(name).offer:
            return form, None
        if next(entries_on_offer(form, name, self._datapool), None) is not None:
            is_gone = name in picked and name not in form.slots
            return form, self._said(
                messages.gone, heard=form.command.language.say(picked[name].value)
            ) if is_gone else None
        if not (culprit := slot_that_narrows(form, name)):
            self._memory.refusals[name] = self._model.settings.max_failures
            return form, messages.nothing_to_offer
        if form.command.slot(culprit).ask and not form.command.slot(culprit).required_when:
            return replace(self._without(form, culprit), vouched=()), messages.nothing_fits
        others = {key: one for key, one in form.slots.items() if key != culprit}
        form, further = self._with_something_to_offer(replace(form, slots=others, vouched=()))
        return form, further or messages.nothing_fits

    def _without(self, form: Form, name: str) -> Form:
        """Count a refusal, and return the form with that slot to be asked for again."""
        self._memory.refusals[name] = self._memory.refusals.get(name, 0) + 1
        kept = {key: one for key, one in form.slots.items() if not is_within(key, name)}
        return replace(form, slots=kept, is_confirmed=False).reopening(name)

    def _out_of_bounds(self, form: Form, name: str) -> str:
        """Return a message if the value is past a limit, as when its range gets a new start."""
        command = form.command
        if name not in form.slots:
            return ""
        value, scope = form.slots[name].value, form.scope(self._datapool)
        if (bounds := bounds_of(command, name, value, scope, self._clock())).allow(value):
            return ""
        heard, allowed = bounds.refusal_of(value, str(command.slot(name).type), command.language)
        return self._said(self._model.messages.out_of_range, heard=heard, range=allowed)

    def _said(self, message: str, **parts: str) -> str:
        return fill(message, LayeredScope(self._model.language, parts))

    def _objection(self, check: CheckShape, form: Form, slot: str) -> str | None:
        values = form.values
        scope = scope_of(form.command, values, self._datapool)
        answer: object = all_true(check.that, scope)
        if answer and check.action and slot not in form.vouched:
            with undone_on_error(self._datapool):
                answer = self._host.call(check.action, values, check.timeout)
        if answer is None or answer is True:
            return None
        if not isinstance(answer, bool | str):
            raise ModelError(f"{check.action!r} must return True, False, None or a message")
        if isinstance(answer, str) and answer:
            return scrubbed(answer, values.values())
        return self._memory.voice.say(check.message, scope) or self._model.messages.invalid


def _is_ready(check: CheckShape, form: Form, scope: Scope) -> bool:
    """Whether the check can run. One against another slot waits until that has been given."""
    trees = (tree for that in check.that for tree in formulas_in_condition(that, scope))
    named = {item_of(name) for tree in trees for name in tree.names}
    return named.isdisjoint(form.to_ask)
