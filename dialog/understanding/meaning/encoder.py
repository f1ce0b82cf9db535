"""Turns words into vectors that lie close together where the meanings do."""

from functools import cache
from typing import NamedTuple

import numpy as np

from dialog.languages.language import EncoderFiles, Language
from dialog.understanding.meaning.word_pieces import WordPieces
from recognizer.languages.words import Words
from recognizer.support.runtime import open_network

NETWORK, VOCABULARY = "sentence_encoder.onnx", "word_pieces.txt"
WIDTH = 384


class Encoded(NamedTuple):
    """The vectors of one sentence."""

    sentence: np.ndarray
    words: np.ndarray
    """A row for each word in its context. Words past the encoder's reach have zeros."""


def unit(vectors: np.ndarray) -> np.ndarray:
    """Return the vectors with a length of 1."""
    vectors = np.asarray(vectors, np.float32)
    return vectors / np.maximum(np.linalg.norm(vectors, axis=-1, keepdims=True), 1e-9)


def as_bytes(vectors: np.ndarray) -> np.ndarray:
    """Only the directions, in a quarter of the room. `unit` restores them."""
    largest = np.maximum(np.abs(vectors).max(axis=-1, keepdims=True), 1e-9)
    return np.round(127 * vectors / largest).astype(np.int8)


class SentenceEncoder:
    """A sentence network with its vocabulary."""

    def __init__(self, files: EncoderFiles) -> None:
        self.files = files
        self.pieces = WordPieces(files.folder / VOCABULARY, files.commonest_word)
        self._network = open_network(files.folder / NETWORK)

    def encode(self, words: Words) -> Encoded:
        """One sentence a call: in a batch, the rounding would depend on the other sentences."""
        pieces, starts = self.pieces.cut(words)
        tokens, sentence = self._network.run(None, {"pieces": np.array([pieces], np.int64)})
        vectors = np.zeros((len(words), WIDTH), np.float32)
        vectors[: len(starts) - 1] = np.add.reduceat(tokens[0], starts)[:-1]
        return Encoded(sentence[0], unit(vectors))


_open_once = cache(SentenceEncoder)


def encoder_of(language: Language) -> SentenceEncoder:
    """Return the language's encoder, which is loaded once."""
    assert language.sentence_encoder
    return _open_once(language.sentence_encoder)
