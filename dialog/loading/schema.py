"""The shape of a talk model file, version 1. The descriptions reach editors as a JSON Schema."""

from typing import Annotated, Any, Literal

from pydantic import BaseModel, BeforeValidator, ConfigDict, Field, field_validator, model_validator
from pydantic.alias_generators import to_camel

from recognizer.results import SearchSettings

FORMAT_VERSION = 1
SlotType = Literal[
    "number", "ordinal", "digits", "yesNo", "date", "time", "duration", "spelling", "dictation"
]
GlobalCommand = Literal["cancel", "help", "repeat", "back"]


def _listed(value: Any) -> Any:
    return value if isinstance(value, list) else [value]


Texts = Annotated[list[str], BeforeValidator(_listed, json_schema_input_type=str | list[str])]
Share = Annotated[float, Field(ge=0, le=1)]


class Shape(BaseModel):
    model_config = ConfigDict(
        alias_generator=to_camel, extra="forbid", frozen=True,
        allow_inf_nan=False, defer_build=True,
    )  # fmt: skip

    @model_validator(mode="before")
    @classmethod
    def _empty_means_absent(cls, content: Any) -> Any:
        if isinstance(content, dict):
            return {key: value for key, value in content.items() if value is not None}
        return {} if content is None else content


class Versioned(Shape):
    version: int
    """The format's version: 1."""

    @field_validator("version")
    @classmethod
    def _known_version(cls, version: int) -> int:
        if version != FORMAT_VERSION:
            raise ValueError(f"this release reads version {FORMAT_VERSION}, not {version}")
        return version


class SlotShape(Shape):
    slot_list: str | None = None
    """The datapool list whose entries fill this slot."""
    where: dict[str, str] = {}
    """Narrows the list to entries whose keys equal these, such as state: "{region}"."""
    pick: int = Field(default=0, ge=0, le=8)
    """When unsure of the entry, offer up to this many candidates instead of asking yes or no."""
    type: SlotType | None = None
    """A built-in type, instead of a list."""
    min: float | None = None
    """The lowest number, or the fewest digits or letters."""
    max: float | None = None
    """The highest number, or the most digits or letters."""
    decimals: int = Field(default=0, ge=0, le=6)
    """How many digits a number may have after its point."""
    recognized_slot: str | None = None
    """The datapool item that receives the value."""
    ask: str | None = None
    """Makes the slot required: the question to ask while it is missing."""
    phrases: Texts = []
    """How the slot is given or corrected in an answer, such as "to {destination}"."""


class BranchShape(Shape):
    talk: str
    when: Texts = []
    """Conditions that must all hold, such as "volume < 10" or "not callee"."""


def _branches(value: Any) -> Any:
    return [{"talk": item} if isinstance(item, str) else item for item in _listed(value)]


class FindShape(Shape):
    list: str
    """The datapool list to look in."""
    into: str
    """The item that receives the first entry that fits, or null."""
    where: dict[str, str] = {}
    """Keys of an entry, and the values that they must equal."""
    at_least: dict[str, str] = {}
    """Keys of an entry, and the values that they must reach."""


class EffectsShape(Shape):
    set: dict[str, Any] = {}
    """Datapool items and their new values. "{name}" copies a slot or an item."""
    find: FindShape | None = None
    """Looks up an entry in a list."""
    action: str | None = None
    """A function that the host program has registered."""
    next: Annotated[
        list[BranchShape],
        BeforeValidator(_branches, json_schema_input_type=str | list[str | BranchShape]),
    ] = []
    """The talk to go to, or branches of which the first that holds is taken."""


class CommandShape(EffectsShape):
    type: Literal["OsrCommand"]
    intent: str = Field(min_length=1)
    phrases: Texts = Field(min_length=1)
    """Templates: (a|b), [optional], (any; order), {slot}, <rule>."""
    samples: Texts = []
    """Looser wordings. They teach the n-gram and the intent matcher."""
    slots: dict[str, SlotShape] = {}
    utterance: str | None = None
    """The datapool item that receives the matched phrase."""
    n_best_list: str | None = None
    """The datapool item that receives the recognizer's hypotheses."""
    when: Texts = []
    """Conditions under which the command is listened for."""
    confirm: str | None = None
    """A question that must be answered with yes before the command takes effect."""
    reply: str | None = None
    """Said when the command has taken effect."""


