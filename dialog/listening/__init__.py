"""Chooses the engine, tells it the grammar, and hands its n-best to the matchers."""
