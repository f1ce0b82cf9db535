"""The interpreter: each utterance moves the conversation on, and gives a Turn."""

from collections import deque
from collections.abc import Callable, Mapping
from dataclasses import replace
from datetime import datetime

from dialog.files.text_files import log
from dialog.flow.pending import Pending
from dialog.flow.questions import (
    choices_of,
    complaint_about,
    examples_of,
    joined,
    question_of,
)
from dialog.flow.slot_answers import slot_namings
from dialog.flow.talk_machine import Action, TalkMachine
from dialog.flow.turn import Turn, turn_of
from dialog.listening.listen import Utterance, talk_listeners, understand
from dialog.matching.understanding import Understanding
from dialog.model.datapool import checkpoint
from dialog.model.expressions import fill
from dialog.model.talk_model import Command, Listener, TalkModel
from recognizer.errors import SpidgetError

_MAX_INTERRUPTED = 8


class Conversation:
    """One user's dialog. It is not thread-safe, but its datapool is."""

    def __init__(
        self,
        model: TalkModel,
        actions: Mapping[str, Action] | None = None,
        clock: Callable[[], datetime] = datetime.now,
    ) -> None:
        self.model, self.datapool = model, model.new_datapool()
        self._clock, self._messages = clock, model.messages
        self._talks = TalkMachine(model, self.datapool, actions or {})
        self._pending: Pending | None = None
        self._interrupted: deque[Pending] = deque(maxlen=_MAX_INTERRUPTED)
        self._declined: Pending | None = None
        """What a "no" has just dropped. Naming one of its slots takes it up again."""
        self._visited: deque[str] = deque(maxlen=50)
        self._failures = 0
        self.prompt = self._last_answer = joined(*self._talks.enter(model.initial))

    @property
    def talk(self) -> str:
        return self._talks.talk.name

    @property
    def finished(self) -> bool:
        return not self._pending and not self.model.commands_in(self.talk)

    def listeners(self) -> list[Listener]:
        own = talk_listeners(self.model, self.talk, self.datapool)
        namings = slot_namings(self._declined.command) if self._declined else []
        if self._pending is None:
            return own + self.model.built_in + namings
        # "Call Alisa" may well be the message that is being dictated.
        own = [] if self._pending.takes_dictation else own
        return self._pending.listeners(self.model) + own + self.model.built_in

    def take(self, utterance: Utterance) -> Turn:
        pending = self._pending
        scope = self._talks.scope(pending.command, pending.values) if pending else None
        listeners, now = self.listeners(), self._clock()
        understood = understand(utterance, listeners, self.model, self.datapool, now, scope)
        listener = understood.listener
        turn = self._on_match(listener, understood) if listener else self._on_rejection(understood)
        self.prompt = turn.prompt
        if listener and listener.role != "repeat":
            self._last_answer = turn.prompt
        return replace(turn, talk=self.talk)

    def _on_match(self, listener: Listener, understood: Understanding) -> Turn:
        pending, declined = self._pending, self._declined
        self._failures, self._declined = 0, None
        if listener.command:
            return self._advance(self._absorb(listener.command, understood), understood)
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
            return replace(turn, prompt=self._last_answer)
        if listener.role == "help":
            return replace(turn, prompt=joined(self._help(), self._question()))
        if listener.role == "back":
            return self._go_back(turn)
        self._drop_commands()
        return self._move(
            turn, lambda: [self._messages.cancelled, *self._talks.enter(self.model.initial)]
        )

    def _absorb(self, command: Command, understood: Understanding) -> Pending:
        """Begin a command, or add to the one that is waiting."""
        pending, listener = self._pending, understood.listener
        if pending and listener and listener.role == "answer":
            return pending.answered(understood)
        if pending and pending.is_worth_resuming:
            if pending.command is not command:
                self._interrupted.append(pending)
            elif command.is_form:
                return pending.answered(understood)
        return Pending.of(command, understood)

    def _advance(self, pending: Pending, latest: Understanding) -> Turn:
        question = pending.question
        turn = replace(
            turn_of(replace(latest, listener=pending.command.listener, slots=pending.slots)),
            needs_confirmation=question in ("either", "pick", "doubt", "confirm"),
            choices=tuple(choices_of(pending)),
        )
        self._pending = pending if question else None
        if question:
            return replace(turn, prompt=self._question())
        turn = self._move(replace(turn, complete=True), lambda: self._carry_out(pending))
        return replace(turn, prompt=joined(turn.prompt, self._resume()))

    def _resume(self) -> str:
        """Take up the last interrupted command that can still be given. Return its question."""
        active = talk_listeners(self.model, self.talk, self.datapool)
        while self._interrupted and not self._pending:
            if (last := self._interrupted.pop()).command.listener in active:
                self._pending = last
        return self._question() if self._pending else ""

    def _drop_commands(self) -> None:
        self._pending = self._declined = None
        self._interrupted.clear()

    def _carry_out(self, pending: Pending) -> list[str]:
        shape = pending.command.shape
        if shape.utterance:
            self.datapool[shape.utterance] = pending.utterance
        if shape.n_best_list:
            self.datapool[shape.n_best_list] = list(pending.n_best)
        return self._talks.carry_out(pending.command, pending.values)

    def _move(self, turn: Turn, step: Callable[[], list[str]]) -> Turn:
        """Run effects and change the talk, all or nothing."""
        talk, restore = self.talk, checkpoint(self.datapool)
        try:
            prompts = step()
        except BaseException as error:
            restore()
            self._talks.place(talk)
            if not isinstance(error, Exception):
                raise
            ours = isinstance(error, SpidgetError)
            cause = str(error) if ours else f"{type(error).__name__}: {error}"
            log.warning("in the talk %r: %s", talk, cause, exc_info=not ours)
            prompt = joined(self._messages.failed, "" if self._interrupted else self._question())
            return replace(turn, complete=False, error=cause, prompt=prompt)
        if self.talk != talk:
            self._visited.append(talk)
        return replace(turn, prompt=joined(*prompts))

    def _on_no(self, pending: Pending, understood: Understanding) -> Turn:
        if pending.question == "confirm" and pending.command.is_form:
            return self._advance(pending.changed(correcting=True), understood)
        if pending.question != "confirm" and pending.before and pending.command.is_form:
            return self._advance(pending.before, understood)
        self._pending, self._declined = None, pending
        prompt = joined(self._messages.cancelled, self._resume() or self._question())
        return replace(turn_of(understood), intent="cancel", complete=True, prompt=prompt)

    def _go_back(self, turn: Turn) -> Turn:
        if self._pending:
            self._pending = self._pending.before
        elif self._visited:
            self._talks.place(self._visited.pop())
        return replace(turn, prompt=self._resume() or self._question())

    def _on_rejection(self, understood: Understanding) -> Turn:
        turn, talk = turn_of(understood), self._talks.talk
        silent = understood.rejection == "noInput"
        own_prompts = talk.inherited("no_input" if silent else "no_match") or []
        self._failures += 1
        if self._failures >= max(self.model.settings.max_failures, len(own_prompts) + 1):
            return self._give_up(turn)
        if understood.meant:
            self._ask_again(understood, understood.meant)
            prompts = [complaint_about(understood, self._messages), self._question()]
        elif own_prompts:
            own = fill(own_prompts[min(self._failures, len(own_prompts)) - 1], self.datapool)
            prompts = [own, self._question() if self._pending else ""]
        else:
            apology = self._messages.no_input if silent else self._messages.no_match
            prompts = [apology, self._help() if self._failures > 1 else "", self._question()]
        return replace(turn, prompt=joined(*prompts))

    def _ask_again(self, understood: Understanding, meant: Understanding) -> None:
        """Keep the command and its other slots, and ask for the one that could not be taken."""
        listener = meant.listener
        assert listener and listener.command
        if understood.refusals or listener.role == "answer" or listener.command.is_form:
            pending = self._absorb(listener.command, meant)
            slots = dict.fromkeys([*understood.refusals, *understood.unlisted, *pending.reopened])
            self._pending = replace(pending, reopened=tuple(slots), rivals=())

    def _give_up(self, turn: Turn) -> Turn:
        self._failures = 0
        self._drop_commands()
        if refuge := self._talks.talk.inherited("give_up"):
            return self._move(turn, lambda: self._talks.enter(refuge))
        return replace(turn, prompt=joined(self._messages.give_up, self._question()))

    def _question(self) -> str:
        """What the dialog is waiting to hear."""
        if not (pending := self._pending):
            return fill(self._talks.talk.inherited("prompt"), self.datapool)
        scope = self._talks.scope(pending.command, pending.values)
        return question_of(pending, self._messages, scope)

    def _help(self) -> str:
        if self._pending:
            listeners = self._pending.listeners(self.model) + self.model.built_in
            return examples_of(listeners, self._messages)
        own = fill(self._talks.talk.inherited("help"), self.datapool)
        return own or examples_of(self.listeners(), self._messages)
