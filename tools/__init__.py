"""Scripts that make files in this repository."""
