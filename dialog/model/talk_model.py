"""A loaded talk model. It never changes, so any number of sessions can share it."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path
from typing import Any, Literal

from dialog.files.yaml_files import Place
from dialog.languages.language import Language
from dialog.model.datapool import Datapool
from dialog.model.shapes.model import CommandShape, GlobalCommand, ModelShape, TalkShape
from dialog.model.shapes.outline import parts_of
from dialog.model.shapes.settings import MessagesShape, SettingsShape
from dialog.model.shapes.slot import SlotShape
from dialog.model.shapes.slot_keys import path_of, slots_by_path
from dialog.slots.lists import CompiledList
from dialog.slots.typed_slot import TypedSlot
from recognizer.languages.words import Words
from recognizer.search.word_graph import Call, WordGraph

Role = Literal["command", "answer", "slot", "yes", "no", "pick", "choice"] | GlobalCommand
Note = Callable[[str, dict[str, Any]], None]
"""Is told an action's name and slots."""


@dataclass(frozen=True, eq=False)
class Expectation:
    """One thing that may be said now, and what it does to the dialog."""

    role: Role
    intent: str
    phrases: WordGraph
    samples: WordGraph | None = None
    command: "Command | None" = None

    @cached_property
    def words(self) -> frozenset[str]:
        """The words of its phrases."""
        return frozenset(label for label in self.phrases.labels() if isinstance(label, str))

    @cached_property
    def sources(self) -> set[str]:
        """The lists and types that its slots draw on."""
        return {call.source for call in self.command.calls.values()} if self.command else set()


@dataclass(eq=False)
class Command:
    """An OsrCommand spidget, or those of its phrases that have the same fixed values."""

    shape: CommandShape
    place: str
    """The file and line, for messages."""
    language: Language
    calls: dict[str, Call]
    """For each slot that words can fill, by its path."""
    fixed: Mapping[str, Any] = field(default_factory=dict)
    secret_phrases: list[WordGraph] = field(default_factory=list)
    """How its secret slots are given, such as "my pin is {pin}"."""
    expectation: Expectation = field(init=False)

    @cached_property
    def slots(self) -> dict[str, SlotShape]:
        """By their path."""
        return slots_by_path(self.shape.slots)

    def slot(self, key: str) -> SlotShape:
        """Return the shape of a slot, by its path or by the key of one of its values."""
        return self.slots[key if key in self.slots else path_of(key)]

    def call(self, key: str) -> Call:
        """Return what fills a slot, by its path or by the key of one of its values."""
        return self.calls[key if key in self.calls else path_of(key)]

    @cached_property
    def is_nested(self) -> bool:
        """Whether any of its slots repeats."""
        return any(slot.repeat for slot in self.shape.slots.values())

    @property
    def is_form(self) -> bool:
        """Whether the dialog may have to ask for some of its slots."""
        return any(slot.may_be_required for slot in self.slots.values())

    @cached_property
    def secrets(self) -> frozenset[str]:
        """The names of its secret slots."""
        return frozenset(name for name, slot in self.shape.slots.items() if slot.secret)


@dataclass(eq=False)
class Talk:
    """A state of the dialog, with its own commands."""

    name: str
    shape: TalkShape
    place: str
    parent: "Talk | None"
    commands: list[Command]

    def lineage(self) -> Iterator["Talk"]:
        """This talk, then the talks around it."""
        talk: Talk | None = self
        while talk:
            yield talk
            talk = talk.parent

    def inherited(self, key: str) -> Any:
        """A property of this talk, or else of the nearest talk around it that has one."""
        return next(filter(None, (getattr(talk.shape, key) for talk in self.lineage())), None)

    @property
    def first_child(self) -> str | None:
        """Where to go on entering. A talk with a prompt of its own waits instead."""
        default = None if self.shape.prompt else next(iter(self.shape.talks), None)
        return self.shape.initial or default


@dataclass(frozen=True, eq=False)
class TalkModel:
    """All that a talk model's files say, compiled."""

    name: str
    language: Language
    path: Path
    initial: str
    talks: dict[str, Talk]
    global_commands: list[Command]
    built_in: list[Expectation]
    """The built-in commands, such as cancel, that the model lists."""
    rules: Mapping[str, str]
    items: Mapping[str, Any]
    lists: Mapping[str, CompiledList]
    types: Mapping[str, TypedSlot]
    narrowings: Mapping[str, SlotShape]
    """The slots that use only part of a list, by the name of that source."""
    rejected: tuple[Words, ...]
    """Samples of requests that the model does not serve."""
    sentences: Path | None
    settings: SettingsShape
    messages: MessagesShape
    shape: ModelShape
    """The model as it is written, with its includes."""
    locate: Callable[[Place], str]
    """The file and line of a place in the shape."""
    fingerprint: str
    """Changes with what the model's files say, but not with their comments or list files."""

    def new_datapool(self) -> Datapool:
        """Return a datapool with the model's first values, for one session."""
        return Datapool(self.items, self.lists, self.language)

    @property
    def reads_meaning(self) -> bool:
        """Whether free wording is switched on, and the language has an encoder for it."""
        return self.settings.free_wording and self.language.sentence_encoder is not None

    def all_commands(self) -> list[Command]:
        """Return the commands of all talks in their order, and then the global ones."""
        return [c for talk in self.talks.values() for c in talk.commands] + self.global_commands

    @cached_property
    def secret_slots(self) -> list[SlotShape]:
        """The secret slots of all commands."""
        return [one.shape.slots[name] for one in self.all_commands() for name in one.secrets]

    @cached_property
    def has_undo(self) -> bool:
        """Whether some command can be taken back."""
        return any(command.shape.undo for command in self.all_commands())

    def actions(self) -> dict[str, Place]:
        """The host functions that effects name, and where."""
        return {part.action: (*at, "action") for at, part in parts_of(self.shape) if part.action}

    def validators(self) -> dict[str, Place]:
        """The host functions that slots name, and where."""
        slots = [
            ((*place, "slots", name), slot)
            for place, part in parts_of(self.shape)
            if isinstance(part, CommandShape)
            for name, slot in part.slots.items()
        ]
        return {slot.fetch: (*at, "fetch") for at, slot in slots if slot.fetch} | {
            check.action: (*at, "validate", index, "action")
            for at, slot in slots
            for index, check in enumerate(slot.checks)
            if check.action
        }

    def idle_actions(self, note: Note = lambda name, slots: None) -> dict[str, Callable[..., None]]:
        """For running with no host program: every action succeeds, and only tells `note`."""
        return {
            name: lambda _, slots, name=name: note(name, slots)
            for name in self.actions() | self.validators()
        }

    def first_listening_talk(self) -> str:
        """The initial talk, or the one that it hands on to, such as after a greeting."""
        talk = self.talks[self.initial]
        for _ in self.talks:
            plain_next = next((branch.talk for branch in talk.shape.next if not branch.when), None)
            talk = self.talks[plain_next or talk.first_child or talk.name]
        return talk.name

    def commands_in(self, talk: str) -> list[Command]:
        """Innermost first, so that a talk's own spidget wins a tie."""
        if self.talks[talk].shape.final:
            return []
        own = [command for around in self.talks[talk].lineage() for command in around.commands]
        return own + self.global_commands
