"""A turn as the command line and the servers give it."""

from typing import Any

from dialog.flow.turn import Turn
from dialog.values.plain import plain


def as_json(turn: Turn) -> dict[str, Any]:
    """Return the part of a turn that does not depend on a conversation."""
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
