"""The text decoder: given the audio and some tokens, how likely is each next one?"""

from collections.abc import Callable, Iterable, Sequence
from functools import cached_property
from pathlib import Path
from typing import Protocol

import numpy as np

from recognizer.networks.step_decoder import StepDecoder
from recognizer.networks.tokens import Prefix, Tokens
from recognizer.networks.tree_decoder import TreeDecoder
from recognizer.support.assets import DATA

TOKENIZER = DATA / "tokenizer.bin"
_TOKENS_PER_FRAME = 0.25
"""About ten a second, enough for spelling. It ends the loops that noise can cause."""


NextTokens = Callable[[Sequence[Prefix]], np.ndarray]
"""Gives a row of log-probabilities for each prefix. Shorter prefixes must come first."""


class TextDecoder(Protocol):
    """Moonshine's decoder, or Whisper's."""

    @property
    def tokens(self) -> Tokens: ...

    def listen(self, audio: np.ndarray) -> NextTokens:
        """Begin an utterance, in the form in which this decoder takes its audio."""

    def max_tokens(self, audio: np.ndarray) -> int:
        """Return how long a text for this audio can be."""


class Decoder:
    """Moonshine's. Its parts are loaded when first needed, since clear speech needs none."""

    def __init__(self, folder: Path | None) -> None:
        self._folder = folder

    @cached_property
    def tokens(self) -> Tokens:
        return Tokens(self._folder / TOKENIZER.name if self._folder else TOKENIZER)

    @cached_property
    def network(self) -> TreeDecoder | StepDecoder:
        return StepDecoder(self._folder) if self._folder else TreeDecoder()

    def load(self) -> tuple[object, object]:
        return self.tokens, self.network

    def listen(self, audio: np.ndarray) -> NextTokens:
        """`audio` is the encoder's features."""
        return self.network.listen(audio)

    def max_tokens(self, audio: np.ndarray) -> int:
        return 8 + int(len(audio) * _TOKENS_PER_FRAME)


class Decoding:
    """A decoder at work on one utterance. It computes each prefix once for all searches."""

    def __init__(self, decoder: TextDecoder, audio: np.ndarray) -> None:
        self._decoder, self._audio = decoder, audio
        self.max_tokens = decoder.max_tokens(audio)
        self.scores: dict[Prefix, np.ndarray] = {}
        """The log-probabilities of the tokens after each prefix computed so far."""
        self.merges: dict[object, Prefix] = {}
        """For a state of a search, the computed prefix that stands for all that reach it."""

    @property
    def tokens(self) -> Tokens:
        return self._decoder.tokens

    @cached_property
    def _network(self) -> NextTokens:
        return self._decoder.listen(self._audio)

    def compute(self, prefixes: Iterable[Prefix]) -> None:
        """Add these prefixes, and all shorter ones, to `scores`."""
        new: dict[Prefix, None] = {}
        for prefix in prefixes:
            while prefix not in self.scores and prefix not in new:
                new[prefix], prefix = None, prefix[:-1]
        if ordered := sorted(new, key=len):
            self.scores.update(zip(ordered, self._network(ordered), strict=True))
