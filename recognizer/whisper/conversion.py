"""Turns the published files of a Whisper into graphs with weights in bytes. It needs no torch."""

import json
import re
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import numpy as np
from safetensors import SafetensorError, safe_open

from recognizer.errors import SpidgetError
from recognizer.networks.graph_building import write_graph, write_weights
from recognizer.networks.tokens import END, write_pieces
from recognizer.whisper import layout
from recognizer.whisper.graphs import audio_graph, token_graph
from recognizer.whisper.layout import Shape
from recognizer.whisper.published import CONFIG, TOKENIZER, WEIGHTS

_EMBEDDINGS = "decoder.embed_tokens"
_READS_AUDIO = re.compile(r"encoder\..*|.*encoder_attn\.[kv]_proj.*")
_NO_WORDS = re.compile(r'.*["#()*<=>@\[\\\]^_`{|}~♪♫].*|.*(\.\.|--|\n).*', re.DOTALL)
"""Whisper writes sounds with these signs, as in "[music]". Such tokens are ruled out."""
_RULED_OUT = -1e4
_ENGLISH_ONLY_TOKENS = 51864


def convert(published: Path, target: Path) -> None:
    """Write the files of `layout` into the folder `target`."""
    try:
        config = json.loads((published / CONFIG).read_bytes())
        if (kind := config.get("model_type")) != "whisper":
            raise SpidgetError(f"{published / CONFIG}: this is a {kind} model, and no Whisper")
        order, pieces, special = _vocabulary(json.loads((published / TOKENIZER).read_bytes()))
        shape = _shape_of(config, special)
        weights = dict(_weights(published / WEIGHTS, order, pieces))
        audio = {name: weights.pop(name) for name in [*filter(_READS_AUDIO.fullmatch, weights)]}
        audio_model = audio_graph(write_weights(target / layout.AUDIO_WEIGHTS, audio), shape)
        token_model = token_graph(write_weights(target / layout.TOKEN_WEIGHTS, weights), shape)
    except (ValueError, LookupError, TypeError, AttributeError, SafetensorError) as error:
        raise SpidgetError(f"{published}: not a usable Whisper model ({error!r})") from error
    write_graph(target / layout.AUDIO_GRAPH, audio_model)
    write_graph(target / layout.TOKEN_GRAPH, token_model)
    write_pieces(target / layout.TOKENIZER, pieces)
    (target / layout.SHAPE).write_text(json.dumps(shape._asdict()))


def _shape_of(config: dict[str, Any], special: dict[str, int]) -> Shape:
    return Shape(
        bands=config["num_mel_bins"],
        width=config["d_model"],
        heads=config["decoder_attention_heads"],
        encoder_layers=config["encoder_layers"],
        decoder_layers=config["decoder_layers"],
        positions=config["max_target_positions"],
        is_multilingual=config["vocab_size"] > _ENGLISH_ONLY_TOKENS,
        special_tokens=special,
    )


def _vocabulary(tokenizer: dict[str, Any]) -> tuple[list[int], list[str], dict[str, int]]:
    """Return the published tokens in our order, their texts, and our numbers for special ones.

    Our searches expect END before all text. Tokens for times are left out.
    """
    added = {token["content"].strip("<|>"): token["id"] for token in tokenizer["added_tokens"]}
    end, byte_of = added.pop("endoftext"), _bytes_by_sign()
    texts = {
        number: bytes(map(byte_of.__getitem__, signs)).decode("utf-8", "replace")
        for signs, number in tokenizer["model"]["vocab"].items()
        if number < end
    }
    steering = {name: number for name, number in added.items() if name.isalpha()}
    order = [*[end] * (END + 1), *sorted(texts), *steering.values()]
    pieces = [texts.get(number, "") for number in order]
    pieces = ["" if "\ufffd" in piece else piece for piece in pieces]
    return order, pieces, {name: order.index(number) for name, number in steering.items()}


def _bytes_by_sign() -> dict[str, int]:
    """A tokenizer's file writes each byte as a visible sign. Most stand for themselves."""
    visible = [byte for byte in range(256) if chr(byte).isprintable() and byte != ord(" ")]
    others = (byte for byte in range(256) if byte not in visible)
    return {chr(byte): byte for byte in visible} | {chr(at): b for at, b in enumerate(others, 256)}


def _weights(path: Path, order: list[int], pieces: list[str]) -> Iterator[tuple[str, np.ndarray]]:
    with safe_open(path, "numpy") as file:
        for key in file.keys():  # noqa: SIM118  It is no dict.
            name, values = key.removeprefix("model."), file.get_tensor(key).astype(np.float32)
            if name == f"{_EMBEDDINGS}.weight":
                yield from _in_bytes(_EMBEDDINGS, values[order])
            elif name.endswith(("_proj.weight", "fc1.weight", "fc2.weight")):
                yield from _in_bytes(name.removesuffix(".weight"), values)
            elif name != "proj_out.weight":  # It repeats the embeddings.
                yield name, values
    allowed = [piece and not _NO_WORDS.fullmatch(piece) for piece in pieces]
    allowed[END] = True
    yield f"{_EMBEDDINGS}.bias", np.array([0 if one else _RULED_OUT for one in allowed], np.float32)


def _in_bytes(name: str, matrix: np.ndarray) -> Iterator[tuple[str, np.ndarray]]:
    """Each output has a scale of its own."""
    scales = np.maximum(np.abs(matrix).max(axis=1), 1e-9) / np.float32(127)
    yield f"{name}.quantized", np.ascontiguousarray(np.rint(matrix.T / scales), np.int8)
    yield f"{name}.scale", scales
    yield f"{name}.zero_point", np.array(0, np.int8)
