"""Writes the graphs of the tree decoder: python -m tools.make_decoder_graphs

The weights are those of the published tiny-en decoder, unchanged.
"""

import shutil
from typing import Any

import numpy as np
import onnx
from onnx import TensorProto

from recognizer.networks.decoder import TOKENIZER
from recognizer.networks.graph_building import write_graph, write_weights
from recognizer.networks.tree_decoder import AUDIO_GRAPH, LAYERS, TOKEN_GRAPH, WEIGHTS, WIDTH
from tools.moonshine_graph import HEADS, MoonshineGraph
from tools.published import decoder_weights, published_folder

_POSITIONS = 400


class _Decoder(MoonshineGraph):
    def biased(self, quantised: tuple[str, str], matrix: str) -> str:
        return self.add("Add", self.projected(quantised, matrix), self.stored(f"{matrix}.bias"))

    def normalised(self, rows: str, norm: str) -> tuple[str, str]:
        return self.quantised(self.add("LayerNormalization", rows, self.stored(f"{norm}.weight")))


def _names(owner: str) -> list[str]:
    return [f"{owner}_{part}{layer}" for layer in range(LAYERS) for part in "kv"]


def audio_graph(stored: dict[str, TensorProto]) -> onnx.ModelProto:
    """The encoder's features in; each layer's keys and values out."""
    graph = _Decoder(stored)
    features = graph.quantised("features")
    by_head = graph.constant("by_head", np.array([1, -1, HEADS, WIDTH // HEADS]))
    for layer in range(LAYERS):
        for part in "kv":
            rows = graph.projected(features, f"layers.{layer}.encoder_attn.{part}_proj")
            heads = graph.add("Reshape", rows, by_head)
            graph.add("Transpose", heads, perm=[0, 2, 1, 3], name=f"audio_{part}{layer}")
    return graph.model(
        "decoder", {"features": (TensorProto.FLOAT, [1, "frames", WIDTH])}, _names("audio")
    )


def _layer(graph: _Decoder, hidden: str, layer: int) -> str:
    def attended(attention: str, *inputs: str) -> str:
        mixed = graph.quantised(graph.add("MultiHeadAttention", *inputs, num_heads=HEADS))
        return graph.add("Add", hidden, graph.projected(mixed, f"{attention}.o_proj"))

    own, audio, mlp = (f"layers.{layer}.{part}" for part in ("self_attn", "encoder_attn", "mlp"))
    rows = graph.normalised(hidden, f"layers.{layer}.input_layernorm")
    query = graph.rotated(graph.projected(rows, f"{own}.q_proj"))
    graph.rotated(graph.projected(rows, f"{own}.k_proj"), f"new_k{layer}")
    graph.projected(rows, f"{own}.v_proj", f"new_v{layer}")
    keys, values = (
        graph.add("Concat", f"past_{p}{layer}", f"new_{p}{layer}", axis=1) for p in "kv"
    )
    hidden = attended(own, query, keys, values, "", "", "mask")

    rows = graph.normalised(hidden, f"layers.{layer}.post_attention_layernorm")
    query = graph.projected(rows, f"{audio}.q_proj")
    hidden = attended(audio, query, f"audio_k{layer}", f"audio_v{layer}")

    wide = graph.biased(graph.normalised(hidden, f"layers.{layer}.final_layernorm"), f"{mlp}.fc1")
    value, gate = (
        graph.add("Slice", wide, *ends, "last") for ends in (("0", "half"), ("half", "whole"))
    )
    gated = graph.add("Mul", value, graph.add("QuickGelu", gate, alpha=1.0))
    return graph.add("Add", hidden, graph.biased(graph.quantised(gated), f"{mlp}.fc2"))


def token_graph(stored: dict[str, TensorProto]) -> onnx.ModelProto:
    """Tokens of a tree in, with a mask of what each may see; the next tokens' scores out."""
    graph = _Decoder(stored)
    graph.add_positions(_POSITIONS)
    for name, index in {"0": 0, "half": 4 * WIDTH, "whole": 8 * WIDTH, "last": -1}.items():
        graph.constant(name, [index])
    table, scale, zero = graph.matrix("proj_out")  # Its columns are the embeddings too.
    columns = graph.add("Gather", table, "tokens", axis=1)
    rows = graph.add("Transpose", columns, perm=[1, 2, 0])
    hidden = graph.add("DequantizeLinear", rows, scale, zero)
    for layer in range(LAYERS):
        hidden = _layer(graph, hidden, layer)
    graph.add(
        "LogSoftmax", graph.projected(graph.normalised(hidden, "norm"), "proj_out"), name="scores"
    )
    inputs: dict[str, tuple[int, list[Any]]] = {
        **dict.fromkeys(("tokens", "positions"), (TensorProto.INT64, [1, "new"])),
        "mask": (TensorProto.FLOAT, [1, 1, "new", "all"]),
        **dict.fromkeys(_names("past"), (TensorProto.FLOAT, [1, "past", WIDTH])),
        **dict.fromkeys(_names("audio"), (TensorProto.FLOAT, [1, HEADS, "frames", WIDTH // HEADS])),
    }
    return graph.model("decoder", inputs, ["scores", *_names("new")])


def main() -> None:
    signed = {
        name: np.asarray(values ^ 128).view(np.int8) if values.dtype == np.uint8 else values
        for name, values in decoder_weights().items()
    }
    stored = write_weights(WEIGHTS, signed)
    write_graph(AUDIO_GRAPH, audio_graph(stored))
    write_graph(TOKEN_GRAPH, token_graph(stored))
    shutil.copyfile(published_folder() / TOKENIZER.name, TOKENIZER)


if __name__ == "__main__":
    main()
