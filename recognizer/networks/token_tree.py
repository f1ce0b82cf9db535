"""Lets a text decoder score a whole tree of token sequences in one call.

All hypotheses share one store of keys and values, and a mask shows each token its ancestors.
"""

from collections.abc import Callable, Sequence

import numpy as np

from recognizer.networks.tokens import Prefix

Step = Callable[[dict[str, np.ndarray], np.ndarray, int], Sequence[np.ndarray]]
"""Runs the network on new tokens and on the stores of past ones. It returns the scores after
the last so many tokens, and then the new rows of each store."""

_HIDDEN = -1e9


class TokenTree:
    """The tokens computed so far for one utterance."""

    def __init__(self, step: Step, opening: Sequence[int], stores: int, width: int) -> None:
        """`opening` is what the decoder reads before it writes. It is the tree's trunk."""
        self._step, self._opening = step, opening
        self._lineage: dict[Prefix, list[int]] = {}
        """The places in the store of a prefix's tokens."""
        self._size = 0
        self._store = np.empty((stores, 64, width), np.float32)

    def __call__(self, prefixes: Sequence[Prefix]) -> np.ndarray:
        """Return the scores after each prefix. Its parent must be known, or come before it."""
        known, tokens, lineages = self._size, list[int](), list[list[int]]()
        for prefix in prefixes:
            lineage = self._lineage.get(prefix[:-1], [])
            for token in prefix[-1:] or self._opening:
                lineages.append(lineage := [*lineage, known + len(tokens)])
                tokens.append(token)
            self._lineage[prefix] = lineage
        self._size += len(tokens)
        mask = np.full((len(tokens), self._size), _HIDDEN, np.float32)
        for row, lineage in zip(mask, lineages, strict=True):
            row[lineage] = 0
        seen = np.flatnonzero((mask == 0).any(axis=0))
        feed = {
            "tokens": np.array([tokens]),
            "positions": np.array([[len(lineage) - 1 for lineage in lineages]]),
            "mask": mask.take(seen, axis=1)[None, None],
        }
        past = self._store.take(seen[: -len(tokens)], axis=1)[:, None]
        scores, *new = self._step(feed, past, len(prefixes))
        while self._size > self._store.shape[1]:
            self._store = np.concatenate([self._store, np.empty_like(self._store)], axis=1)
        self._store[:, known : self._size] = np.concatenate(new)
        return scores[0]
