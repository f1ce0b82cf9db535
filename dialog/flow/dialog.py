"""One conversation's state, together with the machinery that changes it."""

from dataclasses import dataclass

from dialog.flow.effects.slot_rules import SlotRules
from dialog.flow.effects.talk_machine import TalkMachine
from dialog.flow.state.context import Context
from dialog.flow.state.question import Question
from dialog.flow.state.stack import Stack
from dialog.listening.listen import talk_expectations
from dialog.model.talk_model import Expectation
from dialog.understanding.replies.labels import QuestionKind
from dialog.understanding.replies.short_replies import built_in_reply, undo_reply


@dataclass
class Dialog(Context):
    """The functions in `patterns` and `responses` work on one of these."""

    stack: Stack
    talks: TalkMachine
    rules: SlotRules
    host_acts: bool = False
    """Whether actions do the work, so that nobody needs to read commands off the turns."""
    reads_following: bool = False
    """Whether the program acts on each of a turn's `following` commands."""

    @property
    def talk(self) -> str:
        """The name of the talk that the conversation is in."""
        return self.talks.talk.name

    def commands(self) -> list[Expectation]:
        """Return the commands that this talk listens for now."""
        return talk_expectations(self.model, self.talk, self.datapool)

    def expectations(self) -> list[Expectation]:
        """Return all that may be said now. Of two that fit equally well, the first wins."""
        top, built_in = self.stack.top, self.model.built_in
        if self.talks.talk.shape.final:
            return []
        if not isinstance(top, Question):
            built_in = [undo_reply(self.model.language)] * self.model.has_undo + built_in
            return self.commands() + built_in + (top.expectations(self.model) if top else [])
        # "Call Bob" may well be the message that is being dictated.
        is_dictation = top.kind is QuestionKind.TEXT
        # It is listened for by its sounds, since a free transcript easily loses so short a phrase.
        waiting = (
            []
            if "wait" in self.model.shape.commands
            else [built_in_reply("wait", self.model.language)]
        )
        commands = [] if is_dictation else self.commands()
        return top.expectations(self.model) + commands + built_in + waiting

    def question(self) -> str:
        """Return the open question in words, or else the talk's prompt."""
        question = self.stack.question
        return question.wording(self) if question else self.talk_text("prompt")

    def talk_text(self, key: str) -> str:
        """Return the `prompt` or `help` of this talk, or of the nearest around it that has one."""
        return self.memory.voice.say(self.talks.talk.inherited(key), self.datapool)
