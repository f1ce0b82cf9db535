"""Audio in, n-best out. Knows nothing of talks."""
