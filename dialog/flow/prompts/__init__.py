"""Puts commands and values into words."""
