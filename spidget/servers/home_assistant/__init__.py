"""Follows a home through the API of Home Assistant, and words and carries out intents for it."""
