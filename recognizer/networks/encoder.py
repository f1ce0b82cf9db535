"""The Moonshine encoder, which both scorers read."""

from pathlib import Path

import numpy as np

from recognizer.errors import SpidgetError
from recognizer.networks.runtime import open_network
from recognizer.support.assets import MOONSHINE

SAMPLES_PER_FRAME = 384
FRAME_WIDTH = 895
"""The samples that the encoder's convolutions read for one frame."""


def default_folder() -> Path:
    return MOONSHINE


def network_file(folder: Path, stem: str) -> Path:
    for suffix in (".ort", ".onnx"):
        if (path := folder / f"{stem}{suffix}").is_file():
            return path
    raise SpidgetError(f"{folder}: not a Moonshine model folder, as it has no {stem}.ort or .onnx")


class Encoder:
    def __init__(self, folder: Path) -> None:
        self._network = open_network(network_file(folder, "encoder_model"))
        self._inputs = {item.name for item in self._network.get_inputs()}

    def encode(self, samples: np.ndarray) -> np.ndarray:
        """Samples at 16 kHz in; a row of features for every 384 of them out."""
        batch = np.pad(samples, (0, max(0, 2 * FRAME_WIDTH - len(samples))))[None]
        feed = {"input_values": batch.astype(np.float32)}
        if "attention_mask" in self._inputs:
            feed["attention_mask"] = np.ones(batch.shape, np.int64)
        features: np.ndarray = self._network.run(None, feed)[0][0]
        return features
