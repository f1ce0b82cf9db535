"""Judges whether a model serves a request at all."""

from collections.abc import Mapping, Sequence

import numpy as np

from dialog import tuning
from dialog.values.mentions import Mention


def _logistic(odds: float) -> float:
    return float(0.5 + 0.5 * np.tanh(odds / 2))


def word_evidence(
    explained: Sequence[float], rarity: np.ndarray, open_mentions: Sequence[Mention]
) -> dict[str, float]:
    """How much the samples leave unexplained, or only an open slot takes. Rare words weigh most."""
    weights, gaps = rarity + 0.1, 1 - np.array(explained)
    dictated, unlisted = np.zeros((2, len(weights)), bool)
    for mention in open_mentions:
        (dictated if mention.values else unlisted)[mention.start : mention.end] = True
    # A long message is no reason for doubt. Too few of the samples' words around it are.
    around = float((1 - gaps)[~dictated] @ weights[~dictated])
    return {
        "unexplained": float(gaps @ weights / max(weights[~dictated].sum(), 0.1)),
        "least explained": float((gaps * weights).max()),
        "unlisted words": float(weights[unlisted].sum() / weights.sum()),
        "dictation": float(dictated.any()),
        "bare dictation": float(dictated.any() * np.exp(-2 * around)),
    }


def chance_in_scope(evidence: Mapping[str, float], rejected: float, inactive: float) -> float:
    """The last two say by how much a sample to reject, and an inactive command, are nearer."""
    odds = sum(weight * evidence[name] for name, weight in tuning.SCOPE_WEIGHTS.items())
    return (
        _logistic(odds)
        * _logistic(-tuning.VETO_SHARPNESS * rejected)
        * _logistic(tuning.VETO_SHARPNESS * (tuning.INACTIVE_MARGIN - inactive))
    )
