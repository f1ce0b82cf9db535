"""Codes of a fixed shape. In a pattern, A is a letter, 9 a digit, and X either."""

SIGN_KINDS = "A9X"
CODE_PATTERN = r"^[A9X]+([-/. ][A9X]+)*$"
"""The signs between the groups are not said. They are written into the value."""
_SAID_ALIKE = {("9", "O"): "0", ("A", "0"): "O"}


def kinds_in(pattern: str) -> str:
    """Return a pattern without the signs between its groups."""
    return "".join(kind for kind in pattern if kind in SIGN_KINDS)


def as_code(signs: str, pattern: str) -> str | None:
    """Return letters and digits as the pattern writes them, or None if they do not fit it."""
    kinds = kinds_in(pattern)
    if len(signs) != len(kinds):
        return None
    meant = [_SAID_ALIKE.get(pair, pair[1]) for pair in zip(kinds, signs, strict=True)]
    fits = (k == "X" or sign.isdigit() == (k == "9") for k, sign in zip(kinds, meant, strict=True))
    if not all(fits):
        return None
    return "".join(meant.pop(0) if kind in SIGN_KINDS else kind for kind in pattern)
