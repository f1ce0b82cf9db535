"""Turns Home Assistant sentence files into a talk model."""
