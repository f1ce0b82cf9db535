"""Removes the loudspeaker's prompt from the microphones, and tells the user's voice from its rest.

It is NLMS in partitioned frequency blocks. Each bin's step follows how uncertain its weight
still is, as in a Kalman filter, so the filter learns fast and the user does not upset it.
"""

import numpy as np

from recognizer.sound.silero import CHUNK

_PARTITIONS = 12
"""384 ms of echo, including the delay between loudspeaker and microphone."""
_DRIFT = 2e-4
"""How much the room is expected to change from one chunk to the next."""
_LEARNING = 0.25
"""Theory says a half, but neighbouring blocks of speech are alike and so teach less."""
_SPEECH_BINS = slice(12, 256)
_USER_RATIO = 2.0
"""The user is speaking when the residue is this much stronger than the echo that may be left."""
_UNMODELLED = 0.004
"""The share of recent echo that no filter of this length removes."""


class EchoCanceller:
    def __init__(self, channels: int) -> None:
        self._reference = np.zeros(2 * CHUNK, np.float32)
        self._spectra = np.zeros((_PARTITIONS, CHUNK + 1), np.complex64)
        self._weights = np.zeros((channels, _PARTITIONS, CHUNK + 1), np.complex64)
        prior = 0.7 ** np.arange(_PARTITIONS, dtype=np.float32)[:, None]
        self._doubt = np.ones(self._weights.shape, np.float32) * prior
        self._residue = np.zeros((channels, CHUNK + 1), np.float32)
        self._background = np.inf
        self._echo = np.zeros((channels, CHUNK + 1), np.float32)

    def cancel(self, heard: np.ndarray, played: np.ndarray) -> tuple[np.ndarray, bool]:
        """Take a chunk of each. Return it without the echo, and whether it is more than echo."""
        self._reference = np.concatenate([self._reference[CHUNK:], played])
        self._spectra = np.vstack([np.fft.rfft(self._reference), self._spectra[:-1]])
        power = np.abs(self._spectra) ** 2
        self._echo *= 0.7
        if not power.any():
            return heard, True
        echo = np.fft.irfft((self._weights * self._spectra).sum(axis=1))[:, CHUNK:]
        cleaned = heard.T - echo
        error = np.fft.rfft(np.pad(cleaned, ((0, 0), (CHUNK, 0))))
        residue = np.abs(error) ** 2
        self._echo = np.maximum(self._echo, np.abs(np.fft.rfft(echo, 2 * CHUNK)) ** 2)
        self._residue = 0.5 * (self._residue + residue)

        uncertain = (self._doubt * power).sum(axis=1)
        step = self._doubt / (uncertain + 2 * self._residue + 1e-10)[:, None]
        taps = np.fft.irfft(step * self._spectra.conj() * error[:, None])[..., :CHUNK]
        self._weights += np.fft.rfft(taps, 2 * CHUNK)
        self._doubt *= 1 - _LEARNING * step * power
        self._doubt += _DRIFT * np.abs(self._weights) ** 2

        explained = (0.5 * uncertain + _UNMODELLED * self._echo)[:, _SPEECH_BINS].sum()
        left = float(residue[:, _SPEECH_BINS].sum())
        self._background = min(1.02 * self._background + 1e-9, left)
        return cleaned.T, bool(left > _USER_RATIO * (explained + 2 * self._background))
