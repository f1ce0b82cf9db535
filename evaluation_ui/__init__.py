"""Scores recordings against their references, and reports the error rates."""
