"""Finds the speech in a recording, so that the encoder hears little else."""

from dataclasses import dataclass

import numpy as np

from recognizer import tuning
from recognizer.errors import AudioError
from recognizer.sound.audio import RATE
from recognizer.sound.crowd import crowd_chunks
from recognizer.sound.silero import CHUNK, SpeechDetector

MAX_SPEECH_SECONDS = 30
_SILENT_PEAK = 1e-4


@dataclass(frozen=True)
class Speech:
    samples: np.ndarray
    chunks: np.ndarray
    """Where each chunk of `samples` lay in the recording."""
    raw: np.ndarray | None = None
    """If noise was taken out of `samples`, the same stretch as it was recorded."""
    delay: int = 0
    """The samples that were put before the recording. `chunks` counts them too."""

    def with_margins(self, count: int) -> "Speech":
        """With so many silent chunks at each end."""
        raw = None if self.raw is None else np.pad(self.raw, count * CHUNK)
        samples, chunks = np.pad(self.samples, count * CHUNK), np.pad(self.chunks, count, "edge")
        return Speech(samples, chunks, raw, self.delay)

    def seconds_at(self, sample: int) -> float:
        chunk = min(sample // CHUNK, len(self.chunks) - 1)
        place = (int(self.chunks[chunk]) - chunk) * CHUNK + sample - self.delay
        return round(max(place, 0) / RATE, 3)


def _levelled(samples: np.ndarray) -> np.ndarray:
    return samples * np.float32(0.5 / max(float(np.abs(samples).max()), _SILENT_PEAK))


def _chunked(samples: np.ndarray) -> np.ndarray:
    return np.pad(_levelled(samples), (0, -len(samples) % CHUNK)).reshape(-1, CHUNK)


def _chances(chunks: np.ndarray) -> np.ndarray:
    """The detector is spared the pauses of a quiet recording."""
    energies = chunks.var(axis=1)
    floor, chances = np.quantile(energies, tuning.PAUSE_QUANTILE), np.zeros(len(chunks), np.float32)
    heard = np.ones(len(chunks), bool)
    if floor < energies.max() / tuning.QUIET_RECORDING_RATIO:
        loud = energies > max(tuning.PAUSE_RATIO * floor, energies.max() / tuning.INAUDIBLE_RATIO)
        context = tuning.DETECTOR_CONTEXT
        heard = np.convolve(loud, np.ones(2 * context + 1))[context:-context] > 0
    if heard.any():
        chances[heard] = SpeechDetector().chances(chunks[heard])
    return chances


def _keep_loud_gaps(keep: np.ndarray, energies: np.ndarray) -> None:
    """A short, loud stretch amid speech is no pause. The detector misses a level "uh"."""
    edges = np.flatnonzero(np.diff(keep, prepend=False, append=False))[1:-1]
    for start, end in edges.reshape(-1, 2):
        is_loud = energies[start:end].mean() > energies.max() / tuning.LOUD_GAP_RATIO
        keep[start:end] = is_loud and end - start <= tuning.LONGEST_LOUD_GAP


def find_speech(
    samples: np.ndarray, enhanced: np.ndarray | None = None, trim_crowd: bool = False
) -> Speech | None:
    """Cut the silence at both ends, shorten long pauses, and set the level.

    `enhanced` is the same audio with less noise. Rumble hides speech in the one, and the other
    has artefacts that sound like speech, so both are asked.
    """
    if len(samples) < 3 * CHUNK or np.abs(samples).max() < _SILENT_PEAK:
        return None
    chunks = _chunked(samples)
    chances, sure = _chances(chunks), tuning.SURE_SPEECH
    if enhanced is not None:
        enhanced = _chunked(enhanced)
        chances = (chances + SpeechDetector().chances(enhanced)) / 2
        sure = max(sure, tuning.SURE_SPEECH_IN_NOISE * chances.max())
    keep = np.zeros(len(chunks), bool)
    edges = np.flatnonzero(np.diff(chances > tuning.POSSIBLE_SPEECH, prepend=False, append=False))
    for start, end in edges.reshape(-1, 2):
        if chances[start:end].max() > sure:
            keep[max(start - tuning.SPEECH_LEAD_IN, 0) : end + tuning.SPEECH_LEAD_OUT] = True
    if enhanced is None:
        _keep_loud_gaps(keep, chunks.var(axis=1))
    if trim_crowd:
        keep &= ~crowd_chunks(chunks, chances > tuning.POSSIBLE_SPEECH)
    kept = np.flatnonzero(keep)
    if (seconds := len(kept) * CHUNK / RATE) > MAX_SPEECH_SECONDS:
        raise AudioError(
            f"{seconds:.0f} s of speech, and one utterance may hold {MAX_SPEECH_SECONDS} s. "
            "Split the recording at its pauses"
        )
    if not len(kept):
        return None
    raw = _levelled(chunks[kept].ravel())
    if enhanced is None:
        return Speech(raw, kept)
    return Speech(_levelled(enhanced[kept].ravel()), kept, raw)
