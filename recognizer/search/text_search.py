"""A beam search for the grammar's sentences, over the text decoder's tokens.

Each decoder call has a fixed cost, so several searches can advance together.
"""

import heapq
from collections.abc import Iterator, Sequence
from itertools import islice
from typing import NamedTuple, Protocol

import numpy as np

from recognizer import tuning
from recognizer.networks.decoder import Decoding
from recognizer.networks.tokens import END, Prefix, TokenNode, Tokens
from recognizer.search.letter_automaton import Cursor, LetterAutomaton
from recognizer.search.word_graph import Path

MAX_PUNCTUATION_RUN = 2


class Spelt(NamedTuple):
    score: float
    tokens: Prefix


class _Partial(NamedTuple):
    score: float
    """With a reward for each letter."""
    tokens: Prefix
    letters: str
    punctuation_run: int
    cursors: list[Cursor]


class Search(Protocol):
    """It asks for the scores after some prefixes, and takes a step with them."""

    def prefixes(self) -> list[Prefix]: ...

    def step(self, rows: list[np.ndarray], tokens: Tokens, /) -> None: ...


class GrammarSearch:
    """Keeps the likeliest token sequences that spell the start of a sentence of the grammar."""

    def __init__(self, automaton: LetterAutomaton, width: int, margin: float) -> None:
        self._automaton, self._width, self._margin = automaton, width, margin
        self._floor = -np.inf
        self.beam = [_Partial(0.0, (), "", 0, automaton.start())]
        self.finished: dict[Path, Spelt] = {}
        self._best_spelling: dict[tuple[str, int], float] = {}

    def prefixes(self) -> list[Prefix]:
        return [partial.tokens for partial in self.beam]

    def step(self, rows: list[np.ndarray], tokens: Tokens) -> None:
        for partial, row in zip(self.beam, rows, strict=True):
            for path in self._automaton.complete_paths(partial.cursors):
                score = (
                    partial.score - tuning.LETTER_REWARD * len(partial.letters) + float(row[END])
                )
                spelt = Spelt(score, (*partial.tokens, END))
                self.finished[path] = max(spelt, self.finished.get(path, spelt))
                self._floor = max(self._floor, partial.score + float(row[END]) - self._margin)
        floor = self._floor
        options = heapq.merge(
            *(self._extensions(p, row, tokens) for p, row in zip(self.beam, rows, strict=True)),
            key=lambda partial: -partial.score,
        )
        self.beam = []
        for option in islice(options, tuning.OPTIONS_PER_BEAM_PLACE * self._width):
            if option.score < floor:
                break
            # Variants in case and punctuation would otherwise fill the beam.
            key = option.letters, option.punctuation_run
            if option.score > self._best_spelling.get(key, -np.inf):
                self._best_spelling[key] = option.score
                self.beam.append(option)
                floor = max(floor, option.score - self._margin)
                if len(self.beam) == self._width:
                    break

    def _extensions(self, partial: _Partial, row: np.ndarray, tokens: Tokens) -> Iterator[_Partial]:
        """The allowed next tokens, best first, by a best-first walk of the token tree."""
        scores = row[tokens.alphabetical] + tuning.LETTER_REWARD * tokens.letter_counts
        # An item is a subtree whose last letter is still to be read, or else one token.
        queue: list[tuple[float, int, bool, TokenNode, list[Cursor]]] = []

        def unfold(node: TokenNode, cursors: list[Cursor]) -> None:
            if node.exact_end > node.low and (
                node.prefix or partial.punctuation_run < MAX_PUNCTUATION_RUN
            ):
                place = node.low + int(scores[node.low : node.exact_end].argmax())
                heapq.heappush(queue, (-float(scores[place]), place, True, node, cursors))
            if letters := self._automaton.next_letters(cursors) & node.children.keys():
                bests = np.maximum.reduceat(scores[node.low : node.high], node.child_starts)
                for (letter, child), best in zip(
                    node.children.items(), bests.tolist(), strict=True
                ):
                    if letter in letters:
                        heapq.heappush(queue, (-best, child.low, False, child, cursors))

        unfold(tokens.root, partial.cursors)
        while queue:
            cost, place, is_token, node, cursors = heapq.heappop(queue)
            if is_token:
                sequence = (*partial.tokens, int(tokens.alphabetical[place]))
                run = 0 if node.prefix else partial.punctuation_run + 1
                yield _Partial(
                    partial.score - cost, sequence, partial.letters + node.prefix, run, cursors
                )
            else:
                unfold(node, self._automaton.advance(cursors, node.prefix[-1]))


def run_searches(decoding: Decoding, searches: Sequence[Search]) -> None:
    for _ in range(decoding.max_tokens):
        wanted = [search.prefixes() for search in searches]
        if not any(wanted):
            break
        decoding.compute(prefix for group in wanted for prefix in group)
        for search, group in zip(searches, wanted, strict=True):
            if group:
                search.step([decoding.scores[prefix] for prefix in group], decoding.tokens)
