"""The shape of a talk model file, version 1. The descriptions reach editors as a JSON Schema."""

from functools import cached_property
from typing import Annotated, Any, Literal

from pydantic import BeforeValidator, Field, field_validator, model_validator

from dialog.model.shapes.base import Phrases, Shape, Texts, Timeout, Wordings, listed
from dialog.model.shapes.settings import MessagesShape, SettingsShape
from dialog.model.shapes.slot import SlotShape
from dialog.model.shapes.wake_words import WakeWords

FORMAT_VERSION = 1
GlobalCommand = Literal[
    "cancel", "help", "repeat", "back", "wait", "why", "skip", "thanks", "goodbye", "hello"
]
ALWAYS_UNDERSTOOD = ("wait", "why", "skip", "thanks", "goodbye", "hello")
"""These get their response in any model. Their turns are complete only if the model lists them."""


class Versioned(Shape):
    """A file that names the version of its format."""

    version: int
    """The format's version: 1."""

    @field_validator("version")
    @classmethod
    def _known_version(cls, version: int) -> int:
        if version != FORMAT_VERSION:
            raise ValueError(f"this release reads version {FORMAT_VERSION}, not {version}")
        return version


class BranchShape(Shape):
    """A talk to go to if some conditions hold."""

    talk: str
    when: Texts = []
    """Conditions that must all hold, such as "volume < 10" or "not callee"."""


def _branches(value: Any) -> Any:
    return [{"talk": item} if isinstance(item, str) else item for item in listed(value)]


class FindShape(Shape):
    """A search for one entry of a list."""

    list: str
    """The datapool list to look in."""
    into: str
    """The item that receives the first entry that fits, or null."""
    where: dict[str, str] = {}
    """Keys of an entry, and the values that they must equal."""
    at_least: dict[str, str] = {}
    """Keys of an entry, and the values that they must reach."""


class EffectsShape(Shape):
    """What a talk, a command or an event does."""

    set: dict[str, Any] = {}
    """Datapool items and their new values. "{name}" copies, and "{total + n}" reckons."""
    find: FindShape | None = None
    """Looks up an entry in a list."""
    action: str | None = None
    """A function that the host program has registered."""
    timeout: Timeout | None = None
    """The seconds that the action may take."""
    resume: bool = False
    """Returns to what an event has interrupted. If there is nothing, `next` holds."""
    next: Annotated[
        list[BranchShape],
        BeforeValidator(_branches, json_schema_input_type=str | list[str | BranchShape]),
    ] = []
    """The talk to go to, or branches of which the first that holds is taken."""


class EventShape(EffectsShape):
    """Something that the host program may report at any time."""

    reply: Wordings = []
    """Said when the host raises the event."""


class UndoShape(EffectsShape):
    """What takes a command back. Its effects get the slots that the command had."""

    reply: Wordings = []
    """Said when the command has been undone."""


class CommandShape(EffectsShape):
    """A spidget: one thing that the user can ask for."""

    type: Literal["OsrCommand"]
    intent: str = Field(min_length=1)
    label: str | None = None
    """What prompts call this command, such as "book a visit"."""
    harmless: bool = False
    """A wrong one costs little, so it is asked about less."""
    phrases: Phrases = []
    """Templates: (a|b), [optional], (any; order), {slot}, <rule>."""
    samples: Phrases = []
    """Sentences in people's own words, with {slot} marks. They teach the meaning matcher."""
    free_wording: bool = True
    """With false, only the phrases and samples themselves are understood."""
    slots: dict[str, SlotShape] = {}
    utterance: str | None = None
    """The datapool item that receives the matched phrase."""
    n_best_list: str | None = None
    """The datapool item that receives the recognizer's hypotheses."""
    when: Texts = []
    """Conditions under which the command is listened for."""
    key: str | None = Field(default=None, pattern="^[0-9*#]{1,8}$")
    """The keypad keys that give this command."""
    confirm: Wordings = []
    """A question that must be answered with yes before the command takes effect."""
    reply: Wordings = []
    """Said when the command has taken effect."""
    undo: UndoShape | None = None
    """The effects that take it back, when the user says "undo" or "go back"."""
    metadata: dict[str, Any] = {}
    """Anything for the program. It comes back as it is written, in the command's turns."""

    @model_validator(mode="after")
    def _can_be_said(self) -> "CommandShape":
        if not self.phrases and not self.samples:
            raise ValueError("`phrases` is missing. Give at least one, or some `samples`")
        return self

    @cached_property
    def named_slots(self) -> dict[str, SlotShape]:
        """All that a result can hold: also exclusions, and fixed values that nothing declares."""
        fixed = (name for phrase in (*self.phrases, *self.samples) for name in phrase.slots)
        excluded = {slot.exclusions: slot for slot in self.slots.values() if slot.exclusions}
        return dict.fromkeys(fixed, SlotShape()) | excluded | self.slots


class TalkShape(EffectsShape):
    """A state of the dialog, with the commands that it listens for."""

    prompt: Wordings = []
    spidgets: list[CommandShape] = []
    talks: dict[str, "TalkShape"] = {}
    """Nested talks. They listen for this talk's spidgets too."""
    initial: str | None = None
    """The nested talk to start in."""
    help: Wordings = []
    no_input: Texts = []
    """Prompts for the first, second and later silence in a row."""
    no_match: Texts = []
    """Prompts for the first, second and later rejection in a row."""
    final: bool = False
    """Ends the dialog. Not even the model's global spidgets are listened for."""
    give_up: str | None = None
    """The talk to go to after too many failures in a row."""

    @model_validator(mode="after")
    def _ends_or_goes_on(self) -> "TalkShape":
        if self.final and (self.spidgets or self.talks or self.next or self.resume):
            raise ValueError("a `final` talk has no `spidgets`, `talks`, `next` or `resume`")
        return self


def _commands(value: Any) -> Any:
    if isinstance(value, dict):
        return {name: phrases or [] for name, phrases in value.items()}
    return {str(name): [] for name in listed(value)}


class ModelShape(Versioned):
    """A whole talk model."""

    name: str | None = None
    language: str = "en"
    """Chooses the dialog's own words and values. Wyoming clients are told it too."""
    include: Texts = []
    """Files with more of this model, relative to this file."""
    datapool: dict[str, Any] = {}
    """Lists, {file: ..., column: ...} references to lists, and other values."""
    rules: dict[str, str] = {}
    """Templates that phrases use as <name>."""
    wake_word: WakeWords = []
    """Hands-free, the dialog sleeps until one of these is said."""
    initial: str | None = None
    """The talk to start in. By default the first."""
    talks: dict[str, TalkShape] = Field(min_length=1)
    spidgets: list[CommandShape] = []
    """Listened for in every talk."""
    events: dict[str, EventShape] = {}
    """What the host may raise at any time. With `next`, an event interrupts the talk."""
    commands: Annotated[
        dict[GlobalCommand, Texts],
        BeforeValidator(
            _commands,
            json_schema_input_type=list[GlobalCommand] | dict[GlobalCommand, Texts | None],
        ),
    ] = {}
    """Built-in commands to switch on, perhaps with phrases of your own."""
    reject_samples: Texts = []
    """Requests that must be rejected, with others like them."""
    sentences: str | None = None
    """A table with the columns intent and sentence, from which evaluation sessions draw."""
    settings: SettingsShape = Field(default_factory=SettingsShape)
    messages: MessagesShape = Field(default_factory=MessagesShape)
