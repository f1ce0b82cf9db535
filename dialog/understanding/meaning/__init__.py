"""Understands people's own words, with models fitted from a talk model's phrases and samples."""
