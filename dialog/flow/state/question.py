"""A frame that waits for the user's answer about a form."""

from abc import ABC, abstractmethod
from dataclasses import dataclass, replace
from typing import Any, ClassVar, TypeAlias

from dialog.flow.state.context import Context
from dialog.flow.state.form import Form
from dialog.flow.state.frame import Frame
from dialog.listening.listen import Utterance
from dialog.model.talk_model import Expectation, TalkModel
from dialog.understanding.acts import Act
from dialog.understanding.choices.options import OpenOffer
from dialog.understanding.replies.item_answers import item_answers
from dialog.understanding.replies.labels import QuestionKind
from dialog.understanding.replies.open_question import OpenQuestion
from dialog.understanding.replies.slot_answers import slot_answers
from dialog.understanding.replies.slot_names import slot_namings
from dialog.understanding.result import Understanding

_STEPS_BACK = 8
"""No more are kept, so that endless corrections take no more memory."""

Step: TypeAlias = Form | Frame
"""What comes of an answer: the form, to go on with whatever it needs next, or a certain frame."""


@dataclass(frozen=True)
class Question(Frame, ABC):
    """On top of the stack, it is the open question."""

    form: Form

    needs_confirmation: ClassVar[bool] = False
    """Whether it asks for a yes or a choice. Turns tell programs so."""
    doubts_its_form: ClassVar[bool] = False
    """Whether its form is a guess, which an answer about something else does not make sure."""
    allows_checks: ClassVar[bool] = False
    """Whether the form's values are settled enough for the author's checks to run."""

    @classmethod
    def is_due(cls, form: Form) -> bool:
        """Whether this question can be put about the form."""
        return True

    @abstractmethod
    def wording(self, context: Context) -> str:
        """Return the question as it is said."""

    @abstractmethod
    def expectations(self, model: TalkModel) -> list[Expectation]:
        """Return what may be said in answer. Of two that fit equally well, the first wins."""

    @property
    def asked(self) -> str | None:
        """The key of the slot whose value it asks for."""
        return None

    @property
    def kind(self) -> QuestionKind:
        """What it asks for."""
        if self.choices():
            return QuestionKind.CHOICE
        if self.needs_confirmation:
            return QuestionKind.YES_OR_NO
        by_type = {"dictation": QuestionKind.TEXT, "yesNo": QuestionKind.YES_OR_NO}
        slot_type = self.form.command.slot(self.asked).type if self.asked else None
        return by_type.get(str(slot_type), QuestionKind.VALUE)

    def as_open(self) -> OpenQuestion:
        """Return what understanding needs to know of it."""
        form = self.form
        return OpenQuestion(
            self.kind, form.command, self.asked, form.slots, frozenset(form.latest), self.offer()
        )

    @property
    def asks_secret(self) -> bool:
        """Whether it asks for the value of a secret slot."""
        return self.asked in self.form.command.secrets

    def choices(self) -> list[str]:
        """Return the choices that it offers, in words."""
        return []

    def offer(self) -> OpenOffer | None:
        """Return what the user can choose from in their own words."""
        choices = self.choices()
        return OpenOffer.of_all(choices) if choices else None

    def remark_on(self, act: Act, context: Context) -> str:
        """Return what to say of a reply before the next question, as when nothing fits it."""
        return ""

    def read_in_own_way(self, utterance: Utterance, context: Context) -> Understanding | None:
        """Return the utterance's acts, or None to leave it to the usual readers."""
        return None

    def answer(self, act: Act, context: Context) -> Step:
        """Return what follows a yes, a no or a choice. It gets only those that it expects."""
        raise NotImplementedError(f"{self.name} expects no {type(act).__name__}")

    def next_form(self, **changes: Any) -> Form:
        """Return the form with some changes, such that "back" leads to this question again."""
        return replace(self.form, before=self._with_history(_STEPS_BACK), **changes)

    def _with_history(self, depth: int) -> "Question":
        before = self.form.before
        earlier = before._with_history(depth - 1) if before and depth else None
        return replace(self, form=replace(self.form, before=earlier))

    def value_answers(self, model: TalkModel) -> list[Expectation]:
        """Return the ways to give or change the form's slots, which most questions allow."""
        command, asked = self.form.command, self.asked
        # A PIN with a digit too many must not become an amount, and be said back.
        answers = [slot_answers(model, command, asked, self.asks_secret)]
        if command.is_nested and not self.asks_secret:
            rows = (name for name, slot in command.shape.slots.items() if slot.repeat)
            asked_row = asked.partition(".")[0] if asked and "." in asked else None
            answers.append(
                item_answers(model, command, frozenset(filter(self.form.has, rows)), asked_row)
            )
        return answers

    def corrections(self, model: TalkModel) -> list[Expectation]:
        """Return the ways to name a slot that is wrong, or to give its right value."""
        return [*slot_namings(self.form.command), *self.value_answers(model)]
