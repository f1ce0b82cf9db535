"""Runs the small network that reads replies. docs/reply-reader.md is its model card."""

from collections.abc import Sequence
from functools import cache
from typing import NamedTuple

import numpy as np

from dialog.languages.language import Language
from dialog.understanding.meaning.encoder import SentenceEncoder, encoder_of
from dialog.understanding.replies.labels import QuestionKind, WordHint
from recognizer.languages.words import Words
from recognizer.support.runtime import open_network

REPLY_NETWORK = "reply_reader.onnx"
"""It lies beside the sentence encoder that it was trained on."""


class ReplyChances(NamedTuple):
    """The network's view of one reply."""

    kinds: np.ndarray
    """By ReplyKind."""
    roles: np.ndarray
    """A row for each word, by WordRole."""
    directions: np.ndarray
    """A row for each word, by Direction."""


class ReplyNetwork:
    """Reads the vectors that the sentence encoder gives for each word."""

    def __init__(self, encoder: SentenceEncoder) -> None:
        self.encoder = encoder
        self._network = open_network(encoder.files.folder / REPLY_NETWORK)

    def read(self, words: Words, hints: Sequence[WordHint], question: QuestionKind) -> ReplyChances:
        """Return the chances for a reply of at least one word."""
        inputs = {
            "vectors": self.encoder.encode(words).words[None],
            "hints": np.array([hints], np.int64),
            "question": np.array([question], np.int64),
        }
        return ReplyChances(*(chances[0] for chances in self._network.run(None, inputs)))


@cache
def reply_network_of(language: Language) -> ReplyNetwork:
    """Return the language's network, which is loaded once."""
    return ReplyNetwork(encoder_of(language))
