"""Offer: reads out the values that a slot could have, and lets the user pick one."""

from collections.abc import Sequence
from typing import Any

from dialog.flow.patterns.clarify import leftover_warning
from dialog.flow.patterns.decline import taken_back
from dialog.flow.patterns.spell import spell_after_wrong_name
from dialog.flow.patterns.which_command import either_of
from dialog.flow.prompts.describing import describe, numbered
from dialog.flow.prompts.voice import joined
from dialog.flow.state.context import Context
from dialog.flow.state.form import Form
from dialog.flow.state.question import Question, Step
from dialog.languages.language import Language
from dialog.model.shapes.slot_keys import nested
from dialog.model.talk_model import Expectation, TalkModel
from dialog.understanding.acts import Act, FilledSlot, Pick
from dialog.understanding.replies.short_replies import picks
from dialog.values.entries import Entry


class Offer(Question):
    """Such as "Which one? 1, Jon Smith; 2, John Smith."."""

    name = "offer"
    needs_confirmation = True

    @classmethod
    def is_due(cls, form: Form) -> bool:
        return form.has_choices and not form.reopened

    @property
    def _open_slot(self) -> tuple[str, FilledSlot]:
        return next((key, slot) for key, slot in self.form.slots.items() if slot.choices)

    def choices(self) -> list[str]:
        values = self._open_slot[1].choices
        return [_told_apart(value, values, self.form.command.language) for value in values]

    def wording(self, context: Context) -> str:
        form, labels = self.form, self.choices()
        if not form.check_back or form.check_back.heard or form.command.shape.confirm:
            return context.fill(context.messages.pick, choices="; ".join(numbered(labels)))
        # The command itself is in doubt, so each choice says all of it.
        key, slots = self._open_slot[0], form.command.shape.slots
        wholes = [
            describe(form.command, nested({**form.by_key, key: one}, slots)) for one in labels
        ]
        return joined(leftover_warning(form, context), either_of(wholes, context))

    def expectations(self, model: TalkModel) -> list[Expectation]:
        return [*picks(len(self._open_slot[1].choices), model.language), *self.value_answers(model)]

    def answer(self, act: Act, context: Context) -> Step:
        if not isinstance(act, Pick):
            return spell_after_wrong_name(self.form, context) or taken_back(self)
        form, (key, slot) = self.form, self._open_slot
        chosen = slot.choices[act.number - 1]

        utterance = form.request.utterance
        utterance = utterance.replace(slot.value, chosen) if isinstance(chosen, str) else utterance
        return self.next_form(
            slots={**form.slots, key: FilledSlot(chosen, 1.0)},
            request=form.request._replace(utterance=utterance),
            check_back=form.check_back if form.command.shape.confirm else None,
            vouched=(),
        )


def _told_apart(value: Any, others: Sequence[Any], language: Language) -> str:
    """Return a value in words. Entries of one name get the first key in which they differ."""
    if not isinstance(value, Entry):
        return language.say(value)
    namesakes = [other for other in others if other == value and other is not value]
    telling = (
        language.say(detail)
        for key, detail in value.details.items()
        if any(other.details.get(key) != detail for other in namesakes)
    )
    return f"{value} ({said})" if (said := next(telling, "")) else str(value)
