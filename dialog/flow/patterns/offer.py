"""Offer: reads out the values that a slot could have, and lets the user pick one."""

from collections.abc import Sequence

from dialog.flow.patterns.choosing import remark_on_choice
from dialog.flow.patterns.clarify import leftover_warning
from dialog.flow.patterns.decline import taken_back
from dialog.flow.patterns.spell import spell_after_wrong_name
from dialog.flow.patterns.which_command import either_of
from dialog.flow.prompts.describing import describe, numbered
from dialog.flow.prompts.options import told_apart
from dialog.flow.prompts.voice import joined
from dialog.flow.state.context import Context
from dialog.flow.state.form import Form
from dialog.flow.state.question import Question, Step
from dialog.model.shapes.slot_keys import nested
from dialog.model.talk_model import Expectation, TalkModel
from dialog.policy.check_back import when_only_one_is_left
from dialog.understanding.acts import Act, AskAbout, FilledSlot, NarrowOffer, Pick
from dialog.understanding.choices.options import OpenOffer
from dialog.understanding.choices.phrases import choice_expectation
from dialog.understanding.replies.short_replies import picks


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
        return [told_apart(value, values, self.form.command.language) for value in values]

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
        values, language = self._open_slot[1].choices, model.language
        return [
            *picks(len(values), language),
            *self.value_answers(model),
            choice_expectation(values, language),
        ]

    def offer(self) -> OpenOffer:
        key, slot = self._open_slot
        return OpenOffer.of_all(slot.choices, key)

    def remark_on(self, act: Act, context: Context) -> str:
        return remark_on_choice(act, self._open_slot[1].choices, context)

    def answer(self, act: Act, context: Context) -> Step:
        if isinstance(act, AskAbout):
            return self
        if isinstance(act, NarrowOffer) and (act.kept or not act.ruled_out):
            return self._narrowed(act.kept) if act.kept else self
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

    def _narrowed(self, kept: Sequence[int]) -> Form:
        """Return the form with fewer choices. If one is left, it has not been picked yet."""
        form, (key, slot) = self.form, self._open_slot
        left = tuple(slot.choices[place] for place in kept)
        narrowed = FilledSlot(left[0], slot.confidence, left if left[1:] else ())
        check_back = form.check_back if left[1:] else when_only_one_is_left(form.check_back)
        return self.next_form(
            slots={**form.slots, key: narrowed}, check_back=check_back, vouched=()
        )
