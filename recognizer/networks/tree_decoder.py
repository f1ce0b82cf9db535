"""The tiny-en text decoder, rewired to score a whole tree of token sequences in one call.

tools/make_decoder_graphs.py writes the graphs and the weights.
"""

from collections.abc import Sequence

import numpy as np

from recognizer.networks.token_tree import TokenTree
from recognizer.networks.tokens import START
from recognizer.support.assets import DATA
from recognizer.support.runtime import open_network

AUDIO_GRAPH, TOKEN_GRAPH = DATA / "decoder_audio.onnx", DATA / "decoder_tokens.onnx"
WEIGHTS = DATA / "decoder.bin"
LAYERS, WIDTH = 6, 288


class TreeDecoder:
    def __init__(self) -> None:
        self.audio_network = open_network(AUDIO_GRAPH, WEIGHTS)
        self.token_network = open_network(TOKEN_GRAPH, WEIGHTS)
        self.audio_names = [item.name for item in self.audio_network.get_outputs()]
        self.past_names = [name.replace("audio", "past") for name in self.audio_names]

    def listen(self, features: np.ndarray) -> TokenTree:
        encoded = self.audio_network.run(None, {"features": features[None]})
        audio = dict(zip(self.audio_names, encoded, strict=True))

        def step(feed: dict[str, np.ndarray], past: np.ndarray, _: int) -> Sequence[np.ndarray]:
            stores = dict(zip(self.past_names, past, strict=True))
            return self.token_network.run(None, audio | feed | stores)

        return TokenTree(step, [START], 2 * LAYERS, WIDTH)
