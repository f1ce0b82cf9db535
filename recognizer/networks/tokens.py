"""The text decoder's tokens, and a prefix tree of their letters."""

from bisect import bisect_left, bisect_right
from collections.abc import Iterable
from functools import cached_property, lru_cache
from itertools import pairwise
from pathlib import Path

import numpy as np

from recognizer.errors import SpidgetError
from recognizer.languages import words
from recognizer.languages.words import letters_of
from recognizer.support.kept_tables import kept_table

Prefix = tuple[int, ...]
START, END = 1, 2
_LAST_LATIN_LETTER = "\u024f"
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
            data = path.read_bytes()
            code = b"".join(Path(file).read_bytes() for file in (__file__, words.__file__))
            tables = kept_table("tokens", data + code, lambda: _tables_of(data))
        except (OSError, IndexError) as error:
            raise SpidgetError(f"{path}: not a Moonshine tokenizer ({error})") from error
        self._pieces: list[str] = tables[0]
        self.letters: list[str] = tables[1]
        self._numbers = {piece: token for token, piece in enumerate(self._pieces)}
        usable = tables[2]
        in_order = [self.letters[token] for token in usable]
        self.alphabetical = np.array(usable)
        self.letter_counts = np.array([*map(len, in_order)], np.float32)
        self.usual = lru_cache(maxsize=4096)(self._encode)
        """The tokens in which the decoder would usually write a text."""
        self.root = TokenNode(in_order, "", 0, len(usable))

    def _encode(self, text: str) -> list[int]:
        """Byte-pair encoding, in which lower tokens are merged first."""
        parts = [letter for letter in text if letter in self._numbers]
        while merges := [
            (self._numbers[pair], index)
            for index, pair in enumerate(map("".join, pairwise(parts)))
            if pair in self._numbers
        ]:
            index = min(merges)[1]
            parts[index : index + 2] = [parts[index] + parts[index + 1]]
        return [self._numbers[part] for part in parts]

    def of_words(self, words: Iterable[str]) -> Prefix:
        """Return the usual tokens for these words, each after a space."""
        return tuple(token for word in words for token in self.usual(f" {word}"))

    def begins_word(self, token: int) -> bool:
        return self._pieces[token].startswith(" ")

    def text(self, tokens: tuple[int, ...]) -> str:
        return "".join(self._pieces[token] for token in tokens).strip()


def _tables_of(data: bytes) -> tuple[list[str], list[str], list[int]]:
    """Each token's text and its letters, and the usable tokens in alphabetical order."""
    pieces = _read_pieces(data)
    letters = [*map(_letters_of_piece, pieces)]
    usable = (
        token
        for token, piece in enumerate(pieces)
        if letters[token] or (piece and _PUNCTUATION.issuperset(piece))
    )
    return pieces, letters, sorted(usable, key=letters.__getitem__)


def _letters_of_piece(piece: str) -> str:
    if piece.isascii() and (word := piece.lstrip()).isalpha():  # Most are, and this is quicker.
        return word.lower()
    if piece[-1:] > _LAST_LATIN_LETTER:
        return ""
    return letters_of(piece.replace("&", "and").replace("%", "percent"))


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


def write_pieces(path: Path, pieces: list[str]) -> None:
    """Write the tokens' texts as a file for `Tokens`. None may be longer than 127 bytes."""
    path.write_bytes(b"".join(bytes([len(data)]) + data for data in map(str.encode, pieces)))
