"""Seeded recipes for the files in recognizer/data. See docs/training.md."""
