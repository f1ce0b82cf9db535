"""Confirm: puts the author's own closing question."""

from dataclasses import replace

from dialog.flow.patterns.browse import Browse
from dialog.flow.patterns.choosing import remark_on_choice
from dialog.flow.patterns.clarify import leftover_warning
from dialog.flow.patterns.correct import Correct
from dialog.flow.patterns.decline import Declined
from dialog.flow.prompts.describing import describe
from dialog.flow.prompts.voice import joined
from dialog.flow.state.context import Context
from dialog.flow.state.form import Form
from dialog.flow.state.question import Question, Step
from dialog.model.talk_model import Expectation, TalkModel
from dialog.understanding.acts import Act, AskAbout, AskForOthers, NarrowOffer, Yes
from dialog.understanding.choices.options import OpenOffer
from dialog.understanding.replies.short_replies import no_reply, yes_reply


class Confirm(Question):
    """Such as "Shall I book it?"."""

    name = "confirm"
    needs_confirmation = True
    allows_checks = True

    @classmethod
    def is_due(cls, form: Form) -> bool:
        return bool(form.command.shape.confirm) and not form.is_confirmed

    def wording(self, context: Context) -> str:
        form, wordings = self.form, self.form.command.shape.confirm
        own = context.memory.voice.say(wordings, form.scope(context.datapool))
        # A yes to "Shall I go ahead?" would settle no doubt, since that does not say with what.
        needs_reading_back = (
            form.check_back and form.slots and not all("{" in one for one in wordings)
        )
        heard = describe(form.command, form.values) if needs_reading_back else ""
        read_back = context.fill(context.messages.read_back, heard=heard) if heard else ""
        return joined(leftover_warning(form, context), read_back, own)

    def expectations(self, model: TalkModel) -> list[Expectation]:
        return [yes_reply(model.language), no_reply(model.language), *self.corrections(model)]

    @property
    def _earlier_offer(self) -> Browse | None:
        """The offer that was picked from last. The user may still turn to another entry."""
        before = self.form.before
        while isinstance(before, Confirm | Correct):
            before = before.form.before
        return (
            before
            if isinstance(before, Browse) and before.has_only_gained_its_slot(self.form)
            else None
        )

    def offer(self) -> OpenOffer | None:
        if not (earlier := self._earlier_offer):
            return None
        taken = earlier.place_of(self.form.slots[earlier.asked].value)
        return replace(earlier.offer(), focus=taken, is_taken=True)

    def remark_on(self, act: Act, context: Context) -> str:
        earlier = self._earlier_offer
        return remark_on_choice(act, earlier.entries, context) if earlier else ""

    def answer(self, act: Act, context: Context) -> Step:
        if isinstance(act, AskAbout):
            return self.form
        if isinstance(act, NarrowOffer | AskForOthers) and (earlier := self._earlier_offer):
            return earlier.answer(act, context)
        if isinstance(act, Yes):
            return replace(self.form, check_back=None, is_confirmed=True)
        has_form = self.form.command.is_form or self.form.command.is_nested
        return Correct(self.next_form()) if has_form else Declined(self)
