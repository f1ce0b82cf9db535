"""Whisper as two ONNX graphs: one for audio of any length, and one for a tree of tokens."""

from typing import Any

import numpy as np
import onnx
from onnx import TensorProto

from recognizer.networks.graph_building import Graph
from recognizer.whisper.layout import Shape, store_names

Quantised = tuple[str, str]


class _WhisperGraph(Graph):
    def __init__(self, stored: dict[str, TensorProto], shape: Shape) -> None:
        super().__init__(stored)
        self.shape = shape

    def linear(self, rows: Quantised, matrix: str, name: str = "") -> str:
        if f"{matrix}.bias" not in self._stored:
            return self.projected(rows, matrix, name)
        bias = self.stored(f"{matrix}.bias")
        return self.add("Add", self.projected(rows, matrix), bias, name=name)

    def normalised(self, rows: str, norm: str) -> Quantised:
        scale, bias = self.stored(f"{norm}.weight"), self.stored(f"{norm}.bias")
        return self.quantised(self.add("LayerNormalization", rows, scale, bias))

    def with_attention(self, hidden: str, attention: str, *inputs: str) -> str:
        mixed = self.add("MultiHeadAttention", *inputs, num_heads=self.shape.heads)
        return self.add("Add", hidden, self.linear(self.quantised(mixed), f"{attention}.out_proj"))

    def with_feed_forward(self, hidden: str, layer: str) -> str:
        wide = self.linear(self.normalised(hidden, f"{layer}.final_layer_norm"), f"{layer}.fc1")
        narrow = self.linear(self.quantised(self.add("Gelu", wide)), f"{layer}.fc2")
        return self.add("Add", hidden, narrow)


def audio_graph(stored: dict[str, TensorProto], shape: Shape) -> onnx.ModelProto:
    """A spectrogram in; the keys and values that each decoder layer attends to out."""
    graph, hidden = _WhisperGraph(stored, shape), "spectrogram"
    for name, stride in (("encoder.conv1", 1), ("encoder.conv2", 2)):
        weights = graph.stored(f"{name}.weight"), graph.stored(f"{name}.bias")
        hidden = graph.add(
            "Gelu", graph.add("Conv", hidden, *weights, pads=[1, 1], strides=[stride])
        )
    places = graph.add("Gather", graph.stored("encoder.embed_positions.weight"), "positions")
    hidden = graph.add("Add", graph.add("Transpose", hidden, perm=[0, 2, 1]), places)
    for layer in (f"encoder.layers.{number}" for number in range(shape.encoder_layers)):
        rows = graph.normalised(hidden, f"{layer}.self_attn_layer_norm")
        parts = (graph.linear(rows, f"{layer}.self_attn.{part}_proj") for part in "qkv")
        hidden = graph.with_attention(hidden, f"{layer}.self_attn", *parts)
        hidden = graph.with_feed_forward(hidden, layer)
    features = graph.normalised(hidden, "encoder.layer_norm")
    by_head = graph.constant("by_head", np.array([1, -1, shape.heads, shape.width // shape.heads]))
    for number in range(shape.decoder_layers):
        for part in "kv":
            whole = graph.linear(features, f"decoder.layers.{number}.encoder_attn.{part}_proj")
            heads = graph.add("Reshape", whole, by_head)
            graph.add("Transpose", heads, perm=[0, 2, 1, 3], name=f"audio_{part}{number}")
    inputs: dict[str, tuple[int, list[Any]]] = {
        "spectrogram": (TensorProto.FLOAT, [1, shape.bands, "steps"]),
        "positions": (TensorProto.INT64, [1, "frames"]),
    }
    return graph.model("whisper", inputs, store_names("audio", shape))


def _decoder_layer(graph: _WhisperGraph, hidden: str, number: int) -> str:
    layer = f"decoder.layers.{number}"
    own, audio = f"{layer}.self_attn", f"{layer}.encoder_attn"
    rows = graph.normalised(hidden, f"{own}_layer_norm")
    keys, values = (
        graph.add(
            "Concat",
            f"past_{part}{number}",
            graph.linear(rows, f"{own}.{part}_proj", f"new_{part}{number}"),
            axis=1,
        )
        for part in "kv"
    )
    query = graph.linear(rows, f"{own}.q_proj")
    hidden = graph.with_attention(hidden, own, query, keys, values, "", "", "mask")
    query = graph.linear(graph.normalised(hidden, f"{audio}_layer_norm"), f"{audio}.q_proj")
    keys, values = f"audio_k{number}", f"audio_v{number}"
    hidden = graph.with_attention(hidden, audio, query, keys, values, "", "", "frame_weights")
    return graph.with_feed_forward(hidden, layer)


def token_graph(stored: dict[str, TensorProto], shape: Shape) -> onnx.ModelProto:
    """Tokens in, with a mask of what each may see; the scores after the `wanted` ones out."""
    graph = _WhisperGraph(stored, shape)
    table, scales, _ = graph.matrix("decoder.embed_tokens")  # Its columns are the embeddings.
    columns = graph.add("Cast", graph.add("Gather", table, "tokens", axis=1), to=TensorProto.FLOAT)
    zero = graph.add("Cast", "decoder.embed_tokens.zero_point", to=TensorProto.FLOAT)
    scaled = graph.add(
        "Mul", graph.add("Sub", columns, zero), graph.add("Gather", scales, "tokens")
    )
    places = graph.add("Gather", graph.stored("decoder.embed_positions.weight"), "positions")
    hidden = graph.add("Add", graph.add("Transpose", scaled, perm=[1, 2, 0]), places)
    for number in range(shape.decoder_layers):
        hidden = _decoder_layer(graph, hidden, number)
    rows = graph.normalised(graph.add("Gather", hidden, "wanted", axis=1), "decoder.layer_norm")
    graph.add("LogSoftmax", graph.linear(rows, "decoder.embed_tokens"), name="scores")
    by_head = [1, shape.heads, "frames", shape.width // shape.heads]
    inputs: dict[str, tuple[int, list[Any]]] = {
        **dict.fromkeys(("tokens", "positions"), (TensorProto.INT64, [1, "new"])),
        "frame_weights": (TensorProto.FLOAT, [1, 1, "new", "frames"]),
        "wanted": (TensorProto.INT64, ["wanted"]),
        "mask": (TensorProto.FLOAT, [1, 1, "new", "all"]),
        **dict.fromkeys(store_names("past", shape), (TensorProto.FLOAT, [1, "past", shape.width])),
        **dict.fromkeys(store_names("audio", shape), (TensorProto.FLOAT, by_head)),
    }
    return graph.model("whisper", inputs, ["scores", *store_names("new", shape)])
