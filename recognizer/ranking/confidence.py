"""The chance that a candidate, or one slot of it, was really said.

The evidence is how far it falls behind two searches that have no grammar: a free phone loop
and the free text decoder. The larger transcriber adds its own gap, where it was asked.
training/calibrate.py fits the weights.
"""

import json
import math
from functools import cache

import numpy as np

from recognizer import tuning
from recognizer.ranking.candidates import Candidate, CandidatePool
from recognizer.search.grammar import UNKNOWN_SOUND
from recognizer.search.word_graph import DICTATION, Call, words_of
from recognizer.support.assets import DATA

WEIGHTS_FILE = DATA / "confidence.json"
_SECOND_GAP = "second_gap"


def _signed_log(value: float) -> float:
    return math.copysign(math.log1p(abs(value)), value)


def _log_choices(pool: CandidatePool, call: Call | None) -> float:
    if not call or not call.slot or call.source == DICTATION:
        return 0.0
    graph = pool.sources[call.source]
    return math.log(graph.drawn_from or len(graph.arcs))


class Evidence:
    def __init__(self, pool: CandidatePool, candidate: Candidate) -> None:
        loop, spans = pool.phones.loop_scores, candidate.phones.spans
        free = pool.quick or candidate
        behind = [0.0, *(loop[span.end] - span.score for span in spans[:-1])]
        self._word_gaps = np.maximum(np.diff([*behind, loop[-1] - candidate.phones.score]), 0)
        self._sizes = np.array(
            [len(pool.language.pronounce(word)[0][0]) for word in words_of(candidate.path)]
        )
        # An unknown word fits its own phones by definition, which is no evidence.
        unknown = [call == UNKNOWN_SOUND for call, words in candidate.path for _ in words]
        self._word_gaps += self._sizes * unknown
        lead = pool.near_word_leads.get(candidate.path, -math.inf) + tuning.NEAR_WORD_MARGIN
        self.doubt = tuning.UNKNOWN_WORD_DOUBT * any(unknown) + tuning.NEAR_WORD_DOUBT * max(
            lead, 0
        )
        """What comes off the fitted log-odds, for dangers that the calibration does not weigh."""
        # Nor do the free transcript's own words say anything for the phrase around them.
        telling = [
            not call or call.source != DICTATION for call, words in candidate.path for _ in words
        ]
        self._telling = np.array(telling) | (not any(telling))
        self.size, self._gap = (
            float(part[self._telling].sum()) for part in (self._sizes, self._word_gaps)
        )
        self.gap_per_phone = self._gap / self.size
        self.misfit = max(float((self._word_gaps - self._sizes)[self._telling].max()), 0.0)
        """The worst word's gap, beyond a nat for each of its phones."""
        # With no free transcript, the decoder's favourite at each step stands in for it.
        favourite = candidate.text.favourite if candidate.text else 0.0
        free_score = pool.quick.text_score if pool.quick else favourite
        self.text_gap = max(free_score - candidate.text_score, 0.0)
        self._phone_gap = free.phones.score - candidate.phones.score
        self._stage = bool(candidate.text) + bool(pool.quick)
        self._rarity = candidate.rarity
        self._choices = [_log_choices(pool, call) for call, words in candidate.path for _ in words]
        """For each word. The lists of a sentence's other slots say nothing against a slot."""
        self._second = candidate.second_text

    def of_sentence(self) -> dict[str, float]:
        size, gap = self.size, self._gap
        return {
            "bias": 1.0,
            "phones_alone": self._stage == 0,
            "full_search": self._stage == 2,
            "log_phones": math.log(size),
            "log_choices": max(self._choices),
            "rarity": math.sqrt(self._rarity),
            "loop_gap": math.log1p(gap),
            "loop_gap_per_phone": self.gap_per_phone,
            "worst_word_gap": math.sqrt(self.misfit),
            "text_gap": math.sqrt(self.text_gap),
            "text_gap_per_phone": self.text_gap / size,
            # One wrong sound makes another word of a short one.
            "one_word": (alone := len(self._sizes) == 1),
            "text_gap_of_one_word": alone * math.sqrt(self.text_gap),
            "phone_gap": _signed_log(self._phone_gap),
            "phone_gap_per_phone": max(self._phone_gap, 0) / size,
        } | self._of_second_opinion()

    def _of_second_opinion(self) -> dict[str, float]:
        if not self._second:
            return {}
        gap = max(self._second.favourite - self._second.score, 0.0)
        return {_SECOND_GAP: math.sqrt(gap), "second_gap_per_phone": gap / self.size}

    def of_slot(self, start: int, end: int) -> dict[str, float]:
        size, gap = float(self._sizes[start:end].sum()), float(self._word_gaps[start:end].sum())
        return self.of_sentence() | {
            "log_choices": self._choices[start],
            "slot_log_phones": math.log(size),
            "slot_gap": math.log1p(gap),
            "slot_gap_per_phone": gap / size,
        }


@cache
def _weights() -> dict[str, dict[str, float]]:
    return dict(json.loads(WEIGHTS_FILE.read_text("utf-8")))


def model_name(kind: str, features: dict[str, float]) -> str:
    """Candidates that the larger transcriber has scored have weights of their own."""
    return f"{kind} with a transcriber" if _SECOND_GAP in features else kind


def probability(kind: str, features: dict[str, float], doubt: float = 0.0) -> float:
    """A logistic model of the kind "sentence" or "slot"."""
    weights = _weights()[model_name(kind, features)]
    odds = sum(weight * features[name] for name, weight in weights.items())
    odds -= doubt
    return 1 / (1 + math.exp(min(-odds, 50)))
