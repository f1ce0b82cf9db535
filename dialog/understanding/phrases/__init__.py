"""Reads words as a sentence of the phrases, by the nearest path through them and by DTW."""
