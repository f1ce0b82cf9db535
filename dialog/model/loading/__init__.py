"""Reads a talk model's files, checks them and compiles them."""
