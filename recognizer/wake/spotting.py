"""Finds where some phones fit best, anywhere in the phone model's output."""

from itertools import pairwise
from typing import NamedTuple

import numpy as np

from recognizer.languages.phones import BLANK, Pronunciation

_NEVER = -1e9


class Spot(NamedTuple):
    cost: float
    """How far the phones fall behind a free phone loop, in nats."""
    start: int
    end: int
    """From the first phone's frame to the one after the last phone's."""


def spot(scores: np.ndarray, phones: Pronunciation, frame_cost: float = 0.0) -> Spot:
    """Viterbi for CTC with a free start and end. `frame_cost` keeps far sounds from joining up.

    It goes state by state and not frame by frame: staying in a state is a running maximum.
    """
    gains = scores - scores.max(axis=1, keepdims=True) - frame_cost
    sums = np.vstack([np.zeros(gains.shape[1]), gains.cumsum(axis=0, dtype=np.float64)])
    frames = np.arange(len(sums))

    def stay(symbol: int, score: np.ndarray, start: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """By the number of frames passed, the best score after one frame or more of the symbol."""
        entering = (score - sums[:, symbol])[:-1]
        best = np.maximum.accumulate(entering)
        entered = np.maximum.accumulate(np.where(entering == best, frames[:-1], 0))
        return np.append(_NEVER, best + sums[1:, symbol]), np.append(0, start[entered])

    score, start = stay(phones[0], np.zeros(len(sums)), frames)
    for before, phone in pairwise(phones):
        paused, paused_start = stay(BLANK, score, start)
        direct = (score >= paused) & (phone != before)
        score, start = stay(
            phone, np.where(direct, score, paused), np.where(direct, start, paused_start)
        )
    end = int(score.argmax())
    return Spot(float(-score[end]), int(start[end]), end)
