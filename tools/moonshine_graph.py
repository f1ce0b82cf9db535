"""What the graphs of Moonshine's encoder and decoder share: positions by rotation."""

import numpy as np

from recognizer.networks.graph_building import Graph

HEADS = 8
_ROTATED = 32
"""How many of a head's values carry the position."""


def rotation_angles(count: int) -> np.ndarray:
    return np.outer(np.arange(count), 10000 ** -(np.arange(0, _ROTATED, 2) / _ROTATED))


class MoonshineGraph(Graph):
    def add_positions(self, count: int) -> None:
        angles = rotation_angles(count)
        self.constant("cos", np.cos(angles).astype(np.float32))
        self.constant("sin", np.sin(angles).astype(np.float32))

    def rotated(self, rows: str, name: str = "") -> str:
        options = {"interleaved": 1, "num_heads": HEADS, "rotary_embedding_dim": _ROTATED}
        return self.add("RotaryEmbedding", rows, "positions", "cos", "sin", name=name, **options)
