"""The interpreter: each utterance moves the conversation on, and gives a Turn."""

from collections import deque
from collections.abc import Callable, Mapping
from dataclasses import replace
from datetime import datetime

from dialog.files.text_files import log
from dialog.flow.pending import Pending, describe_choices
from dialog.flow.talk_machine import Action, TalkMachine
from dialog.flow.turn import Turn, turn_of
from dialog.listening.listen import Utterance, talk_listeners, understand
from dialog.matching.understanding import Understanding
from dialog.model.datapool import checkpoint
from dialog.model.examples import as_template, shortest_sentence
from dialog.model.expressions import fill
from dialog.model.talk_model import Command, Listener, TalkModel
from recognizer.errors import SpidgetError

_HELP_EXAMPLES = 5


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
        self._visited: deque[str] = deque(maxlen=50)
        self._failures = 0
        self.prompt = self._last_answer = _joined(self._talks.enter(model.initial))

    @property
    def talk(self) -> str:
        return self._talks.talk.name

    @property
    def finished(self) -> bool:
        return not self._pending and not self.model.commands_in(self.talk)

    def listeners(self) -> list[Listener]:
        own = talk_listeners(self.model, self.talk, self.datapool)
        if self._pending is None:
            return own + self.model.built_in
        # "Call Alisa" may well be the message that is being dictated.
        own = [] if self._pending.takes_dictation else own
        return self._pending.listeners(self.model) + own + self.model.built_in

    def take(self, utterance: Utterance) -> Turn:
        pending = self._pending
        scope = self._talks.scope(pending.command, pending.values) if pending else None
        listeners, now = self.listeners(), self._clock()
        understood = understand(utterance, listeners, self.model, self.datapool, now, scope)
        turn = (
            self._on_rejection(understood) if understood.rejection else self._on_match(understood)
        )
        self.prompt = turn.prompt
        if not turn.rejection and not (
            understood.listener and understood.listener.role == "repeat"
        ):
            self._last_answer = turn.prompt
        return replace(turn, talk=self.talk)

    def _on_match(self, understood: Understanding) -> Turn:
        assert understood.listener is not None
        self._failures = 0
        listener, pending = understood.listener, self._pending
        if listener.command:
            return self._advance(self._absorb(listener.command, understood), understood)
        if pending and listener.role == "yes":
            confirmed = pending.question == "confirm"
            return self._advance(replace(pending, doubted="", confirmed=confirmed), understood)
        if pending and listener.role == "pick":
            return self._advance(pending.picked(int(listener.intent)), understood)
        if pending and listener.role == "no":
            return self._on_no(pending, understood)
        turn = replace(turn_of(understood, 0), complete=True)
        if listener.role == "repeat":
            return replace(turn, prompt=self._last_answer)
        if listener.role == "help":
            return replace(turn, prompt=_joined([self._help(), self._question()]))
        if listener.role == "back":
            return self._go_back(turn)
        self._pending = None
        return self._move(
            turn, lambda: [self._messages.cancelled, *self._talks.enter(self.model.initial)]
        )

    def _absorb(self, command: Command, understood: Understanding) -> Pending:
        """Begin a command, or add to the one that is waiting."""
        threshold = self.model.settings.confirm_below
        clear = [slot.confidence for slot in understood.slots.values() if not slot.choices]
        # A pick list settles its own slot, so that slot's low share is no reason to doubt.
        picking = len(clear) < len(understood.slots)
        confidence = min(clear, default=1.0) if picking else understood.confidence
        doubted = understood.utterance if confidence < threshold else ""
        pending, listener = self._pending, understood.listener
        answered = listener is not None and listener.role == "answer"
        if pending and pending.command is command and (answered or command.is_form):
            return pending.with_slots(
                understood.slots, doubted=doubted, confirmed=False, correcting=False
            )
        return Pending(command, understood, doubted)

    def _advance(self, pending: Pending, latest: Understanding) -> Turn:
        question = pending.question
        so_far = replace(latest, listener=pending.command.listener, slots=pending.understood.slots)
        turn = replace(
            turn_of(so_far, 0),
            needs_confirmation=question in ("pick", "doubt", "confirm"),
            choices=tuple(describe_choices(pending.choices)),
        )
        self._pending = pending if question else None
        if question:
            return replace(turn, prompt=self._question())
        return self._move(replace(turn, complete=True), lambda: self._carry_out(pending))

    def _carry_out(self, pending: Pending) -> list[str]:
        shape, values = pending.command.shape, pending.values
        if shape.utterance:
            self.datapool[shape.utterance] = pending.understood.utterance
        if shape.n_best_list:
            self.datapool[shape.n_best_list] = [heard.text for heard in pending.understood.n_best]
        # A slot that was not said is cleared, so that no earlier command's value lingers.
        bound = [
            (slot.recognized_slot, name)
            for name, slot in shape.slots.items()
            if slot.recognized_slot
        ]
        for item, name in sorted(bound, key=lambda pair: pair[1] in values):
            self.datapool[item] = values.get(name)
        return self._talks.carry_out(pending.command, values)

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
            prompt = _joined([self._messages.failed, self._question()])
            return replace(turn, complete=False, error=cause, prompt=prompt)
        if self.talk != talk:
            self._visited.append(talk)
        return replace(turn, prompt=_joined(prompts))

    def _on_no(self, pending: Pending, understood: Understanding) -> Turn:
        if pending.question == "confirm" and pending.command.is_form:
            return self._advance(replace(pending, correcting=True), understood)
        if pending.question != "confirm" and pending.before and pending.command.is_form:
            return self._advance(pending.before, understood)
        self._pending = None
        prompt = _joined([self._messages.cancelled, self._question()])
        return replace(turn_of(understood, 0), intent="cancel", complete=True, prompt=prompt)

    def _go_back(self, turn: Turn) -> Turn:
        if self._pending:
            self._pending = self._pending.before
        elif self._visited:
            self._talks.place(self._visited.pop())
        return replace(turn, prompt=self._question())

    def _on_rejection(self, understood: Understanding) -> Turn:
        turn, talk = turn_of(understood, 0), self._talks.talk
        silent = understood.rejection == "noInput"
        own_prompts = talk.inherited("no_input" if silent else "no_match") or []
        self._failures += 1
        if self._failures >= max(self.model.settings.max_failures, len(own_prompts) + 1):
            return self._give_up(turn)
        if understood.unlisted and (meant := understood.meant) and meant.listener:
            if meant.listener.command and meant.listener.command.is_form:
                self._pending = self._absorb(meant.listener.command, replace(meant, confidence=1.0))
                self._pending = self._pending.without(understood.unlisted)
            heard = " and ".join(name.rstrip(".?!") for name in understood.unlisted.values())
            prompts = [fill(self._messages.unlisted, {"heard": heard}), self._question()]
        elif own_prompts:
            own = fill(own_prompts[min(self._failures, len(own_prompts)) - 1], self.datapool)
            prompts = [own, self._question() if self._pending else ""]
        else:
            apology = self._messages.no_input if silent else self._messages.no_match
            prompts = [apology, self._help() if self._failures > 1 else "", self._question()]
        return replace(turn, prompt=_joined(prompts))

    def _give_up(self, turn: Turn) -> Turn:
        self._failures, self._pending = 0, None
        if refuge := self._talks.talk.inherited("give_up"):
            return self._move(turn, lambda: self._talks.enter(refuge))
        return replace(turn, prompt=_joined([self._messages.give_up, self._question()]))

    def _question(self) -> str:
        """What the dialog is waiting to hear."""
        pending = self._pending
        if pending is None:
            return fill(self._talks.talk.inherited("prompt"), self.datapool)
        shape, scope = pending.command.shape, self._talks.scope(pending.command, pending.values)
        if pending.question == "pick":
            labels = enumerate(describe_choices(pending.choices), start=1)
            return fill(self._messages.pick, {"choices": "; ".join(f"{n}, {x}" for n, x in labels)})
        if pending.question == "doubt":
            return fill(self._messages.confirm, {"heard": pending.doubted.rstrip(".?!")})
        if pending.question == "ask" and pending.missing:
            return fill(shape.slots[pending.missing].ask, scope)
        return self._messages.correct if pending.correcting else fill(shape.confirm, scope)

    def _help(self) -> str:
        if self._pending is None and (own := self._talks.talk.inherited("help")):
            return fill(own, self.datapool)
        if self._pending:
            listeners = [
                x
                for x in self._pending.listeners(self.model) + self.model.built_in
                if x.role != "answer"
            ]
        else:
            listeners = self.listeners()
        examples = [as_template(shortest_sentence(x.phrases)) for x in listeners[:_HELP_EXAMPLES]]
        choices = "; ".join(examples).replace("{", "some ").replace("}", "")
        return fill(self._messages.help, {"choices": choices}) if examples else ""


def _joined(prompts: list[str]) -> str:
    return " ".join(filter(None, map(str.strip, prompts)))
