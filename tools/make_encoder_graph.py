"""Writes the encoder's graph and weights: python -m tools.make_encoder_graph WORK/encoder.npz

The published graph has its convolutions in floats, and hundreds of small steps around attention.
Here the largest convolution is a product of bytes, and attention is one step.
"""

import sys
from typing import Any

import numpy as np
import onnx
from onnx import TensorProto

from recognizer.networks.encoder import GRAPH, MAX_FRAMES, WEIGHTS
from recognizer.networks.graph_building import write_graph, write_weights
from recognizer.networks.tree_decoder import LAYERS, WIDTH
from tools.moonshine_graph import HEADS, MoonshineGraph
from tools.published import Weights


def in_bytes(floats: Weights) -> Weights:
    """Each output has its own scale.

    The first convolution is small. In bytes the third would be off by a tenth, since its input
    has a few very large values.
    """
    weights = {}
    for name, values in floats.items():
        if values.ndim == 1 or name.startswith(("conv1", "conv3")):
            weights[name] = values
            continue
        matrix, stem = values.T.reshape(-1, len(values)), name.removesuffix(".weight")
        scale = weights[f"{stem}.scale"] = np.abs(matrix).max(axis=0) / np.float32(127)
        weights[f"{stem}.quantized"] = np.round(matrix / scale).astype(np.int8)
        weights[f"{stem}.zero_point"] = np.zeros((), np.int8)
    return weights


def _convolved(graph: MoonshineGraph, rows: str) -> str:
    """The input `windows` lists the rows that each step of the second convolution reads."""
    shape = graph.constant("end to end", np.array([1, -1, 7 * WIDTH]))
    windows = graph.add("Reshape", graph.add("Gather", rows, "windows", axis=1), shape)
    product = graph.projected(graph.quantised(windows), "conv2")
    rows = graph.add("BiasGelu", product, graph.stored("conv2.bias"))
    third = graph.stored("conv3.weight"), graph.stored("conv3.bias")
    bands = graph.add("Conv", graph.add("Transpose", rows, perm=[0, 2, 1]), *third, strides=[2])
    return graph.add("Gelu", graph.add("Transpose", bands, perm=[0, 2, 1]))


def _front(graph: MoonshineGraph) -> str:
    bands = graph.add("Conv", "samples", graph.stored("conv1.weight"), strides=[64])
    rows = graph.add("Transpose", graph.add("Tanh", bands), perm=[0, 2, 1])
    centred = graph.add("Sub", rows, graph.add("ReduceMean", rows))
    variance = graph.add("ReduceMean", graph.add("Mul", centred, centred))
    spread = graph.add(
        "Sqrt", graph.add("Add", variance, graph.constant("least", np.float32(1e-5)))
    )
    scaled = graph.add("Mul", centred, graph.add("Div", graph.stored("groupnorm.weight"), spread))
    return _convolved(graph, graph.add("Add", scaled, graph.stored("groupnorm.bias")))


def _layer(graph: MoonshineGraph, hidden: str, layer: str) -> str:
    def weights(projection: str) -> list[str]:
        return graph.matrix(f"{layer}.{projection}")

    def normalised(norm: str) -> str:
        return graph.add("LayerNormalization", hidden, graph.stored(f"{layer}.{norm}.weight"))

    names = [f"{layer} {part}" for part in ("rows", "scale", "zero")]
    rows = graph.add_with_outputs("DynamicQuantizeLinear", (normalised("input_layernorm"),), names)

    def projected(part: str) -> str:
        pairs = zip(rows, weights(f"self_attn.{part}_proj"), strict=True)
        return graph.add("MatMulIntegerToFloat", *(name for pair in pairs for name in pair))

    query, key = graph.rotated(projected("q")), graph.rotated(projected("k"))
    mixed = graph.add("MultiHeadAttention", query, key, projected("v"), num_heads=HEADS)
    attended = graph.add("DynamicQuantizeMatMul", mixed, *weights("self_attn.o_proj"))
    hidden = graph.add("Add", hidden, attended)
    wide = graph.add(
        "DynamicQuantizeMatMul", normalised("post_attention_layernorm"), *weights("mlp.fc1")
    )
    wide = graph.add("BiasGelu", wide, graph.stored(f"{layer}.mlp.fc1.bias"))
    bias = graph.stored(f"{layer}.mlp.fc2.bias")
    return graph.add(
        "Add", hidden, graph.add("DynamicQuantizeMatMul", wide, *weights("mlp.fc2"), bias)
    )


def encoder_graph(stored: dict[str, TensorProto]) -> onnx.ModelProto:
    graph = MoonshineGraph(stored)
    graph.add_positions(MAX_FRAMES)
    graph.constant("positions", np.array([0]))  # That of the first frame.
    hidden = _front(graph)
    for layer in range(LAYERS):
        hidden = _layer(graph, hidden, f"layers.{layer}")
    graph.add("LayerNormalization", hidden, graph.stored("layer_norm.weight"), name="features")
    inputs: dict[str, tuple[int, list[Any]]] = {
        "samples": (TensorProto.FLOAT, [1, 1, None]),
        "windows": (TensorProto.INT64, [None, None]),
    }
    return graph.model("encoder", inputs, ["features"])


if __name__ == "__main__":
    write_graph(GRAPH, encoder_graph(write_weights(WEIGHTS, in_bytes(np.load(sys.argv[1])))))
