"""What the matchers make of one utterance."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, Literal

from dialog.matching.decision import Verdict
from dialog.matching.intent_matcher import Alignment
from dialog.model.talk_model import Listener
from dialog.slots.source import Refusal
from recognizer.language.normalise import Words, normalise
from recognizer.ranking.results import Hypothesis

Rejection = Literal["noInput", "noMatch", "unlisted"]


@dataclass(frozen=True)
class FilledSlot:
    value: Any
    confidence: float
    choices: tuple[Any, ...] = ()
    """The value and its rivals, where the utterance cannot tell them apart."""


@dataclass(frozen=True)
class Understanding:
    n_best: Sequence[Hypothesis]
    listener: Listener | None = None
    """None if the utterance is rejected."""
    slots: Mapping[str, FilledSlot] = field(default_factory=dict)
    utterance: str = ""
    confidence: float = 0.0
    acceptance: float = 0.0
    """What is held against the rejection threshold: the confidence, before rivals share it."""
    alignment: Alignment = ()
    verdict: Verdict = Verdict.REJECT
    leftover: Words = ()
    """The words heard that the result does not account for."""
    rejection: Rejection | None = None
    unlisted: Mapping[str, str] = field(default_factory=dict)
    """The slot whose words are in no list, and those words."""
    refusals: Mapping[str, Refusal] = field(default_factory=dict)
    """The slots whose values lie outside their range."""
    meant: "Understanding | None" = None
    """With an unlisted name or a refused value, the command and its other slots."""
    missing: tuple[str, ...] = ()
    """Slots that must be asked for, though they have no question of their own."""
    rivals: tuple["Understanding", ...] = ()
    """Other commands that may as well be meant."""
    matcher: Literal["phrases", "meaning"] = "phrases"
    nearest: tuple[str, ...] = ()
    """The samples that the meaning matcher went by."""
    doubted: "Understanding | None" = None
    """What would have been understood, but for the rejection threshold."""

    @property
    def is_sure(self) -> bool:
        """Whether it may be acted on with no question."""
        return self.verdict is Verdict.ACT and not any(s.choices for s in self.slots.values())

    def judged(self) -> "Understanding":
        """A command with a name or value that cannot be taken is rejected, and kept as `meant`."""
        if not self.unlisted and not self.refusals:
            return self
        refused = [*self.unlisted.values(), *(refusal.said for refusal in self.refusals.values())]
        return Understanding(
            self.n_best, rejection="unlisted" if self.unlisted else "noMatch", meant=self,
            unlisted=self.unlisted, refusals=self.refusals, matcher=self.matcher,
            leftover=self.leftover + normalise(" ".join(refused)), nearest=self.nearest,
        )  # fmt: skip
