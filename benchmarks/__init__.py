"""Measurements. docs/benchmarks.md gives their methods and current figures."""

import recognizer  # noqa: F401  It switches telemetry off, before a script imports onnxruntime.
