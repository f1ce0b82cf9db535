"""Follows a home through the WebSocket API of Home Assistant, and words intents for it."""
