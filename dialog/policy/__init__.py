"""Turns acts and their doubts into act, ask or reject. No other folder does, or overrules it."""
