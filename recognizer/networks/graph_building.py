"""Builds ONNX graphs whose weights lie in one file beside them."""

from pathlib import Path
from typing import Any

import numpy as np
import onnx
from onnx import TensorProto, helper, numpy_helper

from recognizer.support.runtime import UNSIGNED

_ONNXRUNTIME_OPERATORS = (
    "BiasGelu", "DynamicQuantizeMatMul", "Gelu", "MatMulIntegerToFloat", "MultiHeadAttention",
    "QuickGelu", "RotaryEmbedding",
)  # fmt: skip


def write_weights(path: Path, weights: dict[str, np.ndarray]) -> dict[str, TensorProto]:
    """Return tensors that point into the file. Single numbers stay in the graph."""
    tensors = {}
    with path.open("wb") as file:
        for name, values in sorted(weights.items()):
            tensor = tensors[name] = numpy_helper.from_array(values, name)
            if values.ndim:
                place = {"location": path.name, "offset": file.tell(), "length": values.nbytes}
                file.write(values.tobytes() + bytes(-values.nbytes % 64))
                tensor.ClearField("raw_data")
                tensor.data_location = TensorProto.EXTERNAL
                for key, value in place.items():
                    tensor.external_data.add(key=key, value=str(value))
    return tensors


def write_graph(path: Path, model: onnx.ModelProto) -> None:
    """Also write its twin, which reads the weights and their zero points as unsigned bytes."""
    path.write_bytes(model.SerializeToString())
    for tensor in model.graph.initializer:
        if tensor.data_type == TensorProto.INT8:
            tensor.data_type = TensorProto.UINT8
            if tensor.external_data:
                tensor.external_data[0].value += UNSIGNED
            else:
                tensor.raw_data = bytes(byte ^ 128 for byte in tensor.raw_data)
    path.with_suffix(f"{UNSIGNED}.onnx").write_bytes(model.SerializeToString())


class Graph:
    """A graph under construction. Each method adds nodes, and returns the name of their result."""

    def __init__(self, stored: dict[str, TensorProto] | None = None) -> None:
        self._stored = stored or {}
        self._nodes: list[onnx.NodeProto] = []
        self._tensors: dict[str, TensorProto] = {}

    def add(self, operator: str, *inputs: str, name: str = "", **attributes: Any) -> str:
        name = name or f"value{len(self._nodes)}"
        return self.add_with_outputs(operator, inputs, [name], **attributes)[0]

    def add_with_outputs(
        self, operator: str, inputs: tuple[str, ...], names: list[str], **attributes: Any
    ) -> list[str]:
        domain = "com.microsoft" if operator in _ONNXRUNTIME_OPERATORS else ""
        self._nodes.append(helper.make_node(operator, inputs, names, domain=domain, **attributes))
        return names

    def constant(self, name: str, value: Any) -> str:
        self._tensors[name] = numpy_helper.from_array(np.asarray(value), name)
        return name

    def stored(self, name: str) -> str:
        self._tensors[name] = self._stored[name]
        return name

    def matrix(self, name: str) -> list[str]:
        """A projection's bytes, scale and zero point."""
        return [self.stored(f"{name}.{part}") for part in ("quantized", "scale", "zero_point")]

    def projected(self, quantised: tuple[str, str], matrix: str, name: str = "") -> str:
        values, scale, zero = self.matrix(matrix)
        product = self.add(
            "MatMulIntegerToFloat", quantised[0], values, "step", scale, "zero", zero
        )
        return self.add("Mul", product, quantised[1], name=name)

    def quantised(self, rows: str) -> tuple[str, str]:
        """Each row has its own scale, so no row can change the result of another."""
        peak = self.add("ReduceMax", self.add("Abs", rows), axes=[-1])
        step, zero = (
            self.constant("step", np.float32(1 / 127)),
            self.constant("zero", np.uint8(128)),
        )
        return self.add("QuantizeLinear", self.add("Div", rows, peak), step, zero), peak

    def model(
        self, name: str, inputs: dict[str, tuple[int, list[Any]]], outputs: list[str]
    ) -> onnx.ModelProto:
        graph = helper.make_graph(
            self._nodes,
            name,
            [helper.make_tensor_value_info(name, *kind) for name, kind in inputs.items()],
            [helper.make_tensor_value_info(name, TensorProto.FLOAT, None) for name in outputs],
            list(self._tensors.values()),
        )
        versions = [helper.make_opsetid("", 17), helper.make_opsetid("com.microsoft", 1)]
        return helper.make_model(graph, opset_imports=versions, ir_version=8)
