"""Mixes noise into speech the way the published barista figures do."""

import numpy as np

_FRAME = 2048
_PEAK = 0.5


def _loudest_frame_energy(samples: np.ndarray) -> float:
    whole = max(len(samples) // _FRAME, 1) * _FRAME
    frames = np.pad(samples, (0, _FRAME))[:whole].reshape(-1, _FRAME).astype(np.float64)
    return float((frames**2).sum(axis=1).max())


def mix(
    speech: np.ndarray, noise: np.ndarray, snr_db: float, random: np.random.Generator
) -> np.ndarray:
    """Add a random stretch of noise. The SNR compares the loudest frame of each."""
    start = int(random.integers(max(len(noise) - len(speech), 0) + 1))
    stretch = np.resize(noise[start : start + len(speech)], len(speech))
    noise_energy = _loudest_frame_energy(stretch) * 10 ** (snr_db / 10)
    gain = np.sqrt(_loudest_frame_energy(speech) / noise_energy) if noise_energy else 0.0
    mixed: np.ndarray = speech + gain * stretch
    return (mixed * (_PEAK / max(float(np.abs(mixed).max(initial=0)), 1e-9))).astype(np.float32)
