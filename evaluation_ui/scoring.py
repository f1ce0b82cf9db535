"""Sets one result against its reference."""

from dataclasses import dataclass, field

import jiwer

from dialog.matching.understanding import Understanding
from dialog.slots.source import plain, same_value
from evaluation_ui.manifest import Reference
from recognizer.language.normalise import normalise


@dataclass(frozen=True)
class Outcome:
    """What recognition gave, in plain values that can be stored."""

    hypothesis: str = ""
    """The recognizer's first hypothesis, before any mapping."""
    utterance: str = ""
    intent: str = ""
    slots: dict[str, str] = field(default_factory=dict)
    confidence: float = 0.0
    error: str = ""

    @classmethod
    def of(cls, understood: Understanding) -> "Outcome":
        return cls(
            hypothesis=understood.n_best[0].text if understood.n_best else "",
            utterance=understood.utterance,
            intent=understood.listener.intent if understood.listener else "",
            slots={name: str(plain(slot.value)) for name, slot in understood.slots.items()},
            confidence=round(understood.confidence, 4),
        )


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
    def word_errors(self) -> tuple[int, int] | None:
        """Errors, and words in the reference."""
        if self.reference.text is None:
            return None
        said, heard = normalise(self.reference.text), normalise(self.outcome.hypothesis)
        if not said or not heard:
            return len(said) + len(heard), len(said)
        edits = jiwer.process_words(" ".join(said), " ".join(heard))
        return edits.substitutions + edits.deletions + edits.insertions, len(said)
