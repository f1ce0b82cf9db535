"""Gathers live audio, and tells when the user starts and stops speaking."""

from collections import deque
from typing import Any

import numpy as np

from recognizer import tuning
from recognizer.sound.intake import CHUNK_SECONDS, Chunk, Intake, LiveDetector
from recognizer.sound.voice_activity import MAX_SPEECH_SECONDS


class Endpointer:
    def __init__(
        self, rate: int, pause: float | None, timeout: float | None, channels: int = 1
    ) -> None:
        """Speech ends after `pause` seconds of quiet, and waiting for it after `timeout`."""
        self.pause, self.timeout = pause, timeout
        self.intake = Intake(rate, channels)
        self.restart()

    def restart(self) -> None:
        self._chunks: deque[np.ndarray] = deque()
        self._detector = LiveDetector()
        self._waited = self._voiced = 0
        self.speaking = False
        self.length = self.quiet = self.silent = 0
        """In chunks: since the onset, since the last speech, and since the last hint of it."""

    def feed(self, audio: Any, played: Any = None) -> np.ndarray | None:
        """Return an utterance, with a column for each microphone, once it is whole."""
        self.intake.add(audio, played)
        for chunk in self.intake.chunks():
            self.add(chunk)
            if self.has_ended:
                utterance = self.so_far()
                self.restart()
                return utterance
        return None

    def flush(self) -> np.ndarray:
        """End the utterance now, as when the talk button is released."""
        utterance = np.concatenate([*self._chunks, self.intake.rest()])
        self.restart()
        return utterance

    def so_far(self) -> np.ndarray:
        """It is empty before the onset."""
        return np.concatenate(self._chunks) if self.speaking else np.zeros((0, 1), np.float32)

    @property
    def has_ended(self) -> bool:
        if not self.speaking:
            waited = self._waited * CHUNK_SECONDS
            return self.timeout is not None and waited >= self.timeout and not self._voiced
        too_long = (len(self._chunks) + 1) * CHUNK_SECONDS > MAX_SPEECH_SECONDS
        return too_long or (self.pause is not None and self.quiet * CHUNK_SECONDS >= self.pause)

    def add(self, chunk: Chunk) -> None:
        self._chunks.append(chunk.samples)
        chance = self._detector.chances([chunk])[0]
        if self.speaking:
            self.length += 1
            self.quiet = 0 if chance > tuning.STILL_SPEAKING else self.quiet + 1
            self.silent = 0 if chance > tuning.POSSIBLE_SPEECH else self.silent + 1
            return
        self.length = self._voiced = self._voiced + 1 if chance > tuning.ONSET else 0
        self.speaking = self._voiced >= tuning.ONSET_LENGTH
        self._waited = 0 if chunk.prompting else self._waited + 1
        # With a talk button more is kept, in case the detector misses a soft word.
        kept = tuning.LIVE_LEAD_IN if self.pause is not None else tuning.LEAD_IN_WITH_BUTTON
        while len(self._chunks) > (tuning.LEAD_IN_OVER_PROMPT if chunk.prompting else kept):
            self._chunks.popleft()
