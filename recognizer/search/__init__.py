"""Grammars as graphs, and the searches that walk them."""
