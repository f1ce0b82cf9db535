"""Reads text, tables, YAML and address books."""
