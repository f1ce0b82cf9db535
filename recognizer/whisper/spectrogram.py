"""The log-mel spectrogram that Whisper was trained on."""

from functools import cache

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from recognizer.sound.audio import RATE

HOP, _WINDOW = 160, 400
_RANGE = 8.0
"""In powers of ten below the peak. All that is softer is raised to this."""
_LINEAR_UP_TO, _HERTZ_PER_MEL, _LOG_STEP = 1000.0, 200 / 3, np.log(6.4) / 27
"""Slaney's mel scale."""


def spectrogram(samples: np.ndarray, bands: int) -> np.ndarray:
    """Return a row for each band, with a column for each HOP samples."""
    padded = np.pad(samples, _WINDOW // 2, "reflect")
    frames = sliding_window_view(padded, _WINDOW)[::HOP][:-1] * np.hanning(_WINDOW + 1)[:-1]
    levels = np.log10(np.maximum(_filters(bands) @ (np.abs(np.fft.rfft(frames)) ** 2).T, 1e-10))
    return (np.maximum(levels, levels.max() - _RANGE) / 4 + 1).astype(np.float32)


@cache
def _filters(bands: int) -> np.ndarray:
    """Triangles of equal area."""
    knee = _LINEAR_UP_TO / _HERTZ_PER_MEL
    mels = np.linspace(0, knee + np.log(RATE / 2 / _LINEAR_UP_TO) / _LOG_STEP, bands + 2)
    above = _LINEAR_UP_TO * np.exp(_LOG_STEP * (mels - knee))
    edges, hertz = np.where(mels < knee, mels * _HERTZ_PER_MEL, above), np.fft.rfftfreq(_WINDOW)
    corners = sliding_window_view(edges, 3)
    return np.array([np.interp(hertz * RATE, at, [0, 2 / (at[2] - at[0]), 0]) for at in corners])
