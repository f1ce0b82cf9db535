"""Scores a sentence vector for each command, whichever other commands are active."""

from collections.abc import Mapping

import numpy as np

from dialog import tuning
from dialog.understanding.meaning.encoder import WIDTH, unit

NO_SCORE = -1.0


def whitening(sentences: np.ndarray, owners: np.ndarray) -> np.ndarray:
    """Shrinks the directions in which the examples of one command differ, such as politeness."""
    spread = sentences.astype(np.float64)
    for owner in np.unique(owners):
        spread[owners == owner] -= spread[owners == owner].mean(axis=0)
    variances, axes = np.linalg.eigh(spread.T @ spread / (len(spread) + WIDTH))
    return (axes / np.sqrt(1 + tuning.WHITENING * WIDTH * variances)).astype(np.float32)


def softmax(scores: np.ndarray) -> np.ndarray:
    """Return scores as chances that add up to 1."""
    odds = np.exp(scores - scores.max())
    return odds / odds.sum()


def chances_of(scores: np.ndarray) -> np.ndarray:
    """A lead counts for more where the wording is close to the samples than where it is new."""
    return softmax(tuning.SHARPNESS * scores / np.sqrt(1.03 - scores.max()))


def with_word_fits(scores: np.ndarray, fits: Mapping[int, float]) -> np.ndarray:
    """Return the scores with the leads between them mended by how well the single words fit.

    A sentence's vector blurs the one word that tells two like commands apart. `fits` has the
    leading commands, and all others count as worse than the worst of those.
    """
    by_words = np.full(len(scores), min(fits.values()) - tuning.OUTSIDER_FIT)
    by_words[list(fits)] = list(fits.values())
    blend = (1 - tuning.WORD_FIT_SHARE) * scores + tuning.WORD_FIT_SHARE * by_words
    return blend - blend[list(fits)].max() + scores[list(fits)].max()


class IntentScorer:
    """Compares a sentence with the examples of each command."""

    def __init__(
        self, sentences: np.ndarray, owners: np.ndarray, whitener: np.ndarray, commands: int
    ) -> None:
        """`owners` gives the command of each example, in rising order."""
        self._whitener, self._count = whitener, commands
        self._examples = unit(sentences @ whitener)
        self._known, self._firsts = np.unique(owners, return_index=True)
        self._centres = unit(np.add.reduceat(self._examples, self._firsts))

    def scores(self, sentence: np.ndarray) -> np.ndarray:
        """A blend of two cosines: to the centre of a command's examples, and to the nearest."""
        vector = unit(sentence @ self._whitener)
        nearest = np.maximum.reduceat(self._examples @ vector, self._firsts)
        scores = np.full(self._count, NO_SCORE)
        share = tuning.NEAREST_SHARE
        scores[self._known] = share * nearest + (1 - share) * (self._centres @ vector)
        return scores