class TalkShape(EffectsShape):
    prompt: str | None = None
    spidgets: list[CommandShape] = []
    talks: dict[str, "TalkShape"] = {}
    """Nested talks. They listen for this talk's spidgets too."""
    initial: str | None = None
    """The nested talk to start in."""
    help: str | None = None
    no_input: Texts = []
    """Prompts for the first, second and later silence in a row."""
    no_match: Texts = []
    """Prompts for the first, second and later rejection in a row."""
    give_up: str | None = None
    """The talk to go to after too many failures in a row."""


PRESETS: dict[str, dict[str, object]] = {
    "headset": {"spectralSubtraction": False, "crowdTrimming": False},
    "car": {"spectralSubtraction": True, "crowdTrimming": False},
    "kiosk": {"spectralSubtraction": True, "crowdTrimming": True, "rejectBelow": 0.2},
}


class SettingsShape(Shape):
    preset: Literal["headset", "car", "kiosk"] | None = None
    """Other defaults, for where the microphone is."""
    n_best: int = Field(default=SearchSettings.n_best, ge=1, le=50)
    text_beam: int = Field(default=SearchSettings.text_beam, ge=1, le=64)
    phone_beam: float = Field(default=SearchSettings.phone_beam, ge=5, le=200)
    max_active: int = Field(default=SearchSettings.max_active, ge=50, le=50_000)
    phone_weight: float = Field(default=SearchSettings.phone_weight, ge=0, le=10)
    spectral_subtraction: bool = SearchSettings.spectral_subtraction
    snr_normalisation: bool = SearchSettings.snr_normalisation
    crowd_trimming: bool = SearchSettings.crowd_trimming
    moonshine: str | None = None
    """A folder with another Moonshine model for the text search."""
    kaldi: str | None = None
    """A folder with a vosk model, to use Kaldi instead of the default engine."""
    server: str | None = None
    """tcp://HOST:PORT of a `spidget serve` that does the recognizing."""
    slot_matching: Literal["nBest", "firstBest"] = "nBest"
    max_intent_distance: Share = 0.34
    """The share of an utterance that may differ from the nearest phrase."""
    reject_below: Share = 0.08
    confirm_below: Share = 0.5
    max_failures: int = Field(default=3, ge=1)
    """Silences and rejections in a row after which the dialog gives up."""

    @model_validator(mode="before")
    @classmethod
    def _apply_preset(cls, content: Any) -> Any:
        if not isinstance(content, dict):
            return content
        given = {key: value for key, value in content.items() if value is not None}
        return PRESETS.get(str(content.get("preset")), {}) | given


class MessagesShape(Shape):
    """What the dialog says of its own accord."""

    no_input: str = "Sorry, I did not hear anything."
    no_match: str = "Sorry, I did not understand."
    unlisted: str = "I could not find {heard}."
    confirm: str = "Did you say: {heard}?"
    pick: str = "Which one? {choices}."
    correct: str = "What should I change?"
    cancelled: str = "Cancelled."
    give_up: str = "Let us leave that for now."
    failed: str = "Sorry, that did not work."
    help: str = "You can say: {choices}."


def _commands(value: Any) -> Any:
    if isinstance(value, dict):
        return {name: phrases or [] for name, phrases in value.items()}
    return {str(name): [] for name in _listed(value)}


class ModelShape(Versioned):
    name: str | None = None
    language: str = "en"
    """What Wyoming clients are told. The default engine knows English only."""
    datapool: dict[str, Any] = {}
    """Lists, {file: ..., column: ...} references to lists, and other values."""
    rules: dict[str, str] = {}
    """Templates that phrases use as <name>."""
    initial: str | None = None
    """The talk to start in. By default the first."""
    talks: dict[str, TalkShape] = Field(min_length=1)
    spidgets: list[CommandShape] = []
    """Listened for in every talk."""
    commands: Annotated[
        dict[GlobalCommand, Texts],
        BeforeValidator(
            _commands,
            json_schema_input_type=list[GlobalCommand] | dict[GlobalCommand, Texts | None],
        ),
    ] = {}
    """Built-in commands to switch on, perhaps with phrases of your own."""
    sentences: str | None = None
    """A table with the columns intent and sentence, from which evaluation sessions draw."""
    settings: SettingsShape = Field(default_factory=SettingsShape)
    messages: MessagesShape = Field(default_factory=MessagesShape)
