"""Our LSTM-CTC head on the encoder's output. training/phone_model.py makes it."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from recognizer import tuning
from recognizer.languages.phones import BLANK, FILLER, FRAGMENT, Pronunciation
from recognizer.networks.ctc import best_symbols
from recognizer.support.assets import DATA
from recognizer.support.runtime import open_network


@dataclass(frozen=True)
class PhoneScores:
    scores: np.ndarray
    """CTC log-probabilities by frame: the blank, then the phones."""
    symbols: np.ndarray
    """The same before any penalty, with the filler and fragment symbols."""
    frame_chances: np.ndarray
    """Which sound each frame lies in, with the blank for silence."""

    @cached_property
    def silent(self) -> np.ndarray:
        """Whether each frame lies outside words."""
        return np.isin(self.frame_chances.argmax(axis=1), (BLANK, FILLER, FRAGMENT))

    @cached_property
    def frame_scores(self) -> np.ndarray:
        """Like `scores`, from the other head. CTC marks a phone's instant, and this its length."""
        chances = self.frame_chances[:, :FILLER].copy()
        chances[:, BLANK] += self.frame_chances[:, FILLER:].sum(axis=1)
        scores = np.log(np.maximum(chances, tuning.FRAME_CHANCE_FLOOR))
        scores[:, BLANK] -= tuning.SILENCE_PENALTY
        return scores - scores.max(axis=1, keepdims=True)

    @cached_property
    def loop_scores(self) -> np.ndarray:
        """The score of a free phone loop up to each frame. No sentence can beat it."""
        return np.concatenate([[0.0], self.scores.max(axis=1).cumsum(dtype=np.float64)])

    def best_phones(self, start: int = 0, end: int | None = None) -> Pronunciation:
        return best_symbols(self.scores[start:end])

    @property
    def has_phones(self) -> bool:
        return bool((self.symbols[:, BLANK] < np.log(tuning.SURELY_BLANK)).any())


class PhoneModel:
    def __init__(self) -> None:
        self._network = open_network(DATA / "phones.onnx")

    def score(self, features: np.ndarray) -> PhoneScores:
        symbols, frames = (
            out[:, 0] for out in self._network.run(None, {"features": features[None]})
        )
        symbols = symbols * np.float32(tuning.PHONE_SHARPNESS)
        symbols -= np.logaddexp.reduce(symbols, axis=1, keepdims=True)
        scores = symbols[:, :FILLER].copy()
        # The disfluency symbols belong to no word, so the search passes them like blanks.
        blank = np.logaddexp.reduce(symbols[:, [BLANK, FILLER, FRAGMENT]], axis=1)
        scores[:, BLANK] = blank - tuning.BLANK_PENALTY
        scores -= np.logaddexp.reduce(scores, axis=1, keepdims=True)
        return PhoneScores(np.maximum(scores, -tuning.MAX_PHONE_COST), symbols, np.exp(frames))
