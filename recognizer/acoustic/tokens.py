"""The text decoder's tokens, and a prefix tree of their letters."""

from bisect import bisect_left, bisect_right
from functools import cached_property
from pathlib import Path

import numpy as np

from recognizer.errors import SpidgetError
from recognizer.language.normalise import letters_of

START, END = 1, 2
_PUNCTUATION = frozenset(" ,.?!-':/")


class TokenNode:
    """The tokens that begin with some letters: a range of all tokens in alphabetical order."""

    def __init__(self, letters: list[str], prefix: str, low: int, high: int) -> None:
        self._letters, self.prefix, self.low, self.high = letters, prefix, low, high
        self.exact_end = bisect_right(letters, prefix, low, high)
        """Tokens from `low` up to here have no letters beyond the prefix."""

    @cached_property
    def children(self) -> dict[str, "TokenNode"]:
        children = {}
        low = self.exact_end
        while low < self.high:
            prefix = self._letters[low][: len(self.prefix) + 1]
            high = bisect_left(self._letters, prefix + "~", low, self.high)
            children[prefix[-1]] = TokenNode(self._letters, prefix, low, high)
            low = high
        return children

    @cached_property
    def child_starts(self) -> np.ndarray:
        return np.array([child.low - self.low for child in self.children.values()])


class Tokens:
    def __init__(self, path: Path) -> None:
        try:
            self._pieces = _read_pieces(path.read_bytes())
        except (OSError, IndexError) as error:
            raise SpidgetError(f"{path}: not a Moonshine tokenizer ({error})") from error
        usable = sorted(
            (letters, token)
            for token, piece in enumerate(self._pieces)
            if (letters := letters_of(piece.replace("&", "and").replace("%", "percent")))
            or (piece and _PUNCTUATION.issuperset(piece))
        )
        self.alphabetical = np.array([token for _, token in usable])
        self.letter_counts = np.array([len(letters) for letters, _ in usable], np.float32)
        self.whole_words = {piece[1:].lower() for piece in self._pieces if piece.startswith(" ")}
        self.root = TokenNode([letters for letters, _ in usable], "", 0, len(usable))

    def text(self, tokens: tuple[int, ...]) -> str:
        return "".join(self._pieces[token] for token in tokens).strip()


def _read_pieces(data: bytes) -> list[str]:
    """Each entry is a length of one or two bytes, then UTF-8. Control tokens become empty."""
    pieces, position = [], 0
    while position < len(data):
        length = data[position]
        position += 1
        if length >= 128:
            length += 128 * data[position] - 128
            position += 1
        piece = data[position : position + length].decode("utf-8", "ignore")
        position += length
        is_control = piece.startswith("<") and piece.endswith(">")
        pieces.append("" if is_control else piece.replace("▁", " "))
    return pieces
