"""Finds the speech in a recording, so that the encoder hears little else."""

from dataclasses import dataclass

import numpy as np

from recognizer.acoustic.audio import RATE
from recognizer.acoustic.silero import CHUNK, SpeechDetector
from recognizer.errors import AudioError

MAX_SPEECH_SECONDS = 30
_SURE, _POSSIBLE = 0.4, 0.15
"""Speech must reach the first probability somewhere, and extends while above the second."""
_CHUNKS_BEFORE, _CHUNKS_AFTER = 8, 6
_SILENT_PEAK = 1e-4


@dataclass(frozen=True)
class Speech:
    samples: np.ndarray
    chunks: np.ndarray
    """Where each chunk of `samples` lay in the recording."""

    def seconds_at(self, sample: int) -> float:
        chunk = min(sample // CHUNK, len(self.chunks) - 1)
        return round((int(self.chunks[chunk]) * CHUNK + sample - chunk * CHUNK) / RATE, 3)


def _levelled(samples: np.ndarray) -> np.ndarray:
    return samples * np.float32(0.5 / max(float(np.abs(samples).max()), _SILENT_PEAK))


def find_speech(samples: np.ndarray) -> Speech | None:
    """Cut the silence at both ends, shorten long pauses, and set the level."""
    if len(samples) < 3 * CHUNK or np.abs(samples).max() < _SILENT_PEAK:
        return None
    chunks = np.pad(_levelled(samples), (0, -len(samples) % CHUNK)).reshape(-1, CHUNK)
    chances = SpeechDetector().chances(chunks)
    keep = np.zeros(len(chunks), bool)
    edges = np.flatnonzero(np.diff(chances > _POSSIBLE, prepend=False, append=False))
    for start, end in edges.reshape(-1, 2):
        if chances[start:end].max() > _SURE:
            keep[max(start - _CHUNKS_BEFORE, 0) : end + _CHUNKS_AFTER] = True
    if not keep.any():
        return None
    if (seconds := keep.sum() * CHUNK / RATE) > MAX_SPEECH_SECONDS:
        raise AudioError(
            f"{seconds:.0f} s of speech, and one utterance may hold {MAX_SPEECH_SECONDS} s. "
            "Split the recording at its pauses"
        )
    return Speech(_levelled(chunks[keep].ravel()), np.flatnonzero(keep))
