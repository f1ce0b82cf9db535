"""What recognition gives, and the settings that shape it."""

from dataclasses import dataclass
from typing import NamedTuple

from recognizer.language.normalise import Words

Seconds = float


@dataclass(frozen=True)
class SearchSettings:
    n_best: int = 10
    """Hypotheses returned, and candidates taken from each search."""
    text_beam: int = 6
    """Token sequences kept a step. More help in noise, at about a tenth of the time each."""
    phone_beam: float = 28.0
    """In nats. A wider beam survives more mispronounced phones, and takes longer."""
    max_active: int = 2500
    """Phone search tokens kept a frame. It bounds the time for long lists."""
    phone_weight: float = 0.48
    """The phone score's weight beside the text score. Rare names want more, common words less."""
    spectral_subtraction: bool = True
    snr_normalisation: bool = False
    """Front-end steps. The first helps in steady noise; the second makes clean input duller."""
    crowd_trimming: bool = True
    """Cut a crowd's murmur before and after the user, at a small risk to a very soft last word."""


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

    @property
    def is_unlisted(self) -> bool:
        """Whether this reports a known phrase whose slots hold words that are in no list."""
        return bool(self.spans) and self.confidence == 0
