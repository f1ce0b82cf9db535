"""The shape of a saved session, version 1. A key that is added later needs a default."""

from typing import Any

from pydantic import BaseModel, ConfigDict, NonNegativeInt
from pydantic.alias_generators import to_camel

SAVED_VERSION = 1


class _Saved(BaseModel):
    model_config = ConfigDict(
        alias_generator=to_camel,
        populate_by_name=True,
        extra="forbid",
        allow_inf_nan=False,
        defer_build=True,
    )


class SavedSlot(_Saved):
    value: Any
    confidence: float
    choices: list[Any]


class SavedDoubt(_Saved):
    heard: str
    leftover: tuple[str, ...]


class SavedCommand(_Saved):
    command: NonNegativeInt
    """Its position among all of the model's spidgets."""
    slots: dict[str, SavedSlot]
    utterance: str
    n_best: tuple[str, ...]
    doubt: SavedDoubt | None
    confirmed: bool
    correcting: bool
    reopened: tuple[str, ...]
    defaulted: tuple[str, ...]
    excused: tuple[str, ...]
    rivals: list["SavedCommand"]
    before: "SavedCommand | None"
    is_further: bool = False
    groups: tuple[str, ...] = ()
    spelling: bool = False
    intent: str | None = None
    fixed: Any = None
    """With the intent, these fixed values tell the command again after the model is edited."""


class SavedTalk(_Saved):
    talk: str
    pending: SavedCommand | None
    interrupted: list[SavedCommand]
    declined: SavedCommand | None
    visited: list[str]


class SavedSession(_Saved):
    version: int
    model: str
    fingerprint: str
    datapool: dict[str, Any]
    """Only the items that differ from the model's."""
    current: SavedTalk
    suspended: list[SavedTalk]
    failures: NonNegativeInt
    refusals: dict[str, NonNegativeInt]
    wordings: dict[str, NonNegativeInt]
    prompt: str
    last_answer: str
    name_failures: NonNegativeInt = 0
    recent: list[dict[str, Any]] = []
    secret_is_due: bool = False
