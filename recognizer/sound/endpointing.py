"""Gathers live audio, and tells when the user starts and stops speaking."""

from collections import deque
from typing import Any

import numpy as np
import soxr

from recognizer import tuning
from recognizer.errors import AudioError
from recognizer.sound.audio import RATE, check_size
from recognizer.sound.echo import EchoCanceller
from recognizer.sound.silero import CHUNK, SpeechDetector
from recognizer.sound.voice_activity import MAX_SPEECH_SECONDS

_CHUNK_SECONDS = CHUNK / RATE


class Endpointer:
    def __init__(
        self, rate: int, pause: float | None, timeout: float | None, channels: int = 1
    ) -> None:
        """Speech ends after `pause` seconds of quiet, and waiting for it after `timeout`."""
        check_size(0, channels, rate, "audio")
        self._pause, self._timeout, self._channels = pause, timeout, channels
        # The last column of all buffers is what the loudspeaker played.
        self._resampler = soxr.ResampleStream(rate, RATE, channels + 1) if rate != RATE else None
        self._unread = np.zeros((0, channels + 1), np.float32)
        self._canceller = EchoCanceller(channels)
        self._restart()

    def _restart(self) -> None:
        self._chunks: deque[np.ndarray] = deque()
        self._peak = 0.0
        self._waited = self._voiced = self._quiet = 0
        self.speaking = False
        self._detector = SpeechDetector()

    def feed(self, audio: Any, played: Any = None) -> np.ndarray | None:
        """Return an utterance, with a column for each microphone, once it is whole."""
        heard = _as_floats(audio, self._channels)
        reference = np.zeros_like(heard[:, :1]) if played is None else _as_floats(played, 1)
        if len(reference) != len(heard):
            raise AudioError(f"audio: {len(heard)} samples were heard, but {len(reference)} played")
        samples = np.hstack([heard, reference])
        if self._resampler:
            samples = self._resampler.resample_chunk(samples)
        self._unread = np.concatenate([self._unread, samples])
        while len(self._unread) >= CHUNK:
            chunk, self._unread = self._unread[:CHUNK], self._unread[CHUNK:]
            if self._ends_with(chunk[:, :-1], chunk[:, -1]):
                utterance = np.concatenate(self._chunks) if self.speaking else chunk[:0]
                self._restart()
                return utterance
        return None

    def flush(self) -> np.ndarray:
        """End the utterance now, as when the talk button is released."""
        parts = [*self._chunks, self._unread[:, :-1]]
        self._unread = self._unread[:0]
        if self._resampler:
            parts.append(self._resampler.resample_chunk(self._unread, last=True)[:, :-1])
            self._resampler.clear()
        self._restart()
        return np.concatenate(parts)

    def _ends_with(self, heard: np.ndarray, played: np.ndarray) -> bool:
        chunk, beyond_echo = self._canceller.cancel(heard, played)
        self._chunks.append(chunk)
        mixed = chunk.mean(axis=1)
        self._peak = max(self._peak, float(np.abs(mixed).max()))
        gain = min(0.5 / max(self._peak, 1e-9), tuning.MAX_LIVE_GAIN)
        chance = self._detector.chances(mixed[None] * gain)[0] * beyond_echo
        if self.speaking:
            self._quiet = 0 if chance > tuning.STILL_SPEAKING else self._quiet + 1
            too_long = (len(self._chunks) + 1) * _CHUNK_SECONDS > MAX_SPEECH_SECONDS
            return too_long or (
                self._pause is not None and self._quiet * _CHUNK_SECONDS >= self._pause
            )
        self._voiced = self._voiced + 1 if chance > tuning.ONSET else 0
        self.speaking = self._voiced >= tuning.ONSET_LENGTH
        prompting = bool(played.any())
        self._waited = 0 if prompting else self._waited + 1
        # With a talk button more is kept, in case the detector misses a soft word.
        kept = tuning.LIVE_LEAD_IN if self._pause is not None else tuning.LEAD_IN_WITH_BUTTON
        while len(self._chunks) > (tuning.LEAD_IN_OVER_PROMPT if prompting else kept):
            self._chunks.popleft()
        timed_out = self._timeout is not None and self._waited * _CHUNK_SECONDS >= self._timeout
        return timed_out and not self._voiced


def _as_floats(audio: Any, channels: int) -> np.ndarray:
    if isinstance(audio, bytes | bytearray | memoryview):
        if len(bytes(audio)) % (2 * channels):
            raise AudioError(f"audio: 16-bit PCM comes in multiples of {2 * channels} bytes")
        audio = np.frombuffer(audio, "<i2").reshape(-1, channels)
    samples = np.asarray(audio)
    samples = samples[:, None] if samples.ndim == 1 else samples
    usable = samples.shape[1:] == (channels,) and samples.dtype.kind in "if"
    if not usable or not np.isfinite(samples).all():
        raise AudioError(f"audio: a chunk must hold finite numbers in {channels} column(s)")
    scale = 1 if samples.dtype.kind == "f" else 2**31 if samples.dtype == np.int32 else 2**15
    return samples.astype(np.float32) / scale
