"""Silero VAD v6.2, in the graph that tools/make_silero_graph.py writes.

Its own library takes one chunk a call and starts threads for each, which costs more than our
whole search.
"""

from functools import cache
from typing import Any

import numpy as np

from recognizer.support.assets import DATA
from recognizer.support.runtime import open_network

CHUNK = 512
CONTEXT, CELLS = 64, 128
GRAPH = DATA / "silero.onnx"
_CHUNKS_A_CALL = 256
"""The runtime keeps the memory of its largest call."""


@cache
def _network() -> Any:
    return open_network(GRAPH)


class SpeechDetector:
    """It remembers what it has heard, so each recording or stream needs its own."""

    def __init__(self) -> None:
        self._context = np.zeros(CONTEXT, np.float32)
        self._hidden = self._cell = np.zeros((1, 1, CELLS), np.float32)

    def chances(self, chunks: np.ndarray) -> np.ndarray:
        """The probability of speech in each row of 512 samples."""
        starts = range(0, len(chunks), _CHUNKS_A_CALL)
        return np.concatenate([self._hear(chunks[at : at + _CHUNKS_A_CALL]) for at in starts])

    def _hear(self, chunks: np.ndarray) -> np.ndarray:
        contexts = np.vstack([self._context, chunks[:-1, -CONTEXT:]])
        self._context = chunks[-1, -CONTEXT:]
        rows = np.hstack([contexts, chunks], dtype=np.float32)
        feed = {"chunks": rows, "hidden": self._hidden, "cell": self._cell}
        chances, self._hidden, self._cell = _network().run(None, feed)
        return chances.ravel()
