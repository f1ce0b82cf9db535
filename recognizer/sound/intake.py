"""Turns live audio, in pieces of any size and rate, into even chunks without the prompt's echo."""

from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

import numpy as np
import soxr

from recognizer import tuning
from recognizer.errors import AudioError
from recognizer.sound.audio import RATE, check_size
from recognizer.sound.echo import EchoCanceller
from recognizer.sound.silero import CHUNK, SpeechDetector

CHUNK_SECONDS = CHUNK / RATE
_LOUDEST_FLOAT = 16
"""Floats beyond it are integers that were converted without scaling."""
_FULL_SCALES = (2.0**15, 2.0**23, 2.0**31)
"""Of 16, 24 and 32 bits. Values may reach twice as far, as the sum of two signals does."""


class Chunk(NamedTuple):
    samples: np.ndarray
    """With a column for each microphone."""
    beyond_echo: bool
    prompting: bool


class Intake:
    def __init__(self, rate: int, channels: int = 1) -> None:
        check_size(0, channels, rate, "audio")
        self._channels = channels
        # The last column of all buffers is what the loudspeaker played.
        self._resampler = soxr.ResampleStream(rate, RATE, channels + 1) if rate != RATE else None
        self._unread = np.zeros((0, channels + 1), np.float32)
        self._canceller = EchoCanceller(channels)
        self._microphone, self._loudspeaker = _Scaler(), _Scaler()

    def add(self, audio: Any, played: Any = None) -> None:
        heard = self._microphone.as_floats(_as_columns(audio, self._channels))
        reference = np.zeros_like(heard[:, :1])
        if played is not None:
            reference = self._loudspeaker.as_floats(_as_columns(played, 1))
        if len(reference) != len(heard):
            raise AudioError(f"audio: {len(heard)} samples were heard, but {len(reference)} played")
        samples = np.hstack([heard, reference])
        if self._resampler:
            samples = self._resampler.resample_chunk(samples)
        self._unread = np.concatenate([self._unread, samples])

    def chunks(self) -> Iterator[Chunk]:
        """Those that a caller does not take stay for the next call."""
        while len(self._unread) >= CHUNK:
            chunk, self._unread = self._unread[:CHUNK], self._unread[CHUNK:]
            samples, beyond_echo = self._canceller.cancel(chunk[:, :-1], chunk[:, -1])
            yield Chunk(samples.copy(), beyond_echo, bool(chunk[:, -1].any()))

    def rest(self) -> np.ndarray:
        """Take out all that has not been read."""
        parts, self._unread = [self._unread], self._unread[:0]
        if self._resampler:
            parts.append(self._resampler.resample_chunk(self._unread, last=True))
            self._resampler.clear()
        return np.concatenate(parts)[:, :-1]


class LiveDetector:
    """The speech detector, for audio whose level is known only up to now."""

    def __init__(self, level: float = 0.5) -> None:
        """The peak so far is raised to `level` if it is softer."""
        self._detector, self._level, self._peak = SpeechDetector(), level, 0.0

    def chances(self, chunks: Sequence[Chunk]) -> np.ndarray:
        mixed = np.array([chunk.samples for chunk in chunks]).mean(axis=2)
        self._peak = max(self._peak, float(np.abs(mixed).max()))
        wanted = max(self._level, min(self._peak, 0.5))
        gain = min(wanted / max(self._peak, 1e-9), tuning.MAX_LIVE_GAIN)
        return self._detector.chances(mixed * gain) * [chunk.beyond_echo for chunk in chunks]


class _Scaler:
    """Brings samples into the range from -1 to 1.

    The type of an array does not tell its range: int32 may hold 16-bit, 24-bit or 32-bit values.
    So the narrowest range is assumed that holds all the values so far.
    """

    def __init__(self) -> None:
        self._peak = 0.0

    def as_floats(self, samples: np.ndarray) -> np.ndarray:
        floats, kind, bits = samples.astype(np.float32), samples.dtype.kind, 8 * samples.itemsize
        if kind == "u":  # Silence lies in the middle of the range.
            floats -= 2.0 ** (bits - 1)
        if kind != "f" and bits <= 16:
            return floats / 2.0 ** (bits - 1)
        self._peak = max(self._peak, float(np.abs(floats).max(initial=0)))
        if kind == "f" and self._peak <= _LOUDEST_FLOAT:
            return floats
        return floats / next((full for full in _FULL_SCALES if self._peak <= 2 * full), self._peak)


def _as_columns(audio: Any, channels: int) -> np.ndarray:
    if isinstance(audio, bytes | bytearray | memoryview):
        if len(bytes(audio)) % (2 * channels):
            raise AudioError(f"audio: 16-bit PCM comes in multiples of {2 * channels} bytes")
        audio = np.frombuffer(audio, "<i2").reshape(-1, channels)
    samples = np.asarray(audio)
    samples = samples[:, None] if samples.ndim == 1 else samples
    usable = samples.shape[1:] == (channels,) and samples.dtype.kind in "iuf"
    if not usable or not np.isfinite(samples).all():
        raise AudioError(f"audio: a chunk must hold finite numbers in {channels} column(s)")
    return samples
