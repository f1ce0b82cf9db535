"""Tells the user from a crowd's murmur, which voice activity detection takes for speech."""

import numpy as np

from recognizer.sound.audio import RATE
from recognizer.sound.silero import CHUNK

_SPEECH_BINS = slice(10, 110)
"""From 300 to 3,400 Hz."""
_SMOOTHING, _CHUNKS_BEFORE, _CHUNKS_AFTER = 21, 8, 16
_SHORTEST_SECONDS = 1.5
_SWING_DB = 5.0
"""One voice rises and falls by more than this from chunk to chunk."""
_DEPTH_DB, _DEPTH_PER_SECOND = 12.5, 1.5
"""How far a crowd must lie below the user. The longer it goes on, the less will do."""


def crowd_chunks(chunks: np.ndarray, voiced: np.ndarray) -> np.ndarray:
    """Marks the murmur before and after the user. In doubt it marks nothing."""
    nothing = np.zeros(len(chunks), bool)
    if voiced.mean() < 0.75:
        return nothing
    spectra = np.fft.rfft(chunks * np.hanning(CHUNK).astype(np.float32))[:, _SPEECH_BINS]
    energies = (np.abs(spectra) ** 2).sum(axis=1) + 1e-12
    edged = np.pad(energies, _SMOOTHING // 2, "edge")
    smooth = 10 * np.log10(np.convolve(edged, np.ones(_SMOOTHING), "valid"))
    floor = np.quantile(smooth, 0.3)
    rise = smooth.max() - floor
    user = np.flatnonzero(smooth >= floor + min(max(2, 0.3 * rise), 0.7 * rise))
    outside = ~nothing
    outside[max(user[0] - _CHUNKS_BEFORE, 0) : user[-1] + _CHUNKS_AFTER] = False
    seconds, levels = outside.sum() * CHUNK / RATE, 10 * np.log10(energies)
    if seconds < _SHORTEST_SECONDS or levels[outside].std() > _SWING_DB:
        return nothing
    depth = levels.max() - np.quantile(levels[outside], 0.9)
    return outside & (depth >= _DEPTH_DB - _DEPTH_PER_SECOND * min(seconds, 4))
