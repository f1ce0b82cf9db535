"""Tells the user from a crowd's murmur, which voice activity detection takes for speech."""

import numpy as np

from recognizer import tuning
from recognizer.sound.audio import RATE
from recognizer.sound.silero import CHUNK

_SPEECH_BINS = slice(10, 110)
"""From 300 to 3,400 Hz."""


def crowd_chunks(chunks: np.ndarray, voiced: np.ndarray) -> np.ndarray:
    """Marks the murmur before and after the user. In doubt it marks nothing."""
    nothing = np.zeros(len(chunks), bool)
    if voiced.mean() < tuning.CROWD_VOICED_SHARE:
        return nothing
    spectra = np.fft.rfft(chunks * np.hanning(CHUNK).astype(np.float32))[:, _SPEECH_BINS]
    energies = (np.abs(spectra) ** 2).sum(axis=1) + 1e-12
    edged = np.pad(energies, tuning.CROWD_SMOOTHING, "edge")
    smooth = 10 * np.log10(np.convolve(edged, np.ones(2 * tuning.CROWD_SMOOTHING + 1), "valid"))
    floor = np.quantile(smooth, tuning.CROWD_QUANTILE)
    rise = smooth.max() - floor
    needed = max(tuning.LEAST_USER_RISE, tuning.USER_RISE * rise)
    user = np.flatnonzero(smooth >= floor + min(needed, tuning.GREATEST_USER_RISE * rise))
    outside = ~nothing
    outside[max(user[0] - tuning.USER_LEAD_IN, 0) : user[-1] + tuning.USER_LEAD_OUT] = False
    seconds, levels = outside.sum() * CHUNK / RATE, 10 * np.log10(energies)
    if seconds < tuning.SHORTEST_CROWD or levels[outside].std() > tuning.CROWD_SWING:
        return nothing
    depth = levels.max() - np.quantile(levels[outside], tuning.CROWD_PEAK_QUANTILE)
    allowance = tuning.CROWD_DEPTH_PER_SECOND * min(seconds, tuning.LONG_CROWD)
    return outside & (depth >= tuning.CROWD_DEPTH - allowance)
