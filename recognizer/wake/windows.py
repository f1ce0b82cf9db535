"""Cuts endless audio into the overlapping stretches that are worth searching."""

from collections import deque
from typing import NamedTuple

import numpy as np

from recognizer.sound.intake import Chunk, LiveDetector
from recognizer.sound.levels import best_channel
from recognizer.sound.silero import CHUNK
from recognizer.wake import tuning


class Window(NamedTuple):
    samples: np.ndarray
    start: int
    """In samples since the stream began."""
    is_paused: bool
    """Whether the speech has stopped before the window's end."""


class SpeechWindows:
    def __init__(self, length: int) -> None:
        """A window has up to `length` chunks."""
        self.recent: deque[Chunk] = deque(maxlen=length)
        self.count = 0
        """The chunks so far."""
        self._latest_length = round(length * tuning.GLANCE_SHARE)
        self._detector = LiveDetector(tuning.LEVEL)
        self._onset = self._searched = self._judged = 0
        self._voiced, self._is_due = -tuning.GAP, False

    def add(self, chunk: Chunk) -> Window | None:
        self.recent.append(chunk)
        self.count += 1
        if self.count - self._judged < tuning.BATCH:
            return None
        self._judge()
        is_paused = self.count - self._voiced >= tuning.PAUSE
        hop = tuning.SHORTEST_HOP if is_paused else tuning.HOP
        return self._window(is_paused) if self.count - self._searched >= hop else None

    def flush(self) -> Window | None:
        """The speech that has not been searched yet, when no more audio will come."""
        self._judge()
        return self._window(is_paused=True)

    def latest(self) -> Window | None:
        """The last part of the speech that is going on. The regular windows come all the same."""
        chunks = self._since_onset()[-self._latest_length :]
        is_speaking = self.count - self._voiced <= tuning.PAUSE
        return self._window_of(chunks, is_paused=False) if chunks and is_speaking else None

    def forget(self, before: int) -> None:
        """Leave the audio before this sample out of later windows."""
        self._onset = max(self._onset, -(-before // CHUNK))

    def _judge(self) -> None:
        batch = [self.recent[index] for index in range(self._judged - self.count, 0)]
        for chance in self._detector.chances(batch) if batch else ():
            self._judged += 1
            if chance > tuning.VOICE:
                if self._judged - self._voiced > tuning.GAP:
                    self._onset = max(self._judged - tuning.LEAD_IN, self._onset)
                    self._searched = self._judged - 1
                self._voiced = self._judged
            elif self._judged - self._voiced == tuning.GAP:
                self._detector = LiveDetector(tuning.LEVEL)  # A shout must not deafen it.

    def _window(self, is_paused: bool) -> Window | None:
        chunks = self._since_onset()
        if not (self._is_due or self._voiced > self._searched) or not chunks:
            return None
        # A word that ends as the window does is only taken by the next, so one must follow.
        self._searched, self._is_due = self.count, not is_paused
        return self._window_of(chunks, is_paused)

    def _since_onset(self) -> list[Chunk]:
        return list(self.recent)[max(self._onset - self.count + len(self.recent), 0) :]

    def _window_of(self, chunks: list[Chunk], is_paused: bool) -> Window:
        channels = np.concatenate([chunk.samples for chunk in chunks])
        samples = channels[:, best_channel(channels)]
        return Window(samples - samples.mean(), (self.count - len(chunks)) * CHUNK, is_paused)
