"""Runs a converted Whisper as a text decoder, so that all searches and scores work with it.

Whisper was trained on windows of 30 s, and knows by the silence in them where the speech ends.
Without that it says the words again and again. But encoding a whole window for a short sentence
would take many times too long. So only the speech is encoded, and the decoder is given frames
of silence with it that were encoded once, at installation.
"""

import json
from collections.abc import Sequence
from pathlib import Path
from typing import Any

import numpy as np

from recognizer import tuning
from recognizer.errors import SpidgetError
from recognizer.networks.decoder import Decoding, NextTokens
from recognizer.networks.token_tree import TokenTree
from recognizer.networks.tokens import Tokens
from recognizer.sound.audio import RATE
from recognizer.support.runtime import open_network
from recognizer.whisper import layout
from recognizer.whisper.spectrogram import HOP, spectrogram

_FRAME, _WINDOW_FRAMES = 2 * HOP, 1500
_THINNING = 10
_SILENT_FRAMES = np.arange(60, _WINDOW_FRAMES, _THINNING)
"""The places in a window from which silence is kept. Each counts for those left out too."""
_TOKENS_PER_SECOND = 10
_SPARE_POSITIONS = 8


class Whisper:
    """A transcriber. Threads can share it."""

    def __init__(self, folder: Path) -> None:
        try:
            self.shape, self._encoder = _open_encoder(folder)
            self._decoder = open_network(
                folder / layout.TOKEN_GRAPH, folder / layout.TOKEN_WEIGHTS, keeps_memory=True
            )
            self.tokens = Tokens(folder / layout.TOKENIZER)
            self._silence = np.load(folder / layout.SILENCE)
        except (OSError, ValueError, TypeError, EOFError, SpidgetError) as error:
            raise SpidgetError(
                f"{folder} is damaged ({error}). Delete it, and try again"
            ) from error

    def listen(self, samples: np.ndarray, language: str, prompt: str) -> Decoding:
        """Begin an utterance. Whisper takes the prompt for what was said just before it."""
        special = self.shape.special_tokens
        prompted = self.tokens.of_words(prompt.split())[-tuning.PROMPT_TOKENS :]
        before = [special["startofprev"], *prompted] if prompted else []
        spoken = special.get(language, special["en"])
        task = [spoken, special["transcribe"]] if self.shape.is_multilingual else []
        opening = [*before, special["startoftranscript"], *task, special["notimestamps"]]
        return Decoding(_Prompted(self, opening), samples)

    def next_tokens(self, samples: np.ndarray, opening: Sequence[int]) -> NextTokens:
        """Encode the audio, and return the decoder as it stands after the opening tokens."""
        frames = min(int(len(samples) + tuning.WHISPER_MARGIN * RATE) // _FRAME, _WINDOW_FRAMES)
        speech = _encoded(self._encoder, self.shape, samples, frames)
        whole = np.concatenate([speech, self._silence[..., frames <= _SILENT_FRAMES, :]], axis=-2)
        audio = dict(zip(layout.store_names("audio", self.shape), whole, strict=True))
        weights = np.float32(np.log(_THINNING)) * (np.arange(whole.shape[-2]) >= frames)
        past_names = layout.store_names("past", self.shape)

        def step(feed: dict[str, np.ndarray], past: np.ndarray, count: int) -> Sequence[np.ndarray]:
            rows = feed["tokens"].shape[1]
            own = {
                "wanted": np.arange(rows)[-count:],
                "frame_weights": np.tile(weights, (1, 1, rows, 1)),
            }
            stores = dict(zip(past_names, past, strict=True))
            return self._decoder.run(None, audio | feed | stores | own)

        return TokenTree(step, opening, len(past_names), self.shape.width)


class _Prompted:
    """Whisper as a text decoder whose audio is samples."""

    def __init__(self, whisper: Whisper, opening: Sequence[int]) -> None:
        self._whisper, self._opening, self.tokens = whisper, opening, whisper.tokens

    def listen(self, audio: np.ndarray) -> NextTokens:
        return self._whisper.next_tokens(audio, self._opening)

    def max_tokens(self, audio: np.ndarray) -> int:
        room = self._whisper.shape.positions - len(self._opening) - _SPARE_POSITIONS
        return min(8 + _TOKENS_PER_SECOND * len(audio) // RATE, room)


def write_silence(folder: Path) -> None:
    """Encode a whole window that begins with a short buzz, and keep some of its silent frames."""
    seconds = np.arange(RATE) / RATE
    buzz = (120 * seconds % 1 - 0.5) * np.sin(4 * np.pi * seconds) ** 2
    shape, encoder = _open_encoder(folder)
    window = _encoded(encoder, shape, buzz, _WINDOW_FRAMES)
    np.save(folder / layout.SILENCE, window[..., _SILENT_FRAMES, :])


def _open_encoder(folder: Path) -> tuple[layout.Shape, Any]:
    shape = layout.Shape(**json.loads((folder / layout.SHAPE).read_bytes()))
    graph, weights = folder / layout.AUDIO_GRAPH, folder / layout.AUDIO_WEIGHTS
    return shape, open_network(graph, weights, keeps_memory=True)


def _encoded(encoder: Any, shape: layout.Shape, samples: np.ndarray, frames: int) -> np.ndarray:
    """Return each decoder layer's keys and values, for so many frames."""
    window = np.zeros(frames * _FRAME, np.float32)
    window[: len(samples)] = samples[: len(window)]
    feed = {
        "spectrogram": spectrogram(window, shape.bands)[None],
        "positions": np.arange(frames)[None],
    }
    return np.stack(encoder.run(None, feed))
