"""A command that has been heard but not yet carried out, and the question that it waits on."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import Any, Literal

from dialog.flow.item_edits import edited, is_edit
from dialog.model.datapool import Datapool
from dialog.model.defaults import scope_of
from dialog.model.formulas.scope import LayeredScope, Scope
from dialog.model.secret import MASK
from dialog.model.shapes.slot_keys import is_within, nested, places_in, siblings_of
from dialog.model.talk_model import Command, Expectation, TalkModel
from dialog.understanding.decision import Verdict
from dialog.understanding.replies.item_answers import item_answers
from dialog.understanding.replies.short_replies import no_change, no_reply, picks, yes_reply
from dialog.understanding.replies.slot_answers import slot_answers
from dialog.understanding.replies.slot_names import slot_namings
from dialog.understanding.result import FilledSlot, Understanding
from recognizer.languages.words import Words

Question = Literal["either", "pick", "doubt", "ask", "confirm", "correct"]
_STEPS_BACK = 8
"""No more are kept, so that endless corrections hold no memory."""


@dataclass(frozen=True)
class Doubt:
    """Why the command needs a yes."""

    heard: str = ""
    """Words that were heard with middling confidence. Without them, the meaning is in doubt."""
    leftover: Words = ()

    @classmethod
    def of(cls, understood: Understanding) -> "Doubt | None":
        if understood.verdict is Verdict.ACT:
            return None
        unclear = understood.verdict is Verdict.ASK_IF_HEARD
        heard = understood.utterance if unclear and understood.utterance != MASK else ""
        return cls(heard, understood.leftover)


@dataclass(frozen=True)
class Pending:
    command: Command
    slots: Mapping[str, FilledSlot]
    utterance: str
    """The phrase that began the command."""
    n_best: tuple[str, ...]
    doubt: Doubt | None = None
    confirmed: bool = False
    correcting: bool = False
    """Whether the user said no, and has not yet said to what."""
    reopened: tuple[str, ...] = ()
    """Slots to ask for, though they may have a value or be optional."""
    defaulted: tuple[str, ...] = ()
    """Slots whose value was not said."""
    excused: tuple[str, ...] = ()
    """Slots whose `requiredWhen` does not hold."""
    vouched: tuple[str, ...] = ()
    """Slots that the host has accepted, with the values as they are now."""
    rivals: tuple["Pending", ...] = ()
    """Other commands that may as well be meant."""
    is_further: bool = False
    """Whether it was said after another command of the same utterance."""
    groups: tuple[str, ...] = field(default=(), repr=False)
    """What has been said so far of the digits or letters that are asked for."""
    spelling: bool = False
    """Whether the name that is asked for may be spelt."""
    before: "Pending | None" = field(default=None, repr=False)
    """How things stood before the last answer."""

    @classmethod
    def of(cls, command: Command, understood: Understanding) -> "Pending":
        texts = tuple(heard.text for heard in understood.n_best)
        rivals = tuple(
            cls.of(rival.expectation.command, rival)
            for rival in understood.rivals
            if rival.expectation and rival.expectation.command
        )
        return cls(
            command, understood.slots, understood.utterance, texts, Doubt.of(understood),
            reopened=understood.missing + _unsure_secrets(understood, {}), rivals=rivals,
        )  # fmt: skip

    @property
    def by_key(self) -> dict[str, Any]:
        return {key: slot.value for key, slot in self.slots.items()}

    @property
    def values(self) -> dict[str, Any]:
        return nested(self.by_key, self.command.shape.slots)

    def scope(self, datapool: Datapool, key: str | None = None) -> Scope:
        """What a formula can name. With the key of a slot in an item, that item's slots too."""
        siblings = (
            siblings_of(key, self.by_key, self.command.slots, datapool.language) if key else {}
        )
        return LayeredScope(
            datapool.language, siblings, scope_of(self.command, self.values, datapool)
        )

    def has(self, key: str) -> bool:
        """Of a slot that repeats, "no onions" is an answer too."""
        exclusions = self.command.slot(key).exclusions
        keys = [key, key[: key.rfind(".") + 1] + exclusions] if exclusions else [key]
        return any(is_within(own, outer) for own in self.slots for outer in keys)

    @property
    def choices(self) -> tuple[Any, ...]:
        return next((slot.choices for slot in self.slots.values() if slot.choices), ())

    @property
    def to_ask(self) -> list[str]:
        places = places_in(self.slots, self.command.shape.slots)
        required = (key for key, slot in places if slot.may_be_required and key not in self.excused)
        return [*self.reopened, *(key for key in required if not self.has(key))]

    @property
    def missing(self) -> str | None:
        return next(iter(self.to_ask), None)

    @property
    def question(self) -> Question | None:
        """None when the command can be carried out."""
        to_confirm = self.command.shape.confirm and not self.confirmed
        if self.rivals:
            return "either"
        if self.correcting:
            return "correct"
        if self.reopened:
            return "ask"
        if self.choices:
            return "pick"
        # The author's own closing question makes ours needless.
        if self.doubt and (self.missing or not to_confirm):
            return "doubt"
        return "ask" if self.missing else "confirm" if to_confirm else None

    @property
    def is_worth_resuming(self) -> bool:
        """A command that is merely doubted was most likely put in other words, or given up."""
        if self.doubt and not self.before:
            return False
        return self.command.is_form or bool(self.command.shape.confirm)

    @property
    def asked(self) -> str | None:
        """The slot that the question is for."""
        return self.missing if self.question == "ask" else None

    @property
    def asks_secret(self) -> bool:
        return self.asked in self.command.secrets

    @property
    def takes_dictation(self) -> bool:
        return self.asked is not None and self.command.slot(self.asked).type == "dictation"

    def expectations(self, model: TalkModel) -> list[Expectation]:
        question = self.question
        # A PIN with a digit too many must not become an amount, and be said back.
        answers = [slot_answers(model, self.command, self.asked, self.asks_secret)]
        if self.command.is_nested and not self.asks_secret:
            rows = (name for name, slot in self.command.shape.slots.items() if slot.repeat)
            filled = frozenset(filter(self.has, rows))
            row = self.asked.partition(".")[0] if self.asked and "." in self.asked else None
            answers.append(item_answers(model, self.command, filled, row))
        if question == "either":
            return [
                *picks(1 + len(self.rivals), model.language),
                yes_reply(model.language),
                no_reply(model.language),
            ]
        if question == "pick":
            return [*picks(len(self.choices), model.language), *answers]
        if question == "ask":
            return [*answers, no_reply(model.language)] if self.groups or self.spelling else answers
        plain = (
            no_change(model.language)
            if question == "correct"
            else [yes_reply(model.language), no_reply(model.language)]
        )
        return [*plain, *slot_namings(self.command), *answers]

    def changed(self, **changes: Any) -> "Pending":
        """The next step, from which "back" leads here."""
        return replace(self, before=self._recent(_STEPS_BACK), **changes)

    def answered(self, understood: Understanding) -> "Pending":
        """Only a yes ends a doubt. A correction leaves it, and so is confirmed in its turn."""
        said = understood.slots
        doubt = None if said and said.keys() <= self.command.secrets else Doubt.of(understood)
        if self.doubt and (self.doubt.leftover or self.question != "pick"):
            doubt = Doubt(leftover=self.doubt.leftover + understood.leftover)
        unanswered = tuple(slot for slot in self.reopened if slot not in said)
        given = {key: slot for key, slot in self.slots.items() if key not in self.defaulted}
        slots = given | dict(said)
        if self.command.is_nested and is_edit(understood):
            slots, unanswered, is_guess = edited(
                given, self.reopened, understood, self.asked, self.correcting
            )
            doubt = doubt or (Doubt() if is_guess else None)
        return self.changed(
            slots=slots, doubt=doubt, confirmed=False, correcting=False, defaulted=(), vouched=(),
            groups=(), spelling=False,
            reopened=unanswered + _unsure_secrets(understood, self.values),
        )  # fmt: skip

    def picked(self, number: int) -> "Pending":
        if self.rivals:
            command = [self, *self.rivals][number - 1]
            # The choice settles which command it is, but not the words that it leaves out.
            doubt = command.doubt if command.doubt and command.doubt.leftover else None
            return replace(command, rivals=(), doubt=doubt)
        name, slot = next(item for item in self.slots.items() if item[1].choices)
        chosen = slot.choices[number - 1]

        def renamed(text: str) -> str:
            return text.replace(slot.value, chosen) if isinstance(chosen, str) else text

        return self.changed(
            slots={**self.slots, name: FilledSlot(chosen, 1.0)},
            utterance=renamed(self.utterance),
            vouched=(),
            doubt=self.doubt and replace(self.doubt, heard=renamed(self.doubt.heard)),
        )

    def _recent(self, depth: int) -> "Pending":
        return replace(
            self, before=self.before._recent(depth - 1) if self.before and depth else None
        )


def _unsure_secrets(understood: Understanding, earlier: Mapping[str, Any]) -> tuple[str, ...]:
    """A secret cannot be said back, so one in doubt is asked for until it is the same twice."""
    command = understood.expectation and understood.expectation.command
    if not command or understood.verdict is Verdict.ACT:
        return ()
    said = understood.slots.items()
    return tuple(k for k, slot in said if k in command.secrets and slot.value != earlier.get(k))
