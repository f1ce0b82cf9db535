"""The record of one turn, as programs see it."""

from dataclasses import dataclass, field
from typing import Any, NamedTuple

from dialog.files.yaml_files import typed
from dialog.flow.given_values import given_values
from dialog.understanding.result import Understanding
from dialog.values.entries import Entry
from dialog.values.plain import plain
from recognizer.ranking.results import Disfluency


class Word(NamedTuple):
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


def turn_of(understood: Understanding) -> Turn:
    """A turn with all that can be told from the utterance alone."""
    slots, command = understood.slots, understood.command
    choices = next((slot.choices for slot in slots.values() if slot.choices), ())
    return Turn(
        intent=understood.expectation.intent if understood.expectation else None,
        slots=_without_details(given_values(command, slots) if command else understood.values),
        details={k: dict(s.value.details) for k, s in slots.items() if isinstance(s.value, Entry)},
        utterance=understood.utterance,
        confidence=understood.confidence,
        slot_confidence={
            name: slot.confidence for name, slot in slots.items() if slot.value is not None
        },
        n_best=tuple(
            Heard(
                h.text, h.score, tuple(Word(w, *t) for w, t in zip(h.words, h.times, strict=False))
            )
            for h in understood.n_best
        ),
        disfluencies=understood.n_best[0].disfluencies if understood.n_best else (),
        rejection=understood.rejection,
        unlisted=dict(understood.unlisted),
        leftover=understood.leftover,
        needs_confirmation=understood.expectation is not None and not understood.is_sure,
        choices=tuple(map(command.language.say, choices)) if command else (),
        following=tuple(map(turn_of, understood.following)),
        matcher=understood.matcher,
        nearest=understood.nearest,
        metadata=typed(command.shape.metadata) if command else None,
    )


def _without_details(value: Any) -> Any:
    if isinstance(value, dict):
        return {key: _without_details(item) for key, item in value.items()}
    if isinstance(value, list):
        return [_without_details(item) for item in value]
    return str(value) if isinstance(value, Entry) else value


def as_json(turn: Turn) -> dict[str, Any]:
    """The part of a turn that does not depend on a conversation."""
    return {
        "intent": turn.intent,
        "slots": {name: plain(value) for name, value in turn.slots.items()},
        "utterance": turn.utterance,
        "confidence": round(turn.confidence, 3),
        "slotConfidence": {name: round(value, 3) for name, value in turn.slot_confidence.items()},
        "needsConfirmation": turn.needs_confirmation,
        "choices": list(turn.choices),
        "rejection": turn.rejection,
        "unlisted": turn.unlisted,
        "leftover": list(turn.leftover),
        "nBestList": [
            {"text": heard.text, "score": round(heard.score, 2)} for heard in turn.n_best
        ],
        "disfluencies": [event._asdict() for event in turn.disfluencies],
        "words": [word._asdict() for heard in turn.n_best[:1] for word in heard.words],
        "matcher": turn.matcher,
        "nearest": list(turn.nearest),
        "following": [
            {
                "intent": further.intent,
                "slots": plain(further.slots),
                "utterance": further.utterance,
                "needsConfirmation": further.needs_confirmation,
                "complete": further.complete,
                "error": further.error,
            }
            for further in turn.following
        ],
    }
