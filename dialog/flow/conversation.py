"""The interpreter: each utterance, key press or event moves the conversation on.

A turn goes one way: understand, conceal, decide, respond. docs/architecture.md follows one.
"""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from datetime import datetime
from typing import Any

from dialog.files.text_files import did_you_mean
from dialog.flow.dialog import Dialog
from dialog.flow.effects.host import Action, Host
from dialog.flow.effects.slot_rules import SlotRules
from dialog.flow.effects.talk_machine import TalkMachine
from dialog.flow.keypad import understand_keys
from dialog.flow.patterns.answers import in_light_of
from dialog.flow.prompts.voice import joined
from dialog.flow.responses.dispatch import respond
from dialog.flow.responses.events import on_event
from dialog.flow.responses.talk_changes import report_failure
from dialog.flow.saving.sessions import read_session, write_session
from dialog.flow.state.context import Context
from dialog.flow.state.memory import Memory
from dialog.flow.state.question import Question
from dialog.flow.state.stack import Stack
from dialog.flow.turn import Turn
from dialog.listening.listen import Utterance, understand
from dialog.model.formulas.limits import FormulaError
from dialog.model.formulas.scope import Scope
from dialog.model.talk_model import Expectation, TalkModel
from dialog.policy.decision import decide
from dialog.understanding.acts import Repeat, Wait
from dialog.understanding.replies.labels import QuestionKind
from dialog.understanding.replies.open_question import LastCommand, OpenQuestion
from dialog.understanding.replies.short_replies import listens_for_yes
from dialog.understanding.result import Understanding
from dialog.understanding.secrets.concealment import concealed, may_be_a_late_secret
from dialog.values.clock import at_time
from recognizer.errors import SpidgetError


class Conversation:
    """One user's dialog. It is not thread-safe, but its datapool is."""

    def __init__(
        self,
        model: TalkModel,
        actions: Mapping[str, Action] | None = None,
        clock: Callable[[], datetime] = datetime.now,
        saved: str | bytes | None = None,
        *,
        host_acts: bool = False,
    ) -> None:
        """With `host_acts`, the actions do the work, and nobody needs to read it off the turns."""
        self.model, self.datapool = model, model.new_datapool()
        self._clock, self.turns = clock, 0
        talk, stack, memory = None, Stack(), Memory()
        if saved is not None:
            talk, stack, memory = read_session(saved, model, self.datapool)
        context = Context(model, self.datapool, memory)
        host = Host(actions or {}, self.datapool, model.settings.action_timeout)
        talks, rules = TalkMachine(context, stack, host), SlotRules(context, host, clock)
        self.dialog = Dialog(model, self.datapool, memory, stack, talks, rules, host_acts)
        if talk is None:
            memory.prompt = memory.last_answer = joined(*talks.enter(model.initial).prompts)
        else:
            talks.place(talk)
            if self.question and not memory.prompt:
                memory.prompt = memory.last_answer = self.dialog.question()
            memory.secret_is_due |= self.asks_secret

    @property
    def talk(self) -> str:
        """The name of the talk that it is in."""
        return self.dialog.talk

    @property
    def prompt(self) -> str:
        """What the dialog said last."""
        return self.dialog.memory.prompt

    @property
    def question(self) -> Question | None:
        """The open question about a command, if there is one."""
        return self.dialog.stack.question

    @property
    def finished(self) -> bool:
        """Whether it has reached a talk in which nothing more can be said."""
        return not self.question and not self.model.commands_in(self.talk)

    @property
    def asks_secret(self) -> bool:
        """Whether the open question is for a secret."""
        return bool(self.question and self.question.asks_secret)

    def expectations(self) -> list[Expectation]:
        """Return all that may be said now."""
        return self.dialog.expectations()

    def scope(self) -> Scope:
        """Return what narrows the lists now: the datapool, and the slots of the open form."""
        question = self.question
        return question.form.scope(self.datapool, question.asked) if question else self.datapool

    def open_question(self) -> OpenQuestion:
        """Return what the dialog waits for. A talk's own prompt may ask for a yes, too."""
        if self.question:
            return self.question.as_open()
        was_asked = self.dialog.memory.last_answer.endswith("?")
        takes_yes = was_asked and listens_for_yes(self.expectations(), self.model.language)
        done = self.dialog.memory.last_done
        last = LastCommand(done.command, done.slots, done.request.utterance) if done else None
        return OpenQuestion(
            QuestionKind.YES_OR_NO if takes_yes else QuestionKind.NOTHING, last=last
        )

    def understand(self, utterance: Utterance) -> Understanding:
        """Return an utterance's acts. It changes nothing until they are given to `take`."""
        question = self.question
        with at_time(self._clock()):
            understood = question.read_in_own_way(utterance, self.dialog) if question else None
            return in_light_of(question, understood or self._read(utterance, self.expectations()))

    def take(self, said: Utterance | Understanding) -> Turn:
        """Move on by one utterance."""
        understood = said if isinstance(said, Understanding) else self.understand(said)
        decision = decide(self._concealed(understood))
        if understood.is_clear:
            self.dialog.memory.secret_is_due = False
        is_new = decision.act is not None and not isinstance(decision.act, Repeat | Wait)
        return self._turn(lambda: respond(self.dialog, decision), is_worth_repeating=is_new)

    def press(self, keys: str) -> Turn:
        """Move on by some keys of a telephone."""
        return self.take(understand_keys(keys, self.dialog, self._read))

    def raise_event(self, name: str, items: Mapping[str, Any]) -> Turn:
        """Move on by an event of the host's, which may set datapool items."""
        if name not in (events := self.model.shape.events):
            raise SpidgetError(f"the model has no event {name!r}.{did_you_mean(name, events)}")
        return self._turn(lambda: on_event(self.dialog, name, items), is_worth_repeating=True)

    def save(self) -> str:
        """Return the conversation as JSON, without its secrets."""
        return write_session(self.dialog)

    def _read(self, utterance: Utterance, expectations: Sequence[Expectation]) -> Understanding:
        # In an answer, "it" is the command that waits.
        recent = {} if self.question else self.dialog.memory.named_last
        now, scope = self._clock(), self.scope()
        question = self.open_question()
        return understand(
            utterance, expectations, self.model, self.datapool, now, scope, recent, question
        )

    def _concealed(self, understood: Understanding) -> Understanding:
        model, expectations, is_asked = self.model, self.expectations(), self.asks_secret
        if self.dialog.memory.secret_is_due and not is_asked:
            expectations += [one.expectation for one in model.all_commands() if one.secrets]
            is_asked = may_be_a_late_secret(understood, model.secret_slots, model.language)
        return concealed(understood, expectations, model.language, is_asked)

    def _turn(self, step: Callable[[], Turn], is_worth_repeating: bool) -> Turn:
        memory = self.dialog.memory
        with at_time(self._clock()):
            try:
                turn = step()
            except FormulaError as error:  # Nothing may be done on a question that was never put.
                self.dialog.stack.clear_this_talk()
                turn = report_failure(self.dialog, Turn(), error)
        memory.prompt, self.turns = turn.prompt, self.turns + 1
        memory.secret_is_due |= self.asks_secret
        if is_worth_repeating:
            memory.last_answer = turn.prompt
        return replace(turn, talk=self.talk)
