"""Scripts that make files in this repository."""

import recognizer  # noqa: F401  It switches telemetry off, before a script imports onnxruntime.
