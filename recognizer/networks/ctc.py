"""From a label for each frame to the sounds that CTC means by them."""

import numpy as np

from recognizer.languages.phones import BLANK


def sound_frames(labels: np.ndarray, strength: np.ndarray | None = None) -> np.ndarray:
    """One frame for each run of a label other than the blank: its strongest, or else its first."""
    begins_run = np.diff(labels, prepend=-1) != 0
    frames = np.flatnonzero(begins_run)
    if strength is not None:
        frames = np.lexsort((-strength, begins_run.cumsum()))[frames]
    return frames[labels[frames] != BLANK]


def best_symbols(scores: np.ndarray) -> bytes:
    """Each frame's best symbol, with repeats merged and blanks left out."""
    labels = scores.argmax(axis=1)
    return bytes(labels[sound_frames(labels)].tolist())
