"""Writes the graphs of the tree decoder: python -m tools.make_decoder_graphs

They hold no weights, only the places of the weights in the published tiny-en decoder.
"""

import re
from collections.abc import Iterator
from typing import Any

import numpy as np
import onnx
import onnxruntime.tools.ort_format_model  # noqa: F401  It puts the next import on the path.
from onnx import TensorProto, helper, numpy_helper
from ort_flatbuffers_py.fbs.InferenceSession import InferenceSession

from recognizer.networks.encoder import default_folder
from recognizer.networks.tree_decoder import AUDIO_GRAPH, LAYERS, TOKEN_GRAPH, WEIGHTS_FILE, WIDTH

_HEADS = 8
_ROTATED = 32
"""How many of a head's values carry the position."""
_POSITIONS = 400
_ONNXRUNTIME_OPERATORS = (
    "MatMulIntegerToFloat",
    "MultiHeadAttention",
    "QuickGelu",
    "RotaryEmbedding",
)


def _items(table: Any, field: str) -> Iterator[Any]:
    return map(getattr(table, field), range(getattr(table, f"{field}Length")()))


class _Published:
    """The tensors of the published decoder, and the weight that each projection reads."""

    def __init__(self) -> None:
        data = (default_folder() / WEIGHTS_FILE).read_bytes()
        graph = InferenceSession.GetRootAsInferenceSession(data, 0).Model().Graph()
        origin = np.frombuffer(data, np.uint8).ctypes.data
        self.tensors: dict[str, TensorProto] = {}
        for stored in _items(graph, "Initializers"):
            name = stored.Name().decode()
            tensor = TensorProto(
                name=name, data_type=stored.DataType(), dims=_items(stored, "Dims")
            )
            tensor.data_location = TensorProto.EXTERNAL
            offset = stored.RawDataAsNumpy().ctypes.data - origin
            place = {"location": WEIGHTS_FILE, "offset": offset, "length": stored.RawDataLength()}
            for key, value in place.items():
                tensor.external_data.add(key=key, value=str(value))
            self.tensors[name] = tensor
        first_step = next(
            attribute.G()
            for node in _items(graph, "Nodes")
            for attribute in _items(node, "Attributes")
            if attribute.Name() == b"else_branch"
        )
        self.projections = {
            found[1]: node.Inputs(1).decode().removesuffix("_quantized")
            for node in _items(first_step, "Nodes")
            if (
                found := re.fullmatch(
                    r"(?:/model/decoder)?/(.*)/MatMul_quant", node.Name().decode()
                )
            )
        }


class _Graph:
    def __init__(self, published: _Published) -> None:
        self._published = published
        self._nodes: list[onnx.NodeProto] = []
        self._tensors: dict[str, TensorProto] = {}

    def add(self, operator: str, *inputs: str, name: str = "", **attributes: Any) -> str:
        name = name or f"value{len(self._nodes)}"
        domain = "com.microsoft" if operator in _ONNXRUNTIME_OPERATORS else ""
        self._nodes.append(helper.make_node(operator, inputs, [name], domain=domain, **attributes))
        return name

    def constant(self, name: str, value: Any) -> str:
        self._tensors[name] = numpy_helper.from_array(np.asarray(value), name)
        return name

    def stored(self, name: str) -> str:
        self._tensors[name] = self._published.tensors[name]
        return name

    def quantised(self, rows: str) -> tuple[str, str]:
        """Each row has its own scale, so no hypothesis can change the scores of another."""
        peak = self.add("ReduceMax", self.add("Abs", rows), axes=[-1])
        step, zero = (
            self.constant("step", np.float32(1 / 127)),
            self.constant("zero", np.uint8(128)),
        )
        return self.add("QuantizeLinear", self.add("Div", rows, peak), step, zero), peak

    def project(self, quantised: tuple[str, str], projection: str, name: str = "") -> str:
        weight = self._published.projections[projection]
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

    def model(
        self, inputs: dict[str, tuple[int, list[Any]]], outputs: list[str]
    ) -> onnx.ModelProto:
        graph = helper.make_graph(
            self._nodes,
            "decoder",
            [helper.make_tensor_value_info(name, *kind) for name, kind in inputs.items()],
            [helper.make_tensor_value_info(name, TensorProto.FLOAT, None) for name in outputs],
            list(self._tensors.values()),
        )
        versions = [helper.make_opsetid("", 17), helper.make_opsetid("com.microsoft", 1)]
        return helper.make_model(graph, opset_imports=versions, ir_version=8)


def _names(owner: str) -> list[str]:
    return [f"{owner}_{part}{layer}" for layer in range(LAYERS) for part in "kv"]


def audio_graph(published: _Published) -> onnx.ModelProto:
    """The encoder's features in; each layer's keys and values out."""
    graph = _Graph(published)
    features = graph.quantised("features")
    by_head = graph.constant("by_head", np.array([1, -1, _HEADS, WIDTH // _HEADS]))
    for layer in range(LAYERS):
        for part in "kv":
            rows = graph.project(features, f"layers.{layer}/encoder_attn/{part}_proj")
            heads = graph.add("Reshape", rows, by_head)
            graph.add("Transpose", heads, perm=[0, 2, 1, 3], name=f"audio_{part}{layer}")
    return graph.model({"features": (TensorProto.FLOAT, [1, "frames", WIDTH])}, _names("audio"))


def _layer(graph: _Graph, hidden: str, layer: int) -> str:
    def rotated(rows: str, name: str = "") -> str:
        options = {"interleaved": 1, "num_heads": _HEADS, "rotary_embedding_dim": _ROTATED}
        return graph.add("RotaryEmbedding", rows, "positions", "cos", "sin", name=name, **options)

    def attended(attention: str, *inputs: str) -> str:
        mixed = graph.quantised(graph.add("MultiHeadAttention", *inputs, num_heads=_HEADS))
        return graph.add("Add", hidden, graph.project(mixed, f"{attention}/o_proj"))

    own, audio, mlp = (f"layers.{layer}/{part}" for part in ("self_attn", "encoder_attn", "mlp"))
    rows = graph.normalised(hidden, f"layers.{layer}.input_layernorm")
    query = rotated(graph.project(rows, f"{own}/q_proj"))
    rotated(graph.project(rows, f"{own}/k_proj"), f"new_k{layer}")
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


def token_graph(published: _Published) -> onnx.ModelProto:
    """Tokens of a tree in, with a mask of what each may see; the next tokens' scores out."""
    graph = _Graph(published)
    angles = np.outer(np.arange(_POSITIONS), 10000 ** -(np.arange(0, _ROTATED, 2) / _ROTATED))
    graph.constant("cos", np.cos(angles).astype(np.float32))
    graph.constant("sin", np.sin(angles).astype(np.float32))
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
        **dict.fromkeys(
            _names("audio"), (TensorProto.FLOAT, [1, _HEADS, "frames", WIDTH // _HEADS])
        ),
    }
    return graph.model(inputs, ["scores", *_names("new")])


def main() -> None:
    published = _Published()
    AUDIO_GRAPH.write_bytes(audio_graph(published).SerializeToString())
    TOKEN_GRAPH.write_bytes(token_graph(published).SerializeToString())


if __name__ == "__main__":
    main()
