"""Writes the graphs of the tree decoder: python -m tools.make_decoder_graphs

They hold no weights, only the places of the weights in the published tiny-en decoder.
"""

from typing import Any

import numpy as np
import onnx
from onnx import TensorProto

from recognizer.networks.encoder import default_folder
from recognizer.networks.tree_decoder import AUDIO_GRAPH, LAYERS, TOKEN_GRAPH, WEIGHTS_FILE, WIDTH
from tools.graph_building import HEADS, Graph, Published, items_of, projections_in, write_graph

_POSITIONS = 400


class _Decoder(Graph):
    def __init__(self, published: Published) -> None:
        super().__init__(published)
        first_step = next(
            attribute.G()
            for node in items_of(published.graph, "Nodes")
            for attribute in items_of(node, "Attributes")
            if attribute.Name() == b"else_branch"
        )
        self._projections = projections_in(first_step, "/model/decoder")

    def project(self, quantised: tuple[str, str], projection: str, name: str = "") -> str:
        weight = self._projections[projection]
        matrix, scale, zero = (
            self.stored(f"{weight}_{p}") for p in ("quantized", "scale", "zero_point")
        )
        product = self.add(
            "MatMulIntegerToFloat", quantised[0], matrix, "step", scale, "zero", zero
        )
        if "mlp" not in projection:
            return self.add("Mul", product, quantised[1], name=name)
        bias = self.stored(f"model.decoder.{projection.replace('/', '.')}.bias_merged_0")
        return self.add("Add", self.add("Mul", product, quantised[1]), bias)

    def normalised(self, rows: str, norm: str) -> tuple[str, str]:
        weight = self.stored(f"model.decoder.{norm}.weight_merged_0")
        return self.quantised(self.add("LayerNormalization", rows, weight))


def _names(owner: str) -> list[str]:
    return [f"{owner}_{part}{layer}" for layer in range(LAYERS) for part in "kv"]


def audio_graph(published: Published) -> onnx.ModelProto:
    """The encoder's features in; each layer's keys and values out."""
    graph = _Decoder(published)
    features = graph.quantised("features")
    by_head = graph.constant("by_head", np.array([1, -1, HEADS, WIDTH // HEADS]))
    for layer in range(LAYERS):
        for part in "kv":
            rows = graph.project(features, f"layers.{layer}/encoder_attn/{part}_proj")
            heads = graph.add("Reshape", rows, by_head)
            graph.add("Transpose", heads, perm=[0, 2, 1, 3], name=f"audio_{part}{layer}")
    return graph.model(
        "decoder", {"features": (TensorProto.FLOAT, [1, "frames", WIDTH])}, _names("audio")
    )


def _layer(graph: _Decoder, hidden: str, layer: int) -> str:
    def attended(attention: str, *inputs: str) -> str:
        mixed = graph.quantised(graph.add("MultiHeadAttention", *inputs, num_heads=HEADS))
        return graph.add("Add", hidden, graph.project(mixed, f"{attention}/o_proj"))

    own, audio, mlp = (f"layers.{layer}/{part}" for part in ("self_attn", "encoder_attn", "mlp"))
    rows = graph.normalised(hidden, f"layers.{layer}.input_layernorm")
    query = graph.rotated(graph.project(rows, f"{own}/q_proj"))
    graph.rotated(graph.project(rows, f"{own}/k_proj"), f"new_k{layer}")
    graph.project(rows, f"{own}/v_proj", f"new_v{layer}")
    keys, values = (
        graph.add("Concat", f"past_{p}{layer}", f"new_{p}{layer}", axis=1) for p in "kv"
    )
    hidden = attended(own, query, keys, values, "", "", "mask")

    rows = graph.normalised(hidden, f"layers.{layer}.post_attention_layernorm")
    query = graph.project(rows, f"{audio}/q_proj")
    hidden = attended(audio, query, f"audio_k{layer}", f"audio_v{layer}")

    wide = graph.project(graph.normalised(hidden, f"layers.{layer}.final_layernorm"), f"{mlp}/fc1")
    value, gate = (
        graph.add("Slice", wide, *ends, "last") for ends in (("0", "half"), ("half", "whole"))
    )
    gated = graph.add("Mul", value, graph.add("QuickGelu", gate, alpha=1.0))
    return graph.add("Add", hidden, graph.project(graph.quantised(gated), f"{mlp}/fc2"))


def token_graph(published: Published) -> onnx.ModelProto:
    """Tokens of a tree in, with a mask of what each may see; the next tokens' scores out."""
    graph = _Decoder(published)
    graph.add_positions(_POSITIONS)
    for name, index in {"0": 0, "half": 4 * WIDTH, "whole": 8 * WIDTH, "last": -1}.items():
        graph.constant(name, [index])
    table, scale, zero = (
        graph.stored(f"model.decoder.embed_tokens.weight_merged_0_{part}")
        for part in ("quantized", "scale", "zero_point")
    )
    hidden = graph.add("DequantizeLinear", graph.add("Gather", table, "tokens"), scale, zero)
    for layer in range(LAYERS):
        hidden = _layer(graph, hidden, layer)
    graph.add(
        "LogSoftmax", graph.project(graph.normalised(hidden, "norm"), "proj_out"), name="scores"
    )
    inputs: dict[str, tuple[int, list[Any]]] = {
        **dict.fromkeys(("tokens", "positions"), (TensorProto.INT64, [1, "new"])),
        "mask": (TensorProto.FLOAT, [1, 1, "new", "all"]),
        **dict.fromkeys(_names("past"), (TensorProto.FLOAT, [1, "past", WIDTH])),
        **dict.fromkeys(_names("audio"), (TensorProto.FLOAT, [1, HEADS, "frames", WIDTH // HEADS])),
    }
    return graph.model("decoder", inputs, ["scores", *_names("new")])


def main() -> None:
    published = Published(default_folder() / WEIGHTS_FILE)
    write_graph(AUDIO_GRAPH, audio_graph(published))
    write_graph(TOKEN_GRAPH, token_graph(published))


if __name__ == "__main__":
    main()
