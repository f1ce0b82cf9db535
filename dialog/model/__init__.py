"""The talk model: its shape, its loading, and the datapool."""
