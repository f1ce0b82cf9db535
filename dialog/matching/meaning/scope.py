"""Judges whether a model serves a request at all."""

from collections.abc import Mapping, Sequence

import numpy as np

from dialog.matching.meaning import tuning
from dialog.matching.meaning.candidates import Heard
from dialog.matching.meaning.encoder import BACKGROUND, Encoder, unit
from dialog.matching.meaning.fitting import Fitted
from dialog.slots.source import Mention

_NEIGHBOURS = 10


def _logistic(odds: float) -> float:
    return float(0.5 + 0.5 * np.tanh(odds / 2))


class Scope:
    def __init__(self, fitted: Fitted, encoder: Encoder) -> None:
        background = np.load(encoder.folder / BACKGROUND)
        self._background = unit(background[fitted.nearness < tuning.BACKGROUND_BELOW])
        self._rejected = fitted.rejected

    def evidence(
        self,
        vector: np.ndarray,
        said: np.ndarray,
        nearest: float,
        score: float,
        explained: Sequence[float],
        open_mentions: Sequence[Mention],
        heard: Heard,
    ) -> dict[str, float]:
        """`vector` is of the utterance with stand-ins, and `said` of its own words."""
        others = np.sort(np.append(self._background @ said, np.zeros(_NEIGHBOURS)))[-_NEIGHBOURS:]
        weights, gaps = heard.rarity + 0.1, 1 - np.array(explained)
        hidden = sum(weights[mention.start : mention.end].sum() for mention in open_mentions)
        return {
            "any": 1.0,
            "score": float(score),
            "nearest sample": nearest,
            "nearest background": float(others[-1]),
            "near background": float(others.mean()),
            "unexplained": float(gaps @ weights / weights.sum()),
            "least explained": float((gaps * weights).max()),
            "open words": float(hidden / weights.sum()),
            "changed by stand-ins": float(1 - vector @ said),
            "length": float(np.log(len(heard.words))),
        }

    def chance(self, evidence: Mapping[str, float], said: np.ndarray, inactive: float) -> float:
        """`inactive` is by how much the best command that is not listened for scores higher."""
        odds = sum(weight * evidence[name] for name, weight in tuning.SCOPE_WEIGHTS.items())
        rejected = (self._rejected @ said).max(initial=-1) - evidence["nearest sample"]
        return (
            _logistic(odds)
            * _logistic(-tuning.SHARPNESS * rejected)
            * _logistic(tuning.SHARPNESS * (tuning.INACTIVE_MARGIN - inactive))
        )
