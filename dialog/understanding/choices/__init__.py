"""Reads a reply to an offer: a pick, a wish that narrows it, or a question about it."""
