"""Reads an utterance as acts, each with its doubts. What to do about them is left to the policy."""
