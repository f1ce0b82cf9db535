"""What a person can do with an utterance. An act says that, and nothing of what should follow."""

from collections import Counter
from collections.abc import Collection, Mapping
from dataclasses import dataclass, field, replace
from enum import StrEnum
from typing import Any, Literal, Self, TypeVar

from dialog.model.shapes.slot_keys import path_of
from dialog.model.talk_model import Command, Expectation, Role
from dialog.understanding.doubts import (
    BadValue,
    Doubt,
    HearingDoubt,
    LeftOver,
    MeaningDoubt,
    Misfit,
)
from dialog.values.entries import Entry
from recognizer.languages.words import Words

SomeDoubt = TypeVar("SomeDoubt", bound=Doubt)
Alignment = tuple[tuple[str, str], ...]
"""Heard words beside phrase words, with "" where one has no partner."""


@dataclass(frozen=True)
class FilledSlot:
    """The value that a slot has been given."""

    value: Any
    confidence: float
    choices: tuple[Any, ...] = ()
    """The value and its rivals, where the utterance cannot tell them apart."""
    words: Words = field(default=(), compare=False, repr=False)
    """Those of a date or a time, which the other end of its range may show in a new light."""


@dataclass(frozen=True)
class Match:
    """How the words of an act were matched. Turns and evaluations show this."""

    expectation: Expectation
    utterance: str
    """The phrase that was matched, with the slots' values in it."""
    confidence: float
    acceptance: float = 0.0
    """What is held against the rejection threshold: the confidence, before rivals share it."""
    alignment: Alignment = ()
    matcher: Literal["phrases", "meaning"] = "phrases"
    nearest: tuple[str, ...] = ()
    """The samples that the meaning matcher went by."""
    said: str = ""
    """The utterance, with the words that were said for its entries, and numbers in digits."""


@dataclass(frozen=True)
class Act:
    """One thing that the person did, with the reasons to doubt it."""

    match: Match
    doubts: tuple[Doubt, ...] = ()

    def has(self, *kinds: type[Doubt]) -> bool:
        """Whether it has a doubt of any of these kinds."""
        return any(isinstance(doubt, kinds) for doubt in self.doubts)

    def doubts_of(self, kind: type[SomeDoubt]) -> list[SomeDoubt]:
        """Return its doubts of one kind."""
        return [doubt for doubt in self.doubts if isinstance(doubt, kind)]

    def doubted(self, *doubts: Doubt) -> Self:
        """Return the act with more doubts."""
        return replace(self, doubts=(*self.doubts, *doubts))

    def without(self, kind: type[Doubt]) -> Self:
        """Return the act without its doubts of one kind."""
        return replace(self, doubts=tuple(one for one in self.doubts if not isinstance(one, kind)))

    @property
    def is_clear(self) -> bool:
        """Whether there is no doubt of what was said and meant. A value may still be bad."""
        return not self.has(Misfit, MeaningDoubt, HearingDoubt)

    @property
    def leftover(self) -> Words:
        """The words heard that it does not account for."""
        return tuple(word for doubt in self.doubts_of(LeftOver) for word in doubt.words)


@dataclass(frozen=True, kw_only=True)
class CommandAct(Act):
    """An act that is about one of the model's commands, and gives values to its slots."""

    command: Command
    slots: Mapping[str, FilledSlot] = field(default_factory=dict)

    @property
    def values(self) -> dict[str, Any]:
        """The slots' values, by their keys."""
        return {key: slot.value for key, slot in self.slots.items()}

    @property
    def has_choices(self) -> bool:
        """Whether some slot could have any of several values."""
        return any(slot.choices for slot in self.slots.values())

    @property
    def named_secrets(self) -> frozenset[str]:
        """The secret slots that something was said for, whether or not they can take it."""
        return self.command.secrets & {*self.slots, *(d.slot for d in self.doubts_of(BadValue))}


class StartCommand(CommandAct):
    """Says a command: "call Bob"."""


@dataclass(frozen=True, kw_only=True)
class GiveValues(CommandAct):
    """Gives, changes or refuses values of the command that waits: "not Monday, Friday"."""

    refused: Mapping[str, tuple[Any, ...]] = field(default_factory=dict)
    """By slot, the values that it must not have."""
    is_correction: bool = False
    """Whether it begins with words such as "sorry, I meant"."""
    is_bare: bool = False
    """Whether a value came with no word that tells its slot."""


CORRECTION, BARE = "?correction", "?bare"
"""The marks by which an answer's phrase tells those two."""


