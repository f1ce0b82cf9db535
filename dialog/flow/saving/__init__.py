"""Writes a conversation as JSON, and reads it back, also from earlier versions."""
