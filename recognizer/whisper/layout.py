"""What a converted Whisper's folder holds."""

from typing import NamedTuple

AUDIO_GRAPH, AUDIO_WEIGHTS = "audio.onnx", "audio.bin"
TOKEN_GRAPH, TOKEN_WEIGHTS = "tokens.onnx", "tokens.bin"
TOKENIZER, SHAPE, SILENCE = "tokenizer.bin", "shape.json", "silence.npy"
FORMAT = 3
"""Raise it whenever the conversion changes, so that older folders are made anew."""


class Shape(NamedTuple):
    """The sizes of a Whisper, and the tokens that steer it."""

    bands: int
    width: int
    heads: int
    encoder_layers: int
    decoder_layers: int
    positions: int
    """The most tokens that the decoder can read, the prompt included."""
    is_multilingual: bool
    special_tokens: dict[str, int]
    """By name, such as "startofprev" or "en"."""


def store_names(owner: str, shape: Shape) -> list[str]:
    """Return the graphs' names for the keys and the values of each decoder layer."""
    return [f"{owner}_{part}{layer}" for layer in range(shape.decoder_layers) for part in "kv"]
