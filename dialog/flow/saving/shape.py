"""The shape of a saved session, version 2. A key that is added later needs a default."""

from typing import Any

from pydantic import BaseModel, ConfigDict, NonNegativeInt
from pydantic.alias_generators import to_camel

SAVED_VERSION = 2


class Saved(BaseModel):
    """Any part of a saved session."""

    model_config = ConfigDict(
        alias_generator=to_camel,
        populate_by_name=True,
        extra="forbid",
        allow_inf_nan=False,
        defer_build=True,
    )


class SavedSlot(Saved):
    """A FilledSlot, with its values as values.py writes them."""

    value: Any
    confidence: float
    choices: list[Any]


class SavedCheckBack(Saved):
    """A CheckBack."""

    heard: str
    leftover: tuple[str, ...]


class SavedForm(Saved):
    """A Form, with what it takes to find its command again."""

    command: NonNegativeInt
    """Its position among all of the model's spidgets."""
    intent: str | None
    fixed: Any
    """With the intent, these fixed values tell the command again after the model is edited."""
    utterance: str
    n_best: tuple[str, ...]
    is_further: bool
    slots: dict[str, SavedSlot]
    check_back: SavedCheckBack | None
    is_confirmed: bool
    reopened: tuple[str, ...]
    defaulted: tuple[str, ...]
    excused: tuple[str, ...]
    before: "SavedFrame | None"


class SavedFrame(Saved):
    """A frame by its name, with those of the other keys that it has as fields."""

    pattern: str
    form: SavedForm | None = None
    question: "SavedFrame | None" = None
    rivals: list[SavedForm] | None = None
    groups: tuple[str, ...] | None = None
    slots: tuple[str, ...] | None = None
    entries: list[Any] | None = None
    kept: tuple[NonNegativeInt, ...] | None = None
    start: NonNegativeInt | None = None
    focus: tuple[NonNegativeInt, ...] | None = None
    heard: str | None = None
    talk: str | None = None
    visited: tuple[str, ...] | None = None


class SavedState(Saved):
    """The keys that all versions have."""

    version: int
    model: str
    fingerprint: str
    datapool: dict[str, Any]
    """Only the items that differ from the model's."""
    failures: NonNegativeInt
    refusals: dict[str, NonNegativeInt]
    wordings: dict[str, NonNegativeInt]
    prompt: str
    last_answer: str
    name_failures: NonNegativeInt = 0
    recent: list[dict[str, Any]] = []
    secret_is_due: bool = False
    patience: NonNegativeInt = 0


class SavedSession(SavedState):
    """A whole conversation."""

    talk: str
    visited: list[str]
    stack: list[SavedFrame]
    """From the bottom up."""
    last_done: SavedForm | None = None
    undoable: list[SavedForm] = []
