"""Reads dates and times in the light of their limits, and of each other."""
