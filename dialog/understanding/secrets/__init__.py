"""Keeps secrets out of all that can be said back, shown or stored."""
