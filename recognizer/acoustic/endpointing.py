"""Gathers live audio, and tells when an utterance has ended."""

from collections import deque
from typing import Any

import numpy as np
import soxr

from recognizer.acoustic.audio import RATE, check_size
from recognizer.acoustic.silero import CHUNK, SpeechDetector
from recognizer.acoustic.voice_activity import MAX_SPEECH_SECONDS
from recognizer.errors import AudioError

_ONSET, _STILL_SPEAKING = 0.5, 0.25
_ONSET_CHUNKS = 3
_LEAD_IN_CHUNKS = 20
"""Kept from before the onset, so that the first syllable is whole."""
_MAX_GAIN = 30.0


class Endpointer:
    def __init__(self, rate: int, pause: float | None, timeout: float | None) -> None:
        """Speech ends after `pause` seconds of quiet, and waiting for it after `timeout`."""
        check_size(0, 1, rate, "audio")
        self._resampler = soxr.ResampleStream(rate, RATE, 1) if rate != RATE else None
        self._pause, self._timeout = pause, timeout
        self._unread = np.zeros(0, np.float32)
        self._restart()

    def _restart(self) -> None:
        self._chunks: deque[np.ndarray] = deque()
        self._peak = 0.0
        self._waited = self._voiced = self._quiet = 0
        self.speaking = False
        self._detector = SpeechDetector()

    def feed(self, audio: Any) -> np.ndarray | None:
        """Take 16-bit PCM bytes or mono samples. Return an utterance once it is whole."""
        samples = _as_floats(audio)
        if self._resampler:
            samples = self._resampler.resample_chunk(samples)
        self._unread = np.concatenate([self._unread, samples])
        while len(self._unread) >= CHUNK:
            chunk, self._unread = self._unread[:CHUNK], self._unread[CHUNK:]
            if self._ends_with(chunk):
                utterance = np.concatenate(self._chunks) if self.speaking else chunk[:0]
                self._restart()
                return utterance
        return None

    def flush(self) -> np.ndarray:
        """End the utterance now, as when the talk button is released."""
        parts = [*self._chunks, self._unread]
        if self._resampler:
            parts.append(self._resampler.resample_chunk(self._unread[:0], last=True))
            self._resampler.clear()
        self._unread = self._unread[:0]
        self._restart()
        return np.concatenate(parts)

    def _ends_with(self, chunk: np.ndarray) -> bool:
        self._chunks.append(chunk)
        self._peak = max(self._peak, float(np.abs(chunk).max()))
        gain = min(0.5 / max(self._peak, 1e-9), _MAX_GAIN)
        chance = self._detector.chances(chunk[None] * gain)[0]
        seconds = CHUNK / RATE
        if self.speaking:
            self._quiet = 0 if chance > _STILL_SPEAKING else self._quiet + 1
            too_long = (len(self._chunks) + 1) * seconds > MAX_SPEECH_SECONDS
            return too_long or (self._pause is not None and self._quiet * seconds >= self._pause)
        self._voiced = self._voiced + 1 if chance > _ONSET else 0
        self.speaking = self._voiced >= _ONSET_CHUNKS
        self._waited += 1
        # With a talk button nothing is dropped, in case the detector misses a soft word.
        kept = _LEAD_IN_CHUNKS if self._pause is not None else 10 * _LEAD_IN_CHUNKS
        if len(self._chunks) > kept:
            self._chunks.popleft()
        timed_out = self._timeout is not None and self._waited * seconds >= self._timeout
        return timed_out and not self._voiced


def _as_floats(audio: Any) -> np.ndarray:
    if isinstance(audio, bytes | bytearray | memoryview):
        if len(bytes(audio)) % 2:
            raise AudioError("audio: 16-bit PCM needs an even number of bytes")
        audio = np.frombuffer(audio, "<i2")
    samples = np.asarray(audio)
    if samples.ndim == 2 and samples.shape[1] == 1:
        samples = samples[:, 0]
    if samples.ndim != 1 or samples.dtype.kind not in "if" or not np.isfinite(samples).all():
        raise AudioError("audio: a chunk must be mono, and hold finite integers or floats")
    scale = 1 if samples.dtype.kind == "f" else 2**31 if samples.dtype == np.int32 else 2**15
    return samples.astype(np.float32) / scale
