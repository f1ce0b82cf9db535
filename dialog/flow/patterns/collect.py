"""Collect: asks for the next slot that has no value."""

from dialog.flow.state.context import Context
from dialog.flow.state.form import Form
from dialog.flow.state.question import Question
from dialog.model.talk_model import Expectation, TalkModel
from dialog.understanding.replies.slot_names import slot_label


class Collect(Question):
    """Such as "Where to?"."""

    name = "collect"
    allows_checks = True

    @classmethod
    def is_due(cls, form: Form) -> bool:
        return bool(form.to_ask)

    @property
    def asked(self) -> str:
        return self.form.to_ask[0]

    def wording(self, context: Context) -> str:
        scope = self.form.scope(context.datapool, self.asked)
        own = context.memory.voice.say(self.form.command.slot(self.asked).ask, scope)
        return own or context.fill(
            context.messages.ask, slot=slot_label(self.form.command, self.asked)
        )

    def expectations(self, model: TalkModel) -> list[Expectation]:
        return self.value_answers(model)
