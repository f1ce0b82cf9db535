"""The fitted weights and thresholds of the recognizer."""
