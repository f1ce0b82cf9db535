"""From an n-best list or typed text to an intent and its slots."""
