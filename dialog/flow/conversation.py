"""The interpreter: each utterance, key press or event moves the conversation on."""

from collections import ChainMap
from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from datetime import datetime
from typing import Any

from dialog.files.text_files import did_you_mean
from dialog.flow import saving
from dialog.flow.concealment import concealed
from dialog.flow.groups import Group, opening_group, with_earlier_groups
from dialog.flow.host import Action, Host
from dialog.flow.item_edits import NoSuchItemError
from dialog.flow.keypad import understand_keys
from dialog.flow.moves import Moves
from dialog.flow.pending import Doubt, Pending
from dialog.flow.prompter import Prompter
from dialog.flow.questions import choices_of, complaint_about, joined
from dialog.flow.slot_answers import slot_namings
from dialog.flow.slot_rules import SlotRules
from dialog.flow.spelling import FAILURES_BEFORE_SPELLING, Speller
from dialog.flow.state import Agenda, State
from dialog.flow.talk_machine import TalkMachine
from dialog.flow.turn import Turn, turn_of
from dialog.listening.listen import Utterance, talk_listeners, understand
from dialog.matching.decision import Verdict
from dialog.matching.understanding import Understanding, entries_in
from dialog.model.arithmetic import FormulaError
from dialog.model.talk_model import Command, Listener, TalkModel
from dialog.slots.source import TIME_OF_TURN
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
        self._host_acts = host_acts
        self.reads_following = False
        """Whether the caller acts on each of a turn's `following` commands."""
        self.model, self.datapool = model, model.new_datapool()
        self._clock, self._messages = clock, model.messages
        self.turns = 0
        talk, state = (None, State()) if saved is None else saving.read(saved, model, self.datapool)
        host = Host(actions or {}, self.datapool, model.settings.action_timeout)
        self._state, self._talks = state, TalkMachine(model, self.datapool, host, state)
        self._rules = SlotRules(model, self.datapool, host, state, clock)
        self._prompter = Prompter(model, self.datapool, state, self._talks)
        self._speller = Speller(model, self.datapool)
        self._moves = Moves(model, self.datapool, state, self._talks, self._rules, self._prompter)
        if talk is None:
            state.prompt = state.last_answer = joined(*self._talks.enter(model.initial).prompts)
        else:
            self._talks.place(talk)
            if self._agenda.pending and not state.prompt:
                state.prompt = state.last_answer = self._prompter.question()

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

    def listeners(self) -> list[Listener]:
        pending, declined = self._agenda.pending, self._agenda.declined
        own = talk_listeners(self.model, self.talk, self.datapool)
        if pending is None:
            return own + self.model.built_in + (slot_namings(declined.command) if declined else [])
        # "Call Alisa" may well be the message that is being dictated.
        own = [] if pending.takes_dictation else own
        return pending.listeners(self.model) + own + self.model.built_in

    def preview(self, utterance: Utterance) -> Understanding:
        """It changes nothing. `take` accepts it for as long as nothing else has."""
        pending = self._agenda.pending
        is_spelling = pending and pending.spelling and pending.asked
        spelt = self._speller.understand(utterance, pending) if pending and is_spelling else None
        return with_earlier_groups(spelt or self._understand(utterance, self.listeners()), pending)

    def take(self, said: Utterance | Understanding) -> Turn:
        understood = said if isinstance(said, Understanding) else self.preview(said)
        if group := opening_group(understood, self._agenda.pending):
            hidden = concealed(understood, self.listeners(), self.asks_secret)
            if meant := hidden.meant:
                return self._turn(lambda: self._on_group(group, meant), is_answer=True)
        return self._respond(understood)

    def press(self, keys: str) -> Turn:
        pending, listeners = self._agenda.pending, self.listeners()
        return self._respond(
            understand_keys(keys, pending, listeners, self.model, self._understand)
        )

    def raise_event(self, name: str, items: Mapping[str, Any]) -> Turn:
        if name not in (events := self.model.shape.events):
            raise SpidgetError(f"the model has no event {name!r}.{did_you_mean(name, events)}")
        return self._turn(lambda: self._moves.interrupt(name, dict(items)), is_answer=True)

    def save(self) -> str:
        return saving.write(self.model, self.datapool, self.talk, self._state)

    def _understand(self, utterance: Utterance, listeners: Sequence[Listener]) -> Understanding:
        pending = self._agenda.pending
        scope = pending.scope(self.datapool, pending.asked) if pending else None
        # In an answer, "it" is the command that waits.
        recent = {} if pending else dict(ChainMap(*reversed(self._state.recent)))
        now = self._clock()
        return understand(utterance, listeners, self.model, self.datapool, now, scope, recent)

    def _respond(self, understood: Understanding) -> Turn:
        understood = concealed(understood, self.listeners(), self.asks_secret)
        if not (listener := understood.listener):
            return self._turn(lambda: self._on_rejection(understood), is_answer=False)
        return self._turn(lambda: self._on_match(listener, understood), listener.role != "repeat")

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
        if is_answer:
            self._state.last_answer = turn.prompt
        return replace(turn, talk=self.talk)

    def _on_match(self, listener: Listener, understood: Understanding) -> Turn:
        pending, declined = self._agenda.pending, self._agenda.declined
        try:
            absorbed = listener.command and self._absorb(listener.command, understood)
        except NoSuchItemError:
            heard = understood.n_best
            return self._on_rejection(
                Understanding(heard, rejection="noMatch", leftover=heard[0].words)
            )
        self._state.failures, self._agenda.declined = 0, None
        if absorbed:
            self._queue(understood.following)
            return self._advance(absorbed, understood)
        if listener.role == "slot" and (named := pending or declined):
            return self._advance(
                named.changed(reopened=(listener.intent,), correcting=False), understood
            )
        if pending and listener.role == "yes":
            if pending.rivals:  # It does not say which, so the first is asked about alone.
                return self._advance(replace(pending, rivals=()), understood)
            confirmed = pending.question == "confirm"
            return self._advance(replace(pending, doubt=None, confirmed=confirmed), understood)
        if pending and listener.role == "pick":
            return self._advance(pending.picked(int(listener.intent)), understood)
        if pending and listener.role == "no":
            return self._on_no(pending, understood)
        turn = replace(turn_of(understood), complete=True)
        if listener.role == "repeat":
            return replace(turn, prompt=self._state.last_answer)
        if listener.role == "help":
            prompts = self._prompter.help(self.listeners()), self._prompter.question()
            return replace(turn, prompt=joined(*prompts))
        return self._go_back(turn) if listener.role == "back" else self._moves.cancel(turn)

    def _absorb(self, command: Command, understood: Understanding) -> Pending:
        """Begin a command, or add to the one that is waiting."""
        pending, listener = self._agenda.pending, understood.listener
        if pending and listener and listener.role == "answer":
            return pending.answered(understood)
        if pending and pending.is_worth_resuming:
            if pending.command.shape is not command.shape:
                self._agenda.interrupted.append(pending)
            elif command.is_form or command.is_nested:
                return replace(pending, command=command).answered(understood)
        self._agenda.doubt_further()
        return Pending.of(command, understood)

    def _queue(self, following: Sequence[Understanding]) -> None:
        """A program that reads one turn would miss a further command, so that waits for a yes."""
        for understood in reversed(following):
            assert understood.command
            further = replace(Pending.of(understood.command, understood), is_further=True)
            is_seen = self._host_acts and understood.command.shape.action
            if not (is_seen or self.reads_following or self.model.settings.several_at_once):
                asks_anyway = self._rules.completed(further).question
                further = further if asks_anyway else replace(further, doubt=Doubt())
            self._agenda.interrupted.append(further)

    def _carry_out(self, turn: Turn, pending: Pending) -> Turn:
        turn = self._moves.carry_out(turn, pending)
        self._state.name_failures = 0
        if turn.complete:
            self._state.remember(entries_in(pending.command, pending.slots), pending.is_further)
        if not turn.complete or not (further := self._moves.next_further()):
            return replace(turn, prompt=joined(turn.prompt, self._moves.take_up_interrupted()))
        said = Understanding((), utterance=further.utterance, confidence=turn.confidence)
        then = self._advance(further, said)
        following = (replace(then, following=(), talk=self.talk), *then.following)
        return replace(turn, prompt=joined(turn.prompt, then.prompt), following=following)

    def _advance(self, pending: Pending, latest: Understanding) -> Turn:
        self._agenda.pending = None
        try:
            pending, objection = self._rules.checked(self._rules.completed(pending))
        except Exception as error:  # A validator is the host's code.
            return self._moves.failed(_turn_about(pending, latest), error, pending.values.values())
        turn, question = _turn_about(pending, latest), pending.question
        if not question:
            return self._carry_out(turn, pending)
        slot, refusals = str(pending.missing), self._state.refusals
        if objection is not None and refusals[slot] >= self.model.settings.max_failures:
            del refusals[slot]
            turn = self._moves.give_up(turn)
            return replace(turn, prompt=joined(objection, turn.prompt))
        self._agenda.pending = pending
        return replace(
            turn,
            needs_confirmation=question in ("either", "pick", "doubt", "confirm"),
            choices=tuple(choices_of(pending)),
            prompt=joined(objection or "", self._prompter.question()),
            following=tuple(
                _turn_about(further, Understanding((), utterance=further.utterance))
                for further in reversed(self._agenda.interrupted)
                if further.is_further
            ),
        )

    def _on_no(self, pending: Pending, understood: Understanding) -> Turn:
        is_form = pending.command.is_form or pending.command.is_nested
        if pending.groups:
            return self._advance(replace(pending, groups=pending.groups[:-1]), understood)
        is_unclear = pending.choices or (pending.doubt and pending.doubt.heard)
        if is_unclear and pending.question in ("pick", "doubt") and not pending.rivals:
            earlier = pending.before.slots if pending.before else {}
            new = (key for key, slot in pending.slots.items() if slot != earlier.get(key))
            least_sure = sorted(new, key=lambda key: pending.slots[key].confidence)
            if spelling := self._after_failed_name(pending, least_sure):
                return self._advance(spelling, understood)
        if pending.question == "confirm" and is_form:
            return self._advance(pending.changed(correcting=True), understood)
        if pending.question != "confirm" and pending.before and is_form:
            return self._advance(pending.before, understood)
        self._agenda.pending, self._agenda.declined = None, pending
        prompt = joined(self._messages.cancelled, self._next_question())
        return replace(turn_of(understood), intent="cancel", complete=True, prompt=prompt)

    def _go_back(self, turn: Turn) -> Turn:
        agenda = self._agenda
        if agenda.pending:
            agenda.pending = agenda.pending.before
        elif agenda.visited:
            self._talks.place(agenda.visited.pop())
        return replace(turn, prompt=self._next_question())

    def _next_question(self) -> str:
        return self._moves.take_up_interrupted() or self._prompter.question()

    def _on_rejection(self, understood: Understanding) -> Turn:
        turn, silent = turn_of(understood), understood.rejection == "noInput"
        apologies = len(self._prompter.own_apologies(silent))
        self._state.failures += 1
        if self._state.failures >= max(self.model.settings.max_failures, apologies + 1):
            return self._moves.give_up(turn)
        if not silent and (spelling := self._spelling_instead(understood)):
            self._agenda.pending, self._state.failures = spelling, 0
            complaint = complaint_about(understood, self._messages) or self._messages.no_match
            return replace(turn, prompt=joined(complaint, self._prompter.question()))
        if not understood.meant:
            return replace(turn, prompt=self._prompter.apology(silent, self.listeners()))
        self._ask_again(understood, understood.meant)
        complaint = complaint_about(understood, self._messages)
        return replace(turn, prompt=joined(complaint, self._prompter.question()))

    def _on_group(self, group: Group, meant: Understanding) -> Turn:
        assert meant.command
        waiting = self._agenda.pending
        goes_on = waiting and waiting.command is meant.command and waiting.asked == group.slot
        groups = (*(waiting.groups if waiting and goes_on else ()), group.signs)
        # The group is said back, which asks about it well enough.
        pending = self._absorb(
            meant.command, meant if meant.slots else replace(meant, verdict=Verdict.ACT)
        )
        reopened = tuple(dict.fromkeys([group.slot, *pending.reopened]))
        self._state.failures = 0
        return self._advance(replace(pending, reopened=reopened, groups=groups, rivals=()), meant)

    def _spelling_instead(self, understood: Understanding) -> Pending | None:
        """The command that waits for a spelling, if this rejection is reason enough to ask."""
        pending, meant = self._agenda.pending, understood.meant
        if pending and pending.spelling:
            return None
        if meant and meant.command and understood.unlisted:
            is_answer = pending and pending.command.shape is meant.command.shape
            heard = (
                pending.answered(meant)
                if pending and is_answer
                else Pending.of(meant.command, meant)
            )
            is_aside = pending and not is_answer and pending.is_worth_resuming
            return None if is_aside else self._after_failed_name(heard, list(understood.unlisted))
        if pending and pending.asked and not meant:
            return self._after_failed_name(pending, [pending.asked])
        return None

    def _after_failed_name(self, pending: Pending, slots: Sequence[str]) -> Pending | None:
        """Count the failure of the first of these slots that holds names."""
        if not (slot := next((s for s in slots if self._speller.can_spell(pending, s)), None)):
            return None
        self._state.name_failures += 1
        if self._state.name_failures < FAILURES_BEFORE_SPELLING:
            return None
        self._state.name_failures = 0
        others = {key: value for key, value in pending.slots.items() if key != slot}
        reopened = tuple(dict.fromkeys([slot, *pending.reopened]))
        # Whatever else was in doubt still is.
        doubt = (
            Doubt(leftover=pending.doubt.leftover)
            if pending.doubt and (others or pending.doubt.leftover)
            else None
        )
        return self._rules.completed(
            replace(pending, slots=others, reopened=reopened, spelling=True, doubt=doubt, rivals=())
        )

    def _ask_again(self, understood: Understanding, meant: Understanding) -> None:
        """Keep the command and its other slots, and ask for the one that could not be taken."""
        listener = meant.listener
        assert listener and listener.command
        if listener.command.is_nested and self._agenda.pending:
            return  # An edit is taken whole or not at all.
        if understood.refusals or listener.role == "answer" or listener.command.is_form:
            waiting, pending = self._agenda.pending, self._absorb(listener.command, meant)
            slots = dict.fromkeys([*understood.refusals, *understood.unlisted, *pending.reopened])
            spelling = bool(waiting and waiting.spelling and waiting.asked in understood.unlisted)
            pending = replace(pending, reopened=tuple(slots), rivals=(), spelling=spelling)
            self._agenda.pending = self._rules.completed(pending)


def _turn_about(pending: Pending, latest: Understanding) -> Turn:
    """The command and its slots so far, with no question yet."""
    turn = turn_of(replace(latest, listener=pending.command.listener, slots=pending.slots))
    return replace(turn, needs_confirmation=False, choices=(), following=())
