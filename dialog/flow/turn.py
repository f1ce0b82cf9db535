"""The record of one turn, as programs see it."""

from dataclasses import dataclass, field
from typing import Any, NamedTuple

from recognizer.ranking.results import Disfluency


class Word(NamedTuple):
    """A word, and the seconds at which it begins and ends."""

    text: str
    start: float
    end: float


class Heard(NamedTuple):
    """One hypothesis of the recognizer. Typed text has no word times."""

    text: str
    score: float
    words: tuple[Word, ...]


@dataclass(frozen=True, kw_only=True)
class Turn:
    """What was understood, and what the dialog answers. docs/python-api.md lists the fields."""

    intent: str | None = None
    slots: dict[str, Any] = field(default_factory=dict)
    details: dict[str, dict[str, Any]] = field(default_factory=dict)
    utterance: str = ""
    confidence: float = 0.0
    slot_confidence: dict[str, float] = field(default_factory=dict)
    n_best: tuple[Heard, ...] = ()
    disfluencies: tuple[Disfluency, ...] = ()
    rejection: str | None = None
    unlisted: dict[str, str] = field(default_factory=dict)
    leftover: tuple[str, ...] = ()
    needs_confirmation: bool = False
    choices: tuple[str, ...] = ()
    complete: bool = False
    error: str | None = None
    prompt: str = ""
    talk: str = ""
    following: tuple["Turn", ...] = ()
    matcher: str = "phrases"
    nearest: tuple[str, ...] = ()
    metadata: dict[str, Any] | None = None
