"""Judges whether a model serves a request at all."""

from collections.abc import Mapping, Sequence

import numpy as np

from dialog.matching.meaning import tuning
from dialog.slots.source import Mention


def _logistic(odds: float) -> float:
    return float(0.5 + 0.5 * np.tanh(odds / 2))


def word_evidence(
    explained: Sequence[float], rarity: np.ndarray, open_mentions: Sequence[Mention]
) -> dict[str, float]:
    """How much the samples leave unexplained, or only an open slot takes. Rare words weigh most."""
    weights, gaps = rarity + 0.1, 1 - np.array(explained)
    hidden = sum(weights[mention.start : mention.end].sum() for mention in open_mentions)
    return {
        "unexplained": float(gaps @ weights / weights.sum()),
        "least explained": float((gaps * weights).max()),
        "open words": float(hidden / weights.sum()),
    }


def chance_in_scope(evidence: Mapping[str, float], rejected: float, inactive: float) -> float:
    """The last two say by how much a sample to reject, and an inactive command, are nearer."""
    odds = sum(weight * evidence[name] for name, weight in tuning.SCOPE_WEIGHTS.items())
    return (
        _logistic(odds)
        * _logistic(-tuning.SHARPNESS * rejected)
        * _logistic(tuning.SHARPNESS * (tuning.INACTIVE_MARGIN - inactive))
    )
