"""Whisper, the larger transcriber: fetched, converted once, and run on onnxruntime."""
