"""Opens ONNX models the one way that all our networks are run."""

from pathlib import Path
from typing import Any

from recognizer.errors import SpidgetError


def open_network(path: Path) -> Any:
    """One thread a call: the networks are small, and callers run utterances side by side."""
    import onnxruntime

    options = onnxruntime.SessionOptions()
    options.intra_op_num_threads = options.inter_op_num_threads = 1
    options.log_severity_level = 3
    try:
        return onnxruntime.InferenceSession(str(path), options, ["CPUExecutionProvider"])
    except Exception as error:  # onnxruntime's errors share no narrower base class.
        raise SpidgetError(f"{path}: not a usable ONNX model ({error})") from error
