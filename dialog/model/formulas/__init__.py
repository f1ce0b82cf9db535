"""The formulas and conditions in a talk model: their syntax and their values."""
