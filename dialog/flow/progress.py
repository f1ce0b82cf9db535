"""Moves a command on: takes in what was said, asks the next question, or carries it out."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from dialog.flow.moves import Moves
from dialog.flow.pending import Doubt, Pending
from dialog.flow.prompter import Prompter
from dialog.flow.questions import choices_of, joined
from dialog.flow.slot_rules import SlotRules
from dialog.flow.state import Agenda, State
from dialog.flow.turn import Turn, turn_of
from dialog.model.talk_model import Command, TalkModel
from dialog.understanding.result import Understanding, entries_in


@dataclass
class Progress:
    _model: TalkModel
    _state: State
    _rules: SlotRules
    _moves: Moves
    _prompter: Prompter
    _host_acts: bool

    @property
    def _agenda(self) -> Agenda:
        return self._state.agenda

    def absorb(self, command: Command, understood: Understanding) -> Pending:
        """Begin a command, or add to the one that is waiting."""
        pending, expectation = self._agenda.pending, understood.expectation
        if pending and expectation and expectation.role == "answer":
            return pending.answered(understood)
        if pending and pending.is_worth_resuming:
            if pending.command.shape is not command.shape:
                self._agenda.interrupted.append(pending)
            elif command.is_form or command.is_nested:
                return replace(pending, command=command).answered(understood)
        self._agenda.doubt_further()
        return Pending.of(command, understood)

    def queue(self, following: Sequence[Understanding], are_read: bool) -> None:
        """A program that reads one turn would miss a further command, so that waits for a yes."""
        for understood in reversed(following):
            assert understood.command
            further = replace(Pending.of(understood.command, understood), is_further=True)
            is_seen = self._host_acts and understood.command.shape.action
            if not (is_seen or are_read or self._model.settings.several_at_once):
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
        then = self.advance(further, said)
        following = (replace(then, following=(), talk=self._moves.talk), *then.following)
        return replace(turn, prompt=joined(turn.prompt, then.prompt), following=following)

    def advance(self, pending: Pending, latest: Understanding) -> Turn:
        self._agenda.pending = None
        try:
            pending, objection = self._rules.checked(self._rules.completed(pending))
        except Exception as error:  # A validator is the host's code.
            return self._moves.failed(_turn_about(pending, latest), error, pending.values.values())
        turn, question = _turn_about(pending, latest), pending.question
        if not question:
            return self._carry_out(turn, pending)
        slot, refusals = str(pending.missing), self._state.refusals
        if objection is not None and refusals[slot] >= self._model.settings.max_failures:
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


def _turn_about(pending: Pending, latest: Understanding) -> Turn:
    """The command and its slots so far, with no question yet."""
    turn = turn_of(replace(latest, expectation=pending.command.expectation, slots=pending.slots))
    return replace(turn, needs_confirmation=False, choices=(), following=())
