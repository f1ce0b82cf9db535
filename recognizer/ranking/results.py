"""What recognition gives."""

from dataclasses import dataclass
from typing import Literal, NamedTuple

from recognizer.languages.words import Words

Seconds = float
Origin = Literal["heard", "typed", "unlisted"]
"""The last is a known phrase that was heard with words in its slots that are in no list."""
Dispute = Literal["first", "second", "prompted"]
"""Where the small networks and the larger transcriber would choose differently: the choice of
the first, that of the second, and any other sentence that the second had in its prompt."""


class Disfluency(NamedTuple):
    kind: str
    start: Seconds
    end: Seconds
    confidence: float


@dataclass(frozen=True)
class SlotSpan:
    slot: str
    source: str
    start: int
    end: int
    """The span covers Hypothesis.words[start:end]."""
    text: str
    confidence: float


@dataclass(frozen=True)
class Hypothesis:
    text: str
    """What was said, with list entries spelt as in their list."""
    words: Words
    score: float
    confidence: float
    """The chance that the audio says this rather than something that is not in the grammar."""
    spans: tuple[SlotSpan, ...] = ()
    times: tuple[tuple[Seconds, Seconds], ...] = ()
    """When each word starts and ends in the recording."""
    disfluencies: tuple[Disfluency, ...] = ()
    origin: Origin = "heard"
    wording_cost: float = 0.0
    """What the score has been charged for words outside the phrases, in nats."""
    dispute: Dispute | None = None
    has_near_word: bool = False
    """Whether it is a phrase of one word, and another word fits the audio nearly as well."""

    @property
    def is_typed(self) -> bool:
        return self.origin == "typed"

    @property
    def is_unlisted(self) -> bool:
        return self.origin == "unlisted"
