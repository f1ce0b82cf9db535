"""Sets one result against its reference."""

from dataclasses import dataclass, field, replace
from datetime import datetime
from functools import cached_property
from itertools import takewhile
from typing import Any, Literal

import numpy as np

from dialog.flow.reporting import turn_about, turn_of
from dialog.flow.turn import Turn
from dialog.model.secret import MASK
from dialog.policy.decision import Decision
from dialog.understanding.acts import CommandAct
from evaluation_ui.agreement.judge import Difference, Judge, as_cell
from evaluation_ui.manifest import Reference
from recognizer.sound.levels import estimate_snr

Result = Literal["doneRightly", "asked", "rejected", "doneWrongly"]
NO_MODEL = Judge()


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
    acceptance: float | None = 0.0
    """None for a turn within a dialog."""
    best_guess: tuple[str, dict[str, str]] = field(default_factory=lambda: ("", {}))
    """The intent and slots that a rejection threshold below `acceptance` gives."""
    following: list[tuple[str, dict[str, str]]] = field(default_factory=list)
    sure_commands: int = 0
    """Of several commands, how many come before the first that needs a question."""
    clock: str = ""
    """The moment that words such as "tomorrow" were read at."""
    concealed_errors: tuple[int, int] | None = None
    """Word errors and words, counted before a secret was taken out of the texts."""

    @classmethod
    def of_turn(cls, turn: Turn, samples: np.ndarray, **more: Any) -> "Outcome":
        fields: dict[str, Any] = {
            "hypothesis": turn.n_best[0].text if turn.n_best else "",
            "utterance": turn.utterance,
            "intent": turn.intent or "",
            "slots": _as_text(turn),
            "confidence": round(turn.confidence, 4),
            "needs_confirmation": turn.needs_confirmation,
            "rejection": turn.rejection or "",
            "estimated_snr": estimate_snr(samples),
            "following": [(one.intent or "", _as_text(one)) for one in turn.following],
        }
        return cls(**fields | more)

    @classmethod
    def of(cls, decision: Decision, samples: np.ndarray, now: datetime | None = None) -> "Outcome":
        guess = decision.best_guess
        guessed = Turn(intent=guess.match.expectation.intent if guess else "")
        if isinstance(guess, CommandAct):
            guessed = turn_about(guess.command, guess.slots, guessed)
        sure = [*takewhile(lambda one: one.is_sure, decision.parts)] if decision.following else []
        return cls.of_turn(
            turn_of(decision),
            samples,
            acceptance=round(guess.match.acceptance, 4) if guess else 0.0,
            best_guess=(guessed.intent, _as_text(guessed)),
            sure_commands=len(sure),
            clock=now.isoformat() if now else "",
        )


def _as_text(turn: Turn) -> dict[str, str]:
    return {name: as_cell(value) for name, value in turn.slots.items() if value is not None}


@dataclass(frozen=True)
class Scored:
    """Each kind of error is None where there is no reference. Unreadable audio is wrong."""

    audio: str
    reference: Reference
    outcome: Outcome
    groups: dict[str, str] = field(default_factory=dict)
    judge: Judge = NO_MODEL
    is_typed: bool = False

    @property
    def now(self) -> datetime:
        return datetime.fromisoformat(self.outcome.clock) if self.outcome.clock else datetime.now()

    @cached_property
    def word_errors(self) -> tuple[int, int] | None:
        """Errors, and words in the reference."""
        said, heard = self.reference.text, self.outcome.hypothesis
        if said is None or self.is_typed:
            return None
        if MASK in (said, heard) and not self.outcome.error:
            return self.outcome.concealed_errors
        errors = self.judge.word_errors(said, heard, self.reference.intent)
        return errors, len(self.judge.language.normalise(said))

    @property
    def sentence_error(self) -> bool | None:
        return None if self.word_errors is None else bool(self.word_errors[0] or self.outcome.error)

    @cached_property
    def slot_differences(self) -> list[Difference]:
        reference, outcome = self.reference, self.outcome
        intent = reference.intent or outcome.intent
        differences = self.judge.differences(intent, reference.slots or {}, outcome.slots, self.now)
        pairs = zip(reference.following, outcome.following, strict=False)
        for (intent, expected), (_, found) in pairs:
            if expected is not None:
                differences += self.judge.differences(intent, expected, found, self.now)
        return differences

    @property
    def slot_error(self) -> bool | None:
        reference, outcome = self.reference, self.outcome
        if reference.slots is None:
            return None
        if outcome.error or (reference.intent and not outcome.intent):
            return True
        if reference.intent == "" and outcome.slots:
            return True
        shared = min(len(reference.following), len(outcome.following))
        unpaired = [*reference.following[shared:], *outcome.following[shared:]]
        return bool(self.slot_differences) or any(slots for _, slots in unpaired)

    @property
    def intent_error(self) -> bool | None:
        if self.reference.intent is None:
            return None
        return bool(self.outcome.error) or intents_of(self.reference) != intents_of(self.outcome)

    @property
    def failed(self) -> bool:
        """Whether the dialog would have done the wrong thing, or else misheard a bare text."""
        judged = [wrong for wrong in (self.slot_error, self.intent_error) if wrong is not None]
        return any(judged) if judged else bool(self.sentence_error)

    @property
    def result(self) -> Result | None:
        """None if the audio was unreadable, or the reference says nothing of its meaning."""
        if self.outcome.error or (self.reference.intent is None and self.reference.slots is None):
            return None
        if not self.outcome.intent:
            return "rejected"
        sure, further = self.outcome.sure_commands, len(self.outcome.following)
        if not self.outcome.needs_confirmation or sure > further:
            return "doneWrongly" if self.failed else "doneRightly"
        return "doneWrongly" if sure and self._up_to(sure).failed else "asked"

    def _up_to(self, commands: int) -> "Scored":
        reference = replace(self.reference, following=self.reference.following[: commands - 1])
        outcome = replace(self.outcome, following=self.outcome.following[: commands - 1])
        return replace(self, reference=reference, outcome=outcome)


def intents_of(meaning: Reference | Outcome) -> list[str]:
    return [meaning.intent or "", *(intent for intent, _ in meaning.following)]
