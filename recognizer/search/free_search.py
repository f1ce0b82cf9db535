"""Searches for what a text decoder would write, with no grammar."""

from collections import defaultdict
from typing import NamedTuple

import numpy as np

from recognizer import tuning
from recognizer.networks.decoder import Decoding
from recognizer.networks.tokens import END, Prefix, Tokens
from recognizer.search.text_search import Spelt

_TELLING_LETTERS = 4
"""Two tokens with fewer letters, such as digits, may well come again a moment later."""
_SAME_PLACE = 6
"""In letters. Within this distance, the same two tokens are taken to be the same speech."""


class FreeSearch:
    """The likeliest token at every step, with no grammar."""

    def __init__(self, max_tokens: int) -> None:
        self._max_tokens = max_tokens
        self.tokens: Prefix = ()
        self.score = 0.0
        self.ended = False

    def prefixes(self) -> list[Prefix]:
        return [] if self.ended else [self.tokens]

    def step(self, rows: list[np.ndarray], _: Tokens) -> None:
        for row in rows:
            # The decoder sometimes gives up at once on speech that it can read well.
            token = int(row.argmax()) if self.tokens else int(row[END + 1 :].argmax()) + END + 1
            self.score += float(row[token])
            self.tokens += (token,)
            self.ended = token == END or len(self.tokens) == self._max_tokens


class _Partial(NamedTuple):
    score: float
    tokens: Prefix
    letters: str
    """With a space before each word."""
    context: Prefix
    """The prefix whose scores stand for those after `tokens`."""


class FreeBeam:
    """The few likeliest texts. No two have the same letters.

    They mostly differ in one word. After it, each goes on with the scores that were computed for
    another one, or for a draft. So few steps need a call of the decoder.
    """

    def __init__(self, decoding: Decoding, width: int, margin: float, most_letters: int) -> None:
        self._margin = margin
        self._decoding, self._width, self._most_letters = decoding, width, most_letters
        self._beam = [_Partial(0.0, (), "", ())]
        self._finished: dict[str, Spelt] = {}
        self._by_ending: dict[Prefix, list[Prefix]] = defaultdict(list)
        for prefix in decoding.scores:
            self._by_ending[prefix[-2:]].append(prefix)

    def prefixes(self) -> list[Prefix]:
        return [partial.context for partial in self._beam]

    def best(self) -> list[Spelt]:
        """Return the finished texts, the likeliest first."""
        return sorted(self._finished.values(), reverse=True)[: self._width]

    def step(self, rows: list[np.ndarray], tokens: Tokens) -> None:
        options = [
            _extended(partial, token, float(row[token]), tokens)
            for partial, row in zip(self._beam, rows, strict=True)
            for token in self._next_tokens(partial, row)
        ]
        options.sort(reverse=True)
        best = max([options[0].score, *(one.score for one in self._finished.values())])
        kept: dict[tuple[str, bool], _Partial] = {}
        for option in options:
            if option.score < best - self._margin or len(kept) == self._width:
                break
            if option.tokens[-1] == END:
                spelt = Spelt(option.score, option.tokens)
                self._finished[option.letters] = max(
                    spelt, self._finished.get(option.letters, spelt)
                )
            else:  # Variants in case and punctuation would otherwise fill the beam.
                kept.setdefault((option.letters, bool(tokens.letters[option.tokens[-1]])), option)
        self._beam = [one._replace(context=self._stand_in(one.context)) for one in kept.values()]

    def _next_tokens(self, partial: _Partial, row: np.ndarray) -> list[int]:
        is_full = max(len(partial.tokens), len(partial.context)) + 1 >= self._decoding.max_tokens
        if is_full or len(partial.letters) >= self._most_letters:  # Noise can make it loop.
            return [END]
        first = END if partial.letters else END + 1
        likely = np.flatnonzero(row[first:] > row[first:].max() - self._margin) + first
        return likely[np.argsort(-row[likely])[: tuning.OPTIONS_PER_BEAM_PLACE]].tolist()

    def _stand_in(self, context: Prefix) -> Prefix:
        """Return a known prefix that ends alike at the same place, or else the prefix itself."""
        if context in self._decoding.scores:
            return context
        alike = self._by_ending[context[-2:]]
        if self._letters_in(context[-2:]) >= _TELLING_LETTERS:
            for known in alike:
                if abs(self._letters_in(known) - self._letters_in(context)) <= _SAME_PLACE:
                    return known
        alike.append(context)
        return context

    def _letters_in(self, prefix: Prefix) -> int:
        return sum(len(self._decoding.tokens.letters[token]) for token in prefix)


def _extended(partial: _Partial, token: int, score: float, tokens: Tokens) -> _Partial:
    added = tokens.letters[token] and " " * tokens.begins_word(token) + tokens.letters[token]
    return _Partial(
        partial.score + score,
        (*partial.tokens, token),
        partial.letters + added,
        (*partial.context, token),
    )
