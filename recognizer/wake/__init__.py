"""Listens for a wake word that is given as text."""
