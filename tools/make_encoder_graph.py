"""Writes the quick graph of the tiny-en encoder: python -m tools.make_encoder_graph

The published graph has its convolutions in floats, and hundreds of small steps around attention.
Here the largest convolution is a product of bytes, and attention is one step.
"""

from typing import Any

import numpy as np
import onnx
from onnx import TensorProto

from recognizer.networks.encoder import (
    CONVOLUTION,
    MAX_QUICK_FRAMES,
    QUICK_GRAPH,
    WEIGHTS_FILE,
    default_folder,
)
from recognizer.networks.tree_decoder import LAYERS
from tools.graph_building import HEADS, Graph, Published, projections_in, write_graph


def _convolved(graph: Graph, published: Published, rows: str) -> str:
    """The input `windows` lists the rows that each step of the second convolution reads."""
    kernel = published.floats("conv2.weight_add_tensor")
    second = kernel.transpose(2, 1, 0).reshape(-1, len(kernel))
    scale = np.abs(second).max(axis=0) / 127
    weights = graph.in_file(CONVOLUTION, (np.round(second / scale) + 128).astype(np.uint8))
    shape = graph.constant("end to end", np.array([1, -1, len(second)]))
    windows, peak = graph.quantised(
        graph.add("Reshape", graph.add("Gather", rows, "windows", axis=1), shape)
    )
    scales = "step", graph.constant("conv2 scale", scale)
    zeros = "zero", graph.constant("conv2_zero_point", np.uint8(128))
    product = graph.add(
        "Mul", graph.add("MatMulIntegerToFloat", windows, weights, *scales, *zeros), peak
    )
    rows = graph.add("BiasGelu", product, graph.stored("conv2.bias"))
    # In bytes, the third would be off by a tenth, since its input has a few very large values.
    third = graph.stored("conv3.weight_add_tensor"), graph.stored("conv3.bias")
    bands = graph.add("Conv", graph.add("Transpose", rows, perm=[0, 2, 1]), *third, strides=[2])
    return graph.add("Gelu", graph.add("Transpose", bands, perm=[0, 2, 1]))


def _front(graph: Graph, published: Published) -> str:
    bands = graph.add("Conv", "samples", graph.stored("conv1.weight_add_tensor"), strides=[64])
    rows = graph.add("Transpose", graph.add("Tanh", bands), perm=[0, 2, 1])
    centred = graph.add("Sub", rows, graph.add("ReduceMean", rows))
    variance = graph.add("ReduceMean", graph.add("Mul", centred, centred))
    spread = graph.add(
        "Sqrt", graph.add("Add", variance, graph.constant("least", np.float32(1e-5)))
    )
    gain, shift = (published.floats(name).ravel() for name in ("onnx::Mul_2080", "onnx::Add_2081"))
    scaled = graph.add("Mul", centred, graph.add("Div", graph.constant("gain", gain), spread))
    rows = graph.add("Add", scaled, graph.constant("shift", shift))
    return _convolved(graph, published, rows)


def _layer(graph: Graph, projections: dict[str, str], hidden: str, layer: str) -> str:
    def weights(projection: str) -> list[str]:
        name = projections[f"{layer}/{projection}"]
        return [graph.stored(f"{name}_{part}") for part in ("quantized", "scale", "zero_point")]

    def normalised(norm: str) -> str:
        return graph.add("LayerNormalization", hidden, graph.stored(f"{layer}.{norm}.weight"))

    names = [f"{layer} {part}" for part in ("rows", "scale", "zero")]
    rows = graph.add_with_outputs("DynamicQuantizeLinear", (normalised("input_layernorm"),), names)

    def projected(part: str) -> str:
        pairs = zip(rows, weights(f"self_attn/{part}_proj"), strict=True)
        return graph.add("MatMulIntegerToFloat", *(name for pair in pairs for name in pair))

    query, key = graph.rotated(projected("q")), graph.rotated(projected("k"))
    mixed = graph.add("MultiHeadAttention", query, key, projected("v"), num_heads=HEADS)
    attended = graph.add("DynamicQuantizeMatMul", mixed, *weights("self_attn/o_proj"))
    hidden = graph.add("Add", hidden, attended)
    wide = graph.add(
        "DynamicQuantizeMatMul", normalised("post_attention_layernorm"), *weights("mlp/fc1")
    )
    wide = graph.add("BiasGelu", wide, graph.stored(f"{layer}.mlp.fc1.bias"))
    bias = graph.stored(f"{layer}.mlp.fc2.bias")
    return graph.add(
        "Add", hidden, graph.add("DynamicQuantizeMatMul", wide, *weights("mlp/fc2"), bias)
    )


def encoder_graph(published: Published) -> onnx.ModelProto:
    graph, projections = Graph(published), projections_in(published.graph)
    graph.add_positions(MAX_QUICK_FRAMES)
    graph.constant("positions", np.array([0]))  # That of the first frame.
    hidden = _front(graph, published)
    for layer in range(LAYERS):
        hidden = _layer(graph, projections, hidden, f"layers.{layer}")
    graph.add("LayerNormalization", hidden, graph.stored("layer_norm.weight"), name="features")
    inputs: dict[str, tuple[int, list[Any]]] = {
        "samples": (TensorProto.FLOAT, [1, 1, None]),
        "windows": (TensorProto.INT64, [None, None]),
    }
    return graph.model("encoder", inputs, ["features"])


if __name__ == "__main__":
    write_graph(QUICK_GRAPH, encoder_graph(Published(default_folder() / WEIGHTS_FILE)))
