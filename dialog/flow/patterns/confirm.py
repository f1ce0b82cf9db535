"""Confirm: puts the author's own closing question."""

from dataclasses import replace

from dialog.flow.patterns.clarify import leftover_warning
from dialog.flow.patterns.correct import Correct
from dialog.flow.patterns.decline import Declined
from dialog.flow.prompts.voice import joined
from dialog.flow.state.context import Context
from dialog.flow.state.form import Form
from dialog.flow.state.question import Question, Step
from dialog.model.talk_model import Expectation, TalkModel
from dialog.understanding.acts import Act, Yes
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
        own = context.memory.voice.say(
            self.form.command.shape.confirm, self.form.scope(context.datapool)
        )
        return joined(leftover_warning(self.form, context), own)

    def expectations(self, model: TalkModel) -> list[Expectation]:
        return [yes_reply(model.language), no_reply(model.language), *self.corrections(model)]

    def answer(self, act: Act, context: Context) -> Step:
        if isinstance(act, Yes):
            return replace(self.form, check_back=None, is_confirmed=True)
        has_form = self.form.command.is_form or self.form.command.is_nested
        return Correct(self.next_form()) if has_form else Declined(self)
