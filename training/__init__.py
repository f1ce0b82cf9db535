"""Seeded recipes for the files in recognizer/data. See docs/training.md."""

import recognizer  # noqa: F401  It switches telemetry off, before a script imports onnxruntime.