class Edit(StrEnum):
    """What is done to the items. Each value is also the mark that its sentences begin with."""

    GIVE = "?give"
    """Whole items, with no word on what to do with them."""
    ADD = "?add"
    RESTATE = "?restate"
    REMOVE = "?remove"
    """Some items of a plain row, or a choice of a group's items."""
    SWAP = "?swap"
    """The old item, then the new one."""
    SWAP_BACK = "?swap back"
    CHANGE = "?change"
    """A choice of items, then new details."""
    CHANGE_BACK = "?change back"
    DETAIL = "?detail"
    """New details, and no word on which item they are for."""
    STRIP = "?strip"
    """Details to take off, then a choice of items."""
    EXCHANGE = "?exchange"
    """An old detail, a new one, and a choice of items."""
    EXCHANGE_BACK = "?exchange back"


POSITION = "?at "
"""Begins a mark that goes on with an item's index, "-1" or "all"."""


@dataclass(frozen=True, kw_only=True)
class EditItems(GiveValues):
    """Adds, removes or changes items of the command that waits: "make the second one large"."""

    edit: Edit
    position: str | None = None
    """The index of the item, "-1" or "all", if that is how it was chosen."""


@dataclass(frozen=True, kw_only=True)
class NameSlot(Act):
    """Says which slot is wrong: "no, the amount"."""

    slot: str


class Yes(Act):
    """Agrees to the open question."""


class No(Act):
    """Disagrees with the open question, or takes none of its choices."""


@dataclass(frozen=True, kw_only=True)
class Pick(Act):
    """Takes one of the choices that were offered."""

    number: int
    """Counted from 1."""


@dataclass(frozen=True, kw_only=True)
class NarrowOffer(Act):
    """Says which of the things on offer will do: "something on Friday", "not with Dana"."""

    kept: tuple[int, ...] = ()
    """Their places in the offer. It is empty if nothing fits."""
    ruled_out: frozenset[int] = frozenset()


class AskForOthers(Act):
    """Wants to hear the things on offer that have not been read out."""


@dataclass(frozen=True, kw_only=True)
class AskAbout(Act):
    """Asks about some of the things on offer: "how much is the second?"."""

    places: tuple[int, ...]
    keys: tuple[str, ...] | None
    """None asks for all keys, and "" for the day and time. It is empty if no key has the answer."""


class Cancel(Act):
    """Gives up what is under way."""


class Help(Act):
    """Asks what can be said."""


class Repeat(Act):
    """Asks to hear the last prompt again."""


class GoBack(Act):
    """Takes the last answer back."""


class Wait(Act):
    """Asks for a moment."""


class Why(Act):
    """Asks why the dialog wants to know."""


class Skip(Act):
    """Cannot or will not answer the open question."""


class Thanks(Act):
    """Thanks, and says nothing else."""


class Goodbye(Act):
    """Ends the conversation."""


class Hello(Act):
    """Greets, and asks for nothing yet."""


_BY_ROLE: dict[Role, type[Act]] = {
    "yes": Yes,
    "no": No,
    "choice": NarrowOffer,
    "cancel": Cancel,
    "help": Help,
    "repeat": Repeat,
    "back": GoBack,
    "wait": Wait,
    "why": Why,
    "skip": Skip,
    "thanks": Thanks,
    "goodbye": Goodbye,
    "hello": Hello,
}


def act_for(
    match: Match, slots: Mapping[str, FilledSlot] | None = None, marks: Collection[str] = ()
) -> Act:
    """Return the act that the matched expectation stands for, with no doubts yet."""
    role, intent, command = (
        match.expectation.role,
        match.expectation.intent,
        match.expectation.command,
    )
    if command and (edit := next((edit for edit in Edit if edit in marks), None)):
        position = next((mark.removeprefix(POSITION) for mark in marks if POSITION in mark), None)
        return EditItems(match, command=command, slots=slots or {}, edit=edit, position=position)
    if command and role == "command":
        return StartCommand(match, command=command, slots=slots or {})
    if command:
        is_correction, is_bare = CORRECTION in marks, BARE in marks
        return GiveValues(
            match, command=command, slots=slots or {}, is_correction=is_correction, is_bare=is_bare
        )
    if role == "slot":
        return NameSlot(match, slot=intent)
    return Pick(match, number=int(intent)) if role == "pick" else _BY_ROLE[role](match)


def entries_in(command: Command, slots: Mapping[str, FilledSlot]) -> dict[str, Entry]:
    """Return the entries that a pronoun could stand for next, by their source.

    Where a command has two entries of one list, "it" could be either, so that list has none.
    """
    named = [
        (command.call(name).source, slot.value)
        for name, slot in slots.items()
        if isinstance(slot.value, Entry)
        and (name in command.calls or path_of(name) in command.calls)
    ]
    uses = Counter(source for source, _ in named)
    return {source: entry for source, entry in named if uses[source] == 1}
