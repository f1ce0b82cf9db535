"""What the dialog does after a "no", a rejection, or a string that is not whole yet."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace

from dialog.flow.digit_groups import Group
from dialog.flow.moves import Moves
from dialog.flow.pending import Doubt, Pending
from dialog.flow.progress import Progress
from dialog.flow.prompter import Prompter
from dialog.flow.questions import complaint_about, joined
from dialog.flow.slot_rules import SlotRules
from dialog.flow.spelling import FAILURES_BEFORE_SPELLING, Speller
from dialog.flow.state import Agenda, State
from dialog.flow.talk_machine import TalkMachine
from dialog.flow.turn import Turn, turn_of
from dialog.model.talk_model import Expectation, TalkModel
from dialog.understanding.decision import Verdict
from dialog.understanding.result import Understanding


@dataclass
class Recovery:
    _model: TalkModel
    _state: State
    _talks: TalkMachine
    _rules: SlotRules
    _moves: Moves
    _prompter: Prompter
    _progress: Progress
    _speller: Speller
    _expectations: Callable[[], list[Expectation]]

    @property
    def _agenda(self) -> Agenda:
        return self._state.agenda

    def on_no(self, pending: Pending, understood: Understanding) -> Turn:
        is_form = pending.command.is_form or pending.command.is_nested
        if pending.groups:
            return self._progress.advance(replace(pending, groups=pending.groups[:-1]), understood)
        is_unclear = pending.choices or (pending.doubt and pending.doubt.heard)
        if is_unclear and pending.question in ("pick", "doubt") and not pending.rivals:
            earlier = pending.before.slots if pending.before else {}
            new = (key for key, slot in pending.slots.items() if slot != earlier.get(key))
            least_sure = sorted(new, key=lambda key: pending.slots[key].confidence)
            if spelling := self._after_failed_name(pending, least_sure):
                return self._progress.advance(spelling, understood)
        if pending.question == "confirm" and is_form:
            return self._progress.advance(pending.changed(correcting=True), understood)
        if pending.question != "confirm" and pending.before and is_form:
            return self._progress.advance(pending.before, understood)
        self._agenda.pending, self._agenda.declined = None, pending
        prompt = joined(self._model.messages.cancelled, self._next_question())
        return replace(turn_of(understood), intent="cancel", complete=True, prompt=prompt)

    def go_back(self, turn: Turn) -> Turn:
        agenda = self._agenda
        if agenda.pending:
            agenda.pending = agenda.pending.before
        elif agenda.visited:
            self._talks.place(agenda.visited.pop())
        return replace(turn, prompt=self._next_question())

    def _next_question(self) -> str:
        return self._moves.take_up_interrupted() or self._prompter.question()

    def on_rejection(self, understood: Understanding) -> Turn:
        turn, silent = turn_of(understood), understood.rejection == "noInput"
        apologies = len(self._prompter.own_apologies(silent))
        self._state.failures += 1
        if self._state.failures >= max(self._model.settings.max_failures, apologies + 1):
            return self._moves.give_up(turn)
        if not silent and (spelling := self._spelling_instead(understood)):
            self._agenda.pending, self._state.failures = spelling, 0
            complaint = (
                complaint_about(understood, self._model.messages, self._model.language)
                or self._model.messages.no_match
            )
            return replace(turn, prompt=joined(complaint, self._prompter.question()))
        if not understood.meant:
            return replace(turn, prompt=self._prompter.apology(silent, self._expectations()))
        self._ask_again(understood, understood.meant)
        complaint = complaint_about(understood, self._model.messages, self._model.language)
        return replace(turn, prompt=joined(complaint, self._prompter.question()))

    def on_group(self, group: Group, meant: Understanding) -> Turn:
        assert meant.command
        waiting = self._agenda.pending
        goes_on = waiting and waiting.command is meant.command and waiting.asked == group.slot
        groups = (*(waiting.groups if waiting and goes_on else ()), group.signs)
        # The group is said back, which asks about it well enough.
        pending = self._progress.absorb(
            meant.command, meant if meant.slots else replace(meant, verdict=Verdict.ACT)
        )
        reopened = tuple(dict.fromkeys([group.slot, *pending.reopened]))
        self._state.failures = 0
        return self._progress.advance(
            replace(pending, reopened=reopened, groups=groups, rivals=()), meant
        )

    def _spelling_instead(self, understood: Understanding) -> Pending | None:
        """The command that waits for a spelling, if this rejection is reason enough to ask."""
        pending, meant = self._agenda.pending, understood.meant
        if pending and pending.spelling:
            return None
        if meant and meant.command and understood.unlisted:
            if meant.command.is_nested:  # Its items are not spelt.
                return None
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
        expectation = meant.expectation
        assert expectation and expectation.command
        if expectation.command.is_nested and self._agenda.pending:
            return  # An edit is taken whole or not at all.
        if understood.refusals or expectation.role == "answer" or expectation.command.is_form:
            waiting, pending = (
                self._agenda.pending,
                self._progress.absorb(expectation.command, meant),
            )
            slots = dict.fromkeys([*understood.refusals, *understood.unlisted, *pending.reopened])
            spelling = bool(waiting and waiting.spelling and waiting.asked in understood.unlisted)
            pending = replace(pending, reopened=tuple(slots), rivals=(), spelling=spelling)
            self._agenda.pending = self._rules.completed(pending)
