"""Samples, noise, voice activity and echo."""
