"""Moves the dialog between talks, all or nothing, also into an event's talk and back."""

from collections.abc import Callable, Iterable
from dataclasses import replace
from typing import Any

from dialog.files.text_files import log
from dialog.flow.given_values import given_values
from dialog.flow.host import ActionTimeoutError
from dialog.flow.pending import Pending
from dialog.flow.prompter import Prompter
from dialog.flow.questions import describe, joined
from dialog.flow.slot_rules import SlotRules
from dialog.flow.state import Agenda, State
from dialog.flow.talk_machine import Passage, TalkMachine
from dialog.flow.turn import Turn
from dialog.listening.listen import talk_expectations
from dialog.model.datapool import Datapool, undone_on_error
from dialog.model.formulas.expressions import fill
from dialog.model.formulas.scope import LayeredScope
from dialog.model.secret import Secret, scrubbed
from dialog.model.talk_model import TalkModel
from recognizer.errors import SpidgetError


class Moves:
    def __init__(
        self,
        model: TalkModel,
        datapool: Datapool,
        state: State,
        talks: TalkMachine,
        rules: SlotRules,
        prompter: Prompter,
    ) -> None:
        self._model, self._datapool, self._state = model, datapool, state
        self._talks, self._rules, self._prompter = talks, rules, prompter

    @property
    def talk(self) -> str:
        return self._talks.talk.name

    def carry_out(self, turn: Turn, pending: Pending) -> Turn:
        shape = pending.command.shape

        def step() -> Passage:
            if shape.utterance:
                self._datapool[shape.utterance] = pending.utterance
            if shape.n_best_list:
                self._datapool[shape.n_best_list] = list(pending.n_best)
            values = given_values(pending.command, pending.slots)
            passage = self._talks.carry_out(pending.command, values)
            waiting = self._state.agenda.interrupted
            if (
                passage.entered
                and waiting
                and waiting[-1].is_further
                and self._is_active(waiting[-1])
            ):
                return passage._replace(prompts=[*passage.prompts[:-1], ""])  # It has its answer.
            return passage

        return self._move(replace(turn, complete=True), step)

    def next_further(self) -> Pending | None:
        """The utterance's next command, if the talk that the last one led to listens for it."""
        agenda = self._state.agenda
        waiting = agenda.interrupted
        is_next = not agenda.pending and waiting and waiting[-1].is_further
        return waiting.pop() if is_next and self._is_active(waiting[-1]) else None

    def _is_active(self, pending: Pending) -> bool:
        active = talk_expectations(self._model, self._talks.talk.name, self._datapool)
        return pending.command.expectation in active

    def enter(self, turn: Turn, talk: str) -> Turn:
        return self._move(turn, lambda: self._talks.enter(talk))

    def cancel(self, turn: Turn) -> Turn:
        """In an event's talk it cancels the interruption, and otherwise everything."""
        self._state.agenda.drop_commands()
        if self._state.suspended:
            turn = replace(turn, prompt=self._resume())
        else:
            turn = self.enter(turn, self._model.initial)
        return turn if turn.error else _after(self._model.messages.cancelled, turn)

    def give_up(self, turn: Turn) -> Turn:
        state = self._state
        state.failures = 0
        state.agenda.drop_commands()
        if refuge := self._talks.talk.inherited("give_up"):
            return self.enter(turn, refuge)
        question = self._resume() if state.suspended else self._prompter.question()
        return replace(turn, prompt=joined(self._model.messages.give_up, question))

    def interrupt(self, event: str, items: dict[str, Any]) -> Turn:
        state, talk = self._state, self._talks.talk.name
        turn, has_items = Turn(intent=event, complete=True), False
        try:
            with undone_on_error(self._datapool):
                self._datapool.update(items)
                has_items = True
                passage = self._talks.raise_event(event)
        except BaseException as error:
            self._talks.place(talk)
            # A bad item is the caller's mistake, and no failed turn.
            if not has_items or not isinstance(error, Exception):
                raise
            return self.failed(turn, error)
        if passage.resumes:  # Such as a caller who hangs up while it still rings.
            return replace(turn, prompt=joined(*passage.prompts, self._resume()))
        if self._talks.talk.name != talk:
            state.suspended.append((talk, state.agenda))
            state.agenda, state.failures = Agenda(), 0
            return replace(turn, prompt=joined(*passage.prompts))
        # The event's talks, if it has any, have come back already.
        said = passage.prompts[:-1] if passage.entered else passage.prompts
        return replace(turn, prompt=joined(*said, self._prompter.question()))

    def take_up_interrupted(self) -> str:
        """Take up the last interrupted command that can still be given. Return its question."""
        agenda = self._state.agenda
        if agenda.pending or not agenda.interrupted:
            return ""
        agenda.doubt_further()
        notes = []
        while agenda.interrupted and not agenda.pending:
            if self._is_active(last := agenda.interrupted.pop()):
                # Much may have changed meanwhile, but nothing is done without one more answer.
                fresh = self._rules.completed(replace(last, vouched=()))
                agenda.pending = fresh if fresh.question else last
            elif last.is_further:
                heard = describe(last.command, last.values)
                notes.append(
                    fill(
                        self._model.messages.not_now,
                        LayeredScope(self._model.language, {"heard": heard}),
                    )
                )
        return joined(*notes, self._prompter.question() if agenda.pending else "")

    def failed(self, turn: Turn, error: Exception, values: Iterable[Any] = ()) -> Turn:
        """`values` may hold secrets, which the host may have put into its error."""
        secrets = [x for x in (*values, *self._datapool.values()) if isinstance(x, Secret)]
        ours, messages = isinstance(error, SpidgetError), self._model.messages
        cause = scrubbed(str(error) if ours else f"{type(error).__name__}: {error}", secrets)
        trace = None if ours or secrets else error
        log.warning("in the talk %r: %s", self._talks.talk.name, cause, exc_info=trace)
        apology = messages.timed_out if isinstance(error, ActionTimeoutError) else messages.failed
        try:
            question = self.take_up_interrupted() or self._prompter.question()
        except SpidgetError:  # The question itself may be what cannot be worked out.
            question = ""
        return replace(turn, complete=False, error=cause, prompt=joined(apology, question))

    def _attempt(self, turn: Turn, step: Callable[[], Passage]) -> Passage | Turn:
        """Run effects and change the talk. If that fails, put all back and apologise."""
        talk = self._talks.talk.name
        try:
            with undone_on_error(self._datapool):
                return step()
        except BaseException as error:
            self._talks.place(talk)
            if not isinstance(error, Exception):
                raise
            return self.failed(turn, error, turn.slots.values())

    def _move(self, turn: Turn, step: Callable[[], Passage]) -> Turn:
        state, before = self._state, self._talks.talk.name
        passage = self._attempt(turn, step)
        if isinstance(passage, Turn):
            return passage
        prompts, talk = passage.prompts, self._talks.talk.name
        if passage.resumes:
            prompts = [*prompts, self._resume()]
        elif talk != before and state.suspended and talk == state.suspended[-1][0]:
            prompts = [*prompts[:-1], self._resume()]
        elif talk != before:
            state.agenda.visited.append(before)
            if talk == self._model.first_listening_talk():  # The dialog has started over.
                state.suspended.clear()
        return replace(turn, prompt=joined(*prompts))

    def _resume(self) -> str:
        """Return to what the last event interrupted, and give its question."""
        talk, agenda = self._state.suspended.pop()
        self._talks.place(talk)
        self._state.agenda, self._state.failures = agenda, 0
        if agenda.pending:
            agenda.interrupted.append(agenda.pending)
            agenda.pending = None
        return self.take_up_interrupted() or self._prompter.question()


def _after(words: str, turn: Turn) -> Turn:
    return replace(turn, prompt=joined(words, turn.prompt))
