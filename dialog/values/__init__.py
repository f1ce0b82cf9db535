"""Typed values, and the word patterns in which a language describes how they are said."""
