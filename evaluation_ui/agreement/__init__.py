"""Tells whether two texts, or two sets of slots, mean the same."""
