"""Sets one result against its reference."""

from dataclasses import dataclass, field

import jiwer
import numpy as np

from dialog.flow.turn import turn_of
from dialog.matching.understanding import Understanding
from dialog.slots.source import plain, same_value
from evaluation_ui.manifest import Reference
from recognizer.language.normalise import normalise
from recognizer.sound.levels import estimate_snr


@dataclass(frozen=True)
class Outcome:
    """What recognition gave, in plain values that can be stored."""

    hypothesis: str = ""
    """The recognizer's first hypothesis, before any mapping."""
    utterance: str = ""
    intent: str = ""
    slots: dict[str, str] = field(default_factory=dict)
    confidence: float = 0.0
    needs_confirmation: bool = False
    rejection: str = ""
    error: str = ""
    estimated_snr: float | None = None
    acceptance: float = 0.0
    best_guess: tuple[str, dict[str, str]] = field(default_factory=lambda: ("", {}))
    """The intent and slots that a rejection threshold below `acceptance` gives."""

    @classmethod
    def of(cls, understood: Understanding, samples: np.ndarray) -> "Outcome":
        turn = turn_of(understood)
        guess = understood.doubted or understood
        return cls(
            hypothesis=turn.n_best[0].text if turn.n_best else "",
            utterance=turn.utterance,
            intent=turn.intent or "",
            slots=_as_text(understood),
            confidence=round(turn.confidence, 4),
            needs_confirmation=turn.needs_confirmation,
            rejection=turn.rejection or "",
            estimated_snr=estimate_snr(samples),
            acceptance=round(guess.acceptance, 4),
            best_guess=(guess.listener.intent if guess.listener else "", _as_text(guess)),
        )


def _as_text(understood: Understanding) -> dict[str, str]:
    return {name: str(plain(slot.value)) for name, slot in understood.slots.items()}


@dataclass(frozen=True)
class Scored:
    """Each kind of error is None where there is no reference. Unreadable audio is wrong."""

    audio: str
    reference: Reference
    outcome: Outcome
    groups: dict[str, str] = field(default_factory=dict)

    @property
    def sentence_error(self) -> bool | None:
        if self.reference.text is None:
            return None
        return normalise(self.reference.text) != normalise(self.outcome.hypothesis)

    @property
    def slot_error(self) -> bool | None:
        expected, found = self.reference.slots, self.outcome.slots
        if expected is None:
            return None
        if self.outcome.error or (self.reference.intent and not self.outcome.intent):
            return True
        return expected.keys() != found.keys() or not all(
            same_value(expected[s], found[s]) for s in found
        )

    @property
    def intent_error(self) -> bool | None:
        if self.reference.intent is None:
            return None
        return bool(self.outcome.error) or self.reference.intent != self.outcome.intent

    @property
    def failed(self) -> bool:
        """Whether the dialog would have done the wrong thing, or else misheard a bare text."""
        judged = [wrong for wrong in (self.slot_error, self.intent_error) if wrong is not None]
        return any(judged) if judged else bool(self.sentence_error)

    @property
    def word_errors(self) -> tuple[int, int] | None:
        """Errors, and words in the reference."""
        if self.reference.text is None:
            return None
        said, heard = normalise(self.reference.text), normalise(self.outcome.hypothesis)
        if not said or not heard:
            return len(said) + len(heard), len(said)
        edits = jiwer.process_words(" ".join(said), " ".join(heard))
        return edits.substitutions + edits.deletions + edits.insertions, len(said)
