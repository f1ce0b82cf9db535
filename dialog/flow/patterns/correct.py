"""Correct: after a "no" to a whole form, asks which part of it is wrong."""

from dialog.flow.state.context import Context
from dialog.flow.state.form import Form
from dialog.flow.state.question import Question
from dialog.model.talk_model import Expectation, TalkModel
from dialog.understanding.acts import NameSlot
from dialog.understanding.replies.short_replies import no_change


class Correct(Question):
    """Such as "What should I change?"."""

    name = "correct"

    def wording(self, context: Context) -> str:
        return context.messages.correct

    def expectations(self, model: TalkModel) -> list[Expectation]:
        return [*no_change(model.language), *self.corrections(model)]


def with_slot_reopened(question: Question, act: NameSlot) -> Form:
    """Return the form such that the slot which was named is asked for next."""
    return question.next_form(reopened=(act.slot,))
