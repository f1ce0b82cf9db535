"""Tells the user from a crowd's murmur, which voice activity detection takes for speech."""

import numpy as np

from recognizer import tuning
from recognizer.sound.audio import RATE
from recognizer.sound.silero import CHUNK

_SPEECH_BINS = slice(10, 110)
"""From 300 to 3,400 Hz."""


def _best_reach(gains: np.ndarray) -> int:
    return int(np.concatenate([[0], gains.cumsum()]).argmax())


def crowd_chunks(chunks: np.ndarray, voiced: np.ndarray) -> np.ndarray:
    """Marks the murmur before and after the user. In doubt it marks nothing."""
    nothing = np.zeros(len(chunks), bool)
    if voiced.mean() < tuning.CROWD_VOICED_SHARE:
        return nothing
    spectra = np.fft.rfft(chunks * np.hanning(CHUNK).astype(np.float32))[:, _SPEECH_BINS]
    energies = (np.abs(spectra) ** 2).sum(axis=1) + 1e-12
    edged = np.pad(energies, tuning.CROWD_SMOOTHING, "reflect")
    smooth = 10 * np.log10(np.convolve(edged, np.ones(2 * tuning.CROWD_SMOOTHING + 1), "valid"))
    floor = np.quantile(smooth, tuning.CROWD_QUANTILE)
    rise = smooth.max() - floor
    needed = max(tuning.LEAST_USER_RISE, tuning.USER_RISE * rise)
    excess = smooth - floor - min(needed, tuning.GREATEST_USER_RISE * rise)
    # A swell of the crowd far from the user does not make up for the lull between them.
    surely = np.flatnonzero(smooth >= floor + tuning.GREATEST_USER_RISE * rise)
    gains = np.where(excess > 0, excess, tuning.LULL_WEIGHT * excess)
    user = (
        surely[0] - _best_reach(gains[: surely[0]][::-1]),
        surely[-1] + _best_reach(gains[surely[-1] + 1 :]),
    )
    outside = ~nothing
    outside[max(user[0] - tuning.USER_LEAD_IN, 0) : user[-1] + tuning.USER_LEAD_OUT] = False
    seconds, levels = outside.sum() * CHUNK / RATE, 10 * np.log10(energies)
    if seconds < tuning.SHORTEST_CROWD or levels[outside].std() > tuning.CROWD_SWING:
        return nothing
    depth = levels.max() - np.quantile(levels[outside], tuning.CROWD_PEAK_QUANTILE)
    allowance = tuning.CROWD_DEPTH_PER_SECOND * min(seconds, tuning.LONG_CROWD)
    return outside & (depth >= tuning.CROWD_DEPTH - allowance)
