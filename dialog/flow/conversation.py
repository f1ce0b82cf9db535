"""The interpreter: each utterance, key press or event moves the conversation on."""

from collections import ChainMap
from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from datetime import datetime
from typing import Any

from dialog.files.text_files import did_you_mean
from dialog.flow import saving
from dialog.flow.digit_groups import opening_group, with_earlier_groups
from dialog.flow.host import Action, Host
from dialog.flow.item_edits import NoSuchItemError
from dialog.flow.keypad import understand_keys
from dialog.flow.moves import Moves
from dialog.flow.progress import Progress
from dialog.flow.prompter import Prompter
from dialog.flow.questions import joined
from dialog.flow.recovery import Recovery
from dialog.flow.slot_rules import SlotRules
from dialog.flow.spelling import Speller
from dialog.flow.state import Agenda, State
from dialog.flow.talk_machine import TalkMachine
from dialog.flow.turn import Turn, turn_of
from dialog.listening.listen import Utterance, talk_expectations, understand
from dialog.model.formulas.limits import FormulaError
from dialog.model.talk_model import Expectation, TalkModel
from dialog.understanding.replies.slot_names import slot_namings
from dialog.understanding.result import Understanding
from dialog.understanding.secrets.concealment import concealed, may_be_a_late_secret
from dialog.values.clock import TIME_OF_TURN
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
        self.reads_following = False
        """Whether the caller acts on each of a turn's `following` commands."""
        self.model, self.datapool = model, model.new_datapool()
        self._clock, self.turns = clock, 0
        talk, state = (None, State()) if saved is None else saving.read(saved, model, self.datapool)
        host = Host(actions or {}, self.datapool, model.settings.action_timeout)
        self._state, self._talks = state, TalkMachine(model, self.datapool, host, state)
        rules = SlotRules(model, self.datapool, host, state, clock)
        self._prompter = Prompter(model, self.datapool, state, self._talks)
        self._speller = Speller(model, self.datapool)
        self._moves = Moves(model, self.datapool, state, self._talks, rules, self._prompter)
        helpers = rules, self._moves, self._prompter
        self._progress = Progress(model, state, *helpers, host_acts)
        self._recovery = Recovery(
            model, state, self._talks, *helpers, self._progress, self._speller, self.expectations
        )
        if talk is None:
            state.prompt = state.last_answer = joined(*self._talks.enter(model.initial).prompts)
        else:
            self._talks.place(talk)
            if self._agenda.pending and not state.prompt:
                state.prompt = state.last_answer = self._prompter.question()
            state.secret_is_due |= self.asks_secret

    @property
    def talk(self) -> str:
        return self._talks.talk.name

    @property
    def prompt(self) -> str:
        return self._state.prompt

    @property
    def finished(self) -> bool:
        return not self._agenda.pending and not self.model.commands_in(self.talk)

    @property
    def asks_secret(self) -> bool:
        return bool(self._agenda.pending and self._agenda.pending.asks_secret)

    @property
    def state(self) -> State:
        """For reading only."""
        return self._state

    @property
    def _agenda(self) -> Agenda:
        return self._state.agenda

    def expectations(self) -> list[Expectation]:
        pending, declined = self._agenda.pending, self._agenda.declined
        own = talk_expectations(self.model, self.talk, self.datapool)
        if pending is None:
            return own + self.model.built_in + (slot_namings(declined.command) if declined else [])
        # "Call Alisa" may well be the message that is being dictated.
        own = [] if pending.takes_dictation else own
        return pending.expectations(self.model) + own + self.model.built_in

    def preview(self, utterance: Utterance) -> Understanding:
        """It changes nothing. `take` accepts it for as long as nothing else has."""
        pending = self._agenda.pending
        is_spelling = pending and pending.spelling and pending.asked
        spelt = self._speller.understand(utterance, pending) if pending and is_spelling else None
        return with_earlier_groups(
            spelt or self._understand(utterance, self.expectations()), pending
        )

    def take(self, said: Utterance | Understanding) -> Turn:
        understood = said if isinstance(said, Understanding) else self.preview(said)
        if group := opening_group(understood, self._agenda.pending):
            hidden = self._concealed(understood)
            if meant := hidden.meant:
                return self._turn(lambda: self._recovery.on_group(group, meant), is_answer=True)
        return self._respond(understood)

    def press(self, keys: str) -> Turn:
        pending, expectations = self._agenda.pending, self.expectations()
        return self._respond(
            understand_keys(keys, pending, expectations, self.model, self._understand)
        )

    def raise_event(self, name: str, items: Mapping[str, Any]) -> Turn:
        if name not in (events := self.model.shape.events):
            raise SpidgetError(f"the model has no event {name!r}.{did_you_mean(name, events)}")
        return self._turn(lambda: self._moves.interrupt(name, dict(items)), is_answer=True)

    def save(self) -> str:
        return saving.write(self.model, self.datapool, self.talk, self._state)

    def _understand(
        self, utterance: Utterance, expectations: Sequence[Expectation]
    ) -> Understanding:
        pending = self._agenda.pending
        scope = pending.scope(self.datapool, pending.asked) if pending else None
        # In an answer, "it" is the command that waits.
        recent = {} if pending else dict(ChainMap(*reversed(self._state.recent)))
        now = self._clock()
        return understand(utterance, expectations, self.model, self.datapool, now, scope, recent)

    def _concealed(self, understood: Understanding) -> Understanding:
        expectations, is_asked = self.expectations(), self.asks_secret
        if self._state.secret_is_due and not is_asked:
            expectations += [one.expectation for one in self.model.all_commands() if one.secrets]
            is_asked = may_be_a_late_secret(
                understood, self.model.secret_slots, self.model.language
            )
        return concealed(understood, expectations, self.model.language, is_asked)

    def _respond(self, understood: Understanding) -> Turn:
        is_understood, understood = understood.is_sure, self._concealed(understood)
        if is_understood:
            self._state.secret_is_due = False
        if not (expectation := understood.expectation):
            return self._turn(lambda: self._recovery.on_rejection(understood), is_answer=False)
        return self._turn(
            lambda: self._on_match(expectation, understood), expectation.role != "repeat"
        )

    def _turn(self, step: Callable[[], Turn], is_answer: bool) -> Turn:
        earlier = TIME_OF_TURN.set(self._clock())
        try:
            turn = step()
        except FormulaError as error:  # Nothing may be done on a question that was never put.
            self._agenda.drop_commands()
            turn = self._moves.failed(Turn(), error)
        finally:
            TIME_OF_TURN.reset(earlier)
        self._state.prompt, self.turns = turn.prompt, self.turns + 1
        self._state.secret_is_due |= self.asks_secret
        if is_answer:
            self._state.last_answer = turn.prompt
        return replace(turn, talk=self.talk)

    def _on_match(self, expectation: Expectation, understood: Understanding) -> Turn:
        pending, declined = self._agenda.pending, self._agenda.declined
        try:
            absorbed = expectation.command and self._progress.absorb(
                expectation.command, understood
            )
        except NoSuchItemError:
            heard = understood.n_best
            return self._recovery.on_rejection(
                Understanding(heard, rejection="noMatch", leftover=heard[0].words)
            )
        self._state.failures, self._agenda.declined = 0, None
        if absorbed:
            self._progress.queue(understood.following, self.reads_following)
            return self._progress.advance(absorbed, understood)
        if expectation.role == "slot" and (named := pending or declined):
            return self._progress.advance(
                named.changed(reopened=(expectation.intent,), correcting=False), understood
            )
        if pending and expectation.role == "yes":
            if pending.rivals:  # It does not say which, so the first is asked about alone.
                return self._progress.advance(replace(pending, rivals=()), understood)
            confirmed = pending.question == "confirm"
            return self._progress.advance(
                replace(pending, doubt=None, confirmed=confirmed), understood
            )
        if pending and expectation.role == "pick":
            return self._progress.advance(pending.picked(int(expectation.intent)), understood)
        if pending and expectation.role == "no":
            return self._recovery.on_no(pending, understood)
        turn = replace(turn_of(understood), complete=True)
        if expectation.role == "repeat":
            return replace(turn, prompt=self._state.last_answer)
        if expectation.role == "help":
            prompts = self._prompter.help(self.expectations()), self._prompter.question()
            return replace(turn, prompt=joined(*prompts))
        return (
            self._recovery.go_back(turn) if expectation.role == "back" else self._moves.cancel(turn)
        )
