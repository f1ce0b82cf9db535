"""Opens ONNX models the one way that all our networks are run."""

from pathlib import Path
from typing import Any

import numpy as np

from recognizer.errors import SpidgetError


def open_network(path: Path, weights: Path | None = None) -> Any:
    """One thread a call: the networks are small, and callers run utterances side by side.

    `weights` is the file that the graph's external tensors lie in.
    """
    import onnxruntime

    options = onnxruntime.SessionOptions()
    options.intra_op_num_threads = options.inter_op_num_threads = 1
    options.log_severity_level = 3
    options.enable_mem_pattern = False  # Shapes change with every call.
    try:
        if weights:
            data = np.memmap(weights, np.uint8, "r")
            options.add_external_initializers_from_files_in_memory(
                [weights.name], [data], [len(data)]
            )
            options.graph_optimization_level = onnxruntime.GraphOptimizationLevel.ORT_DISABLE_ALL
        return onnxruntime.InferenceSession(str(path), options, ["CPUExecutionProvider"])
    except Exception as error:  # onnxruntime's errors share no narrower base class.
        raise SpidgetError(f"{path}: not a usable ONNX model ({error})") from error
