"""Cuts spoken words into the pieces that the sentence encoder knows."""

import math
import re
from pathlib import Path

from recognizer.languages.words import Words

MAX_PIECES = 128
_LONGEST_WORD = 40


class WordPieces:
    """The encoder's vocabulary."""

    def __init__(self, vocabulary: Path, commonest_word: str) -> None:
        self._commonest_word = commonest_word
        self._ids = {piece: n for n, piece in enumerate(vocabulary.read_text("utf-8").splitlines())}

    def cut(self, words: Words) -> tuple[list[int], list[int]]:
        """The pieces between a start and an end mark, and where each word's pieces begin.

        The last of those places is the end mark's. Words that no longer fit are left out.
        """
        pieces, starts = [self._ids["[CLS]"]], []
        for word in words:
            parts = re.findall(r"[a-z0-9]+|\S", word.lower()) or ["?"]
            own = [piece for part in parts for piece in self._longest_first(part)]
            if len(pieces) + len(own) >= MAX_PIECES:
                break
            starts.append(len(pieces))
            pieces += own
        return [*pieces, self._ids["[SEP]"]], [*starts, len(pieces)]

    def rarity(self, word: str) -> float:
        """From 0 for "the" to 1 for a word in pieces. The vocabulary is in order of frequency."""
        commonest = self._ids[self._commonest_word]
        rank = self._ids.get(word.partition("'")[0], len(self._ids)) - commonest
        return math.log1p(max(rank, 0) / 20) / math.log1p((len(self._ids) - commonest) / 20)

    def _longest_first(self, text: str) -> list[int]:
        pieces, start = list[int](), 0
        while start < len(text) <= _LONGEST_WORD:
            prefix = "##" if start else ""
            ends = range(len(text), start, -1)
            end = next((end for end in ends if prefix + text[start:end] in self._ids), None)
            if end is None:
                break
            pieces.append(self._ids[prefix + text[start:end]])
            start = end
        return pieces if start == len(text) else [self._ids["[UNK]"]]
