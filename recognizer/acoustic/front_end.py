"""Optional steps between the microphone and the encoder. docs/benchmarks.md gives their effect."""

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from recognizer.acoustic.levels import estimate_snr

_WINDOW = 512
_HOP = _WINDOW // 2
_TAPER = np.sin(np.pi * (np.arange(_WINDOW) + 0.5) / _WINDOW).astype(np.float32)
_NOISE_QUANTILE = 0.3
_GAIN_FLOOR = 0.2
"""Deeper cuts leave artefacts that harm the encoder more than the noise did."""
_CLEAN_DB = 22.0
"""Above this SNR there is nothing to gain, and the noise estimate would be mostly speech."""
_TARGET_SNR_DB = 25.0


def subtract_noise(samples: np.ndarray) -> np.ndarray:
    """Nonlinear spectral subtraction: the lower a bin's SNR, the more noise is taken off it."""
    if (estimate_snr(samples) or _CLEAN_DB) >= _CLEAN_DB:
        return samples
    padded = np.pad(samples, (_HOP, _WINDOW - len(samples) % _HOP))
    spectra = np.fft.rfft(sliding_window_view(padded, _WINDOW)[::_HOP] * _TAPER)
    power = np.abs(spectra) ** 2
    # A quantile finds the noise without knowing where the pauses are.
    noise = np.quantile(power, _NOISE_QUANTILE, axis=0) / -np.log(1 - _NOISE_QUANTILE) + 1e-12
    edged = np.pad(power, ((1, 1), (0, 0)), "edge")
    snr = (edged[:-2] + 2 * power + edged[2:]) / (4 * noise) + 1e-6
    excess = 1 + 1.5 / (1 + 0.2 * snr)
    gain = np.sqrt(np.maximum(1 - excess / snr, _GAIN_FLOOR**2))
    frames = np.fft.irfft(spectra * gain) * _TAPER
    return (frames[:-1, _HOP:] + frames[1:, :_HOP]).ravel()[: len(samples)].astype(np.float32)


def normalise_snr(samples: np.ndarray) -> np.ndarray:
    """Add faint noise to audio that is cleaner than the target, so that all input is more alike."""
    if (estimate_snr(samples) or 0) <= _TARGET_SNR_DB:
        return samples
    loudest = sliding_window_view(samples**2, 2048)[::1024].mean(axis=1).max()
    level = np.sqrt(loudest / 10 ** (_TARGET_SNR_DB / 10))
    return samples + np.random.default_rng(0).normal(0, level, len(samples)).astype(np.float32)
