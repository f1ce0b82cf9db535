"""Compiles phrases to word graphs, and draws sentences from those."""
