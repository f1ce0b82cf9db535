"""Opens ONNX models the one way that all our networks are run."""

import sys
from pathlib import Path
from typing import Any

import numpy as np

from recognizer.errors import SpidgetError

UNSIGNED = ".unsigned"
"""Marks the twin of a graph that takes its weights as unsigned bytes, and those weights."""


def multiplies_signed_bytes() -> bool:
    """With VNNI, products with signed weights are thrice as fast. Without it, they overflow."""
    core = sys.modules.get("numpy._core._multiarray_umath")
    core = core or sys.modules.get("numpy.core._multiarray_umath")
    return bool(getattr(core, "__cpu_features__", {}).get("AVX512VNNI"))


def open_network(path: Path, weights: Path | None = None, keeps_memory: bool = False) -> Any:
    """One thread a call: the networks are small, and callers run utterances side by side.

    `weights` is the file that the graph's external tensors lie in. A network that `keeps_memory`
    holds on to that of its largest call, which is much quicker where the tensors are large.
    """
    import onnxruntime

    options = onnxruntime.SessionOptions()
    options.intra_op_num_threads = options.inter_op_num_threads = 1
    options.log_severity_level = 3
    options.enable_mem_pattern = False  # Shapes change with every call.
    options.enable_cpu_mem_arena = keeps_memory
    try:
        if weights:
            files: dict[str, np.ndarray] = {weights.name: np.memmap(weights, np.uint8, "r")}
            if not multiplies_signed_bytes():
                path = path.with_suffix(f"{UNSIGNED}.onnx")
                files[weights.name + UNSIGNED] = _unsigned(weights)
            options.add_external_initializers_from_files_in_memory(
                [*files], [*files.values()], [*map(len, files.values())]
            )
            options.graph_optimization_level = onnxruntime.GraphOptimizationLevel.ORT_DISABLE_ALL
        return onnxruntime.InferenceSession(str(path), options, ["CPUExecutionProvider"])
    except Exception as error:  # onnxruntime's errors share no narrower base class.
        raise SpidgetError(f"{path}: not a usable ONNX model ({error})") from error


def _unsigned(path: Path) -> np.ndarray:
    """Each byte plus 128. Only the parts that are weights in bytes are read from this."""
    data = np.fromfile(path, np.uint8)
    data ^= 128
    return data
