"""From an intent and its slots to the next talk and prompt."""
