"""Decline: a "no" takes the last answer back, or else drops the command."""

from dataclasses import dataclass

from dialog.flow.state.frame import Frame
from dialog.flow.state.question import Question, Step
from dialog.model.talk_model import Expectation, TalkModel
from dialog.understanding.replies.slot_names import slot_namings


@dataclass(frozen=True)
class Declined(Frame):
    """A command that a "no" has just dropped. Naming one of its slots takes it up again."""

    name = "declined"
    is_fleeting = True
    question: Question

    def expectations(self, model: TalkModel) -> list[Expectation]:
        return slot_namings(self.question.form.command)


def taken_back(question: Question) -> Step:
    """Return the question before the last answer. Without one, the command is dropped."""
    form = question.form
    has_form = form.command.is_form or form.command.is_nested
    return form.before if form.before and has_form else Declined(question)
