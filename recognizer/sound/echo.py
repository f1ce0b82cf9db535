"""Removes the loudspeaker's prompt from the microphones, and tells the user's voice from its rest.

It is NLMS in partitioned frequency blocks. Each bin's step follows how uncertain its weight
still is, as in a Kalman filter, so the filter learns fast and the user does not upset it.
"""

import numpy as np

from recognizer import tuning
from recognizer.sound.silero import CHUNK

_SPEECH_BINS = slice(12, 256)


class EchoCanceller:
    def __init__(self, channels: int) -> None:
        self._reference = np.zeros(2 * CHUNK, np.float32)
        self._spectra = np.zeros((tuning.ECHO_LENGTH, CHUNK + 1), np.complex64)
        self._weights = np.zeros((channels, tuning.ECHO_LENGTH, CHUNK + 1), np.complex64)
        prior = tuning.ECHO_PRIOR_DECAY ** np.arange(tuning.ECHO_LENGTH, dtype=np.float32)[:, None]
        self._doubt = np.ones(self._weights.shape, np.float32) * prior
        self._residue = np.zeros((channels, CHUNK + 1), np.float32)
        self._background = np.inf
        self._echo = np.zeros((channels, CHUNK + 1), np.float32)

    def cancel(self, heard: np.ndarray, played: np.ndarray) -> tuple[np.ndarray, bool]:
        """Take a chunk of each. Return it without the echo, and whether it is more than echo."""
        self._reference = np.concatenate([self._reference[CHUNK:], played])
        self._spectra = np.vstack([np.fft.rfft(self._reference), self._spectra[:-1]])
        power = np.abs(self._spectra) ** 2
        self._echo *= tuning.ECHO_MEMORY
        if not power.any():
            return heard, True
        echo = np.fft.irfft((self._weights * self._spectra).sum(axis=1))[:, CHUNK:]
        cleaned = heard.T - echo
        error = np.fft.rfft(np.pad(cleaned, ((0, 0), (CHUNK, 0))))
        residue = np.abs(error) ** 2
        self._echo = np.maximum(self._echo, np.abs(np.fft.rfft(echo, 2 * CHUNK)) ** 2)
        self._residue = (
            tuning.RESIDUE_MEMORY * self._residue + (1 - tuning.RESIDUE_MEMORY) * residue
        )

        uncertain = (self._doubt * power).sum(axis=1)
        step = self._doubt / (uncertain + tuning.RESIDUE_CAUTION * self._residue + 1e-10)[:, None]
        taps = np.fft.irfft(step * self._spectra.conj() * error[:, None])[..., :CHUNK]
        self._weights += np.fft.rfft(taps, 2 * CHUNK)
        self._doubt *= 1 - tuning.ECHO_LEARNING * step * power
        self._doubt += tuning.ROOM_DRIFT * np.abs(self._weights) ** 2

        echo_left = tuning.UNCERTAIN_ECHO * uncertain + tuning.UNMODELLED_ECHO * self._echo
        left = float(residue[:, _SPEECH_BINS].sum())
        self._background = min((1 + tuning.BACKGROUND_RISE) * self._background + 1e-9, left)
        explained = echo_left[:, _SPEECH_BINS].sum() + tuning.BACKGROUND_MARGIN * self._background
        return cleaned.T, bool(left > tuning.USER_RATIO * explained)
