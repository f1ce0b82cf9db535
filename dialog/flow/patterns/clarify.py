"""Clarify: checks back on a command that the policy has doubts about."""

from dataclasses import replace

from dialog.flow.patterns.decline import taken_back
from dialog.flow.patterns.spell import spell_after_wrong_name
from dialog.flow.prompts.describing import describe
from dialog.flow.prompts.voice import joined
from dialog.flow.state.context import Context
from dialog.flow.state.form import Form
from dialog.flow.state.question import Question, Step
from dialog.model.talk_model import Expectation, TalkModel
from dialog.understanding.acts import Act, Yes
from dialog.understanding.replies.short_replies import no_reply, yes_reply


class Clarify(Question):
    """Such as "Did you say: call Bob?" or "Did you mean: call Bob?"."""

    name = "clarify"
    needs_confirmation = True

    @classmethod
    def is_due(cls, form: Form) -> bool:
        if not form.check_back or form.reopened:
            return False
        awaits_confirm = form.command.shape.confirm and not form.is_confirmed
        return form.check_back.needs_own_question(bool(awaits_confirm))

    @property
    def _heard(self) -> str:
        return self.form.check_back.heard if self.form.check_back else ""

    def wording(self, context: Context) -> str:
        form, messages = self.form, context.messages
        if self._heard and not form.request.is_further:
            return context.fill(messages.confirm, heard=self._heard.rstrip(".?!"))
        message = messages.further if form.request.is_further else messages.meant
        question = context.fill(message, heard=describe(form.command, form.values))
        return joined(leftover_warning(form, context), question)

    def expectations(self, model: TalkModel) -> list[Expectation]:
        return [yes_reply(model.language), no_reply(model.language), *self.corrections(model)]

    def answer(self, act: Act, context: Context) -> Step:
        if isinstance(act, Yes):
            return replace(self.form, check_back=None)
        spelling = spell_after_wrong_name(self.form, context) if self._heard else None
        return spelling or taken_back(self)


def leftover_warning(form: Form, context: Context) -> str:
    """Return a sentence that names the words which the command would leave out, if any."""
    leftover = " ".join(form.check_back.leftover) if form.check_back else ""
    return context.fill(context.messages.leftover, heard=leftover) if leftover else ""
