"""Trains the grapheme-to-phoneme model on the CMU dictionary: python -m training.g2p"""

import math
import random
import re
from collections import Counter, defaultdict

import numpy as np
from numba import njit

from recognizer.languages.en.dictionary import dictionary_lines, look_up
from recognizer.languages.en.g2p import FOLDER, LETTERS, GraphoneModel, guess
from recognizer.languages.phones import ARPABET

ORDER = 6
HELD_OUT_WORDS = 3000
Graphone = tuple[int, int, int]
"""A letter and up to two phones, with 0 for none."""
Gram = tuple[int, ...]


@njit
def _expect(
    letters: np.ndarray, phones: np.ndarray, chance: np.ndarray, counts: np.ndarray
) -> np.ndarray:
    """Add a word's expected graphone counts, and return how many phones each letter takes."""
    rows, columns = len(letters), len(phones)
    forward = np.zeros((rows + 1, columns + 1))
    backward, best = forward.copy(), forward.copy()
    taken = np.zeros((rows + 1, columns + 1), np.int64)
    forward[0, 0] = best[0, 0] = backward[rows, columns] = 1.0
    for i in range(rows):
        for j in range(columns + 1):
            for n in range(min(2, columns - j) + 1):
                p = chance[letters[i], phones[j] if n else 0, phones[j + 1] if n == 2 else 0]
                forward[i + 1, j + n] += forward[i, j] * p
                if best[i, j] * p > best[i + 1, j + n]:
                    best[i + 1, j + n], taken[i + 1, j + n] = best[i, j] * p, n
    if forward[rows, columns] == 0:
        return np.zeros(0, np.int64)
    for i in range(rows - 1, -1, -1):
        for j in range(columns + 1):
            for n in range(min(2, columns - j) + 1):
                key = letters[i], phones[j] if n else 0, phones[j + 1] if n == 2 else 0
                onward = chance[key] * backward[i + 1, j + n]
                backward[i, j] += onward
                counts[key] += forward[i, j] * onward / forward[rows, columns]
    shares = np.zeros(rows, np.int64)
    for i in range(rows, 0, -1):
        shares[i - 1] = taken[i, columns]
        columns -= shares[i - 1]
    return shares


def align(words: list[str]) -> list[list[Graphone]]:
    """Split each pronunciation among its letters, by expectation maximisation."""
    pairs = [
        (np.array([LETTERS.index(c) for c in word]), np.array(list(phones)))
        for word in words
        for phones in look_up(word)
    ]
    chance = np.full((len(LETTERS), len(ARPABET) + 1, len(ARPABET) + 1), 0.01)
    chance[:, 1:, 0] = 1.0
    for _ in range(6):
        counts = np.zeros_like(chance)
        splits = [_expect(letters, phones, chance, counts) for letters, phones in pairs]
        chance = np.where(counts > 4, counts, 0) / (counts.sum((1, 2), keepdims=True) + 1)
    aligned = []
    for (letters, phones), shares in zip(pairs, splits, strict=True):
        if len(shares):
            rest = iter(phones.tolist())
            aligned.append([
                (letter, next(rest) if n else 0, next(rest) if n == 2 else 0)
                for letter, n in zip(letters.tolist(), shares.tolist(), strict=True)
            ])  # fmt: skip
    return aligned


def kneser_ney(sequences: list[Gram]) -> tuple[dict[Gram, dict[int, float]], dict[Gram, float]]:
    """Interpolated probabilities and back-off weights by context. Symbol 0 is the edge."""
    counts: list[Counter[Gram]] = [Counter() for _ in range(ORDER + 1)]
    for sequence in sequences:
        for end in range(2, len(sequence) + 1):
            gram = sequence[max(0, end - ORDER) : end]
            counts[len(gram)][gram] += 1
    for order in range(ORDER, 1, -1):
        counts[order - 1].update(gram[1:] for gram in counts[order])
    chances: dict[Gram, dict[int, float]] = {}
    backoff: dict[Gram, float] = {}
    for order in range(1, ORDER + 1):
        seen = Counter(counts[order].values())
        ratio = seen[1] / (seen[1] + 2 * seen[2] + 1)
        # Larger discounts than the usual estimate generalise better to unseen words.
        discounts = [0.0] + [
            0.0
            if order == 1
            else min(n - 0.03, 1.1 * (n - (n + 1) * ratio * seen[n + 1] / seen[n]))
            for n in (1, 2, 3)
        ]
        followers: dict[Gram, dict[int, int]] = defaultdict(dict)
        for gram, count in counts[order].items():
            followers[gram[:-1]][gram[-1]] = count
        for context, after in followers.items():
            total = sum(after.values())
            backoff[context] = sum(discounts[min(n, 3)] for n in after.values()) / total
            chances[context] = {
                symbol: (n - discounts[min(n, 3)]) / total
                + (backoff[context] * chances[context[1:]][symbol] if context else 0)
                for symbol, n in after.items()
            }
    return chances, backoff


def train(words: list[str]) -> dict[str, np.ndarray]:
    aligned = align(words)
    graphones = sorted({(0, 0, 0)} | {graphone for word in aligned for graphone in word})
    number = {graphone: index for index, graphone in enumerate(graphones)}
    chances, backoff = kneser_ney([(0, *(number[g] for g in word[::-1]), 0) for word in aligned])
    contexts = [(), (0,), *sorted(set(chances) - {(), (0,)})]
    state = {context: index for index, context in enumerate(contexts)}

    def longest_known(gram: Gram) -> int:
        return state[gram] if gram in state else longest_known(gram[1:])

    arcs = [(c, symbol, p) for c in contexts for symbol, p in sorted(chances[c].items())]
    return {
        "first_graphone": np.searchsorted([g[0] for g in graphones], range(len(LETTERS) + 1)),
        "graphone_phones": np.array([g[1:] for g in graphones], np.uint8),
        "first_arc": np.cumsum([0] + [len(chances[c]) for c in contexts]).astype(np.int32),
        "arc_graphone": np.array([symbol for _, symbol, _ in arcs], np.int16),
        "arc_cost": _coarse([p for _, _, p in arcs]),
        "arc_target": np.array([longest_known((*c, s)) for c, s, _ in arcs], np.int32),
        "backoff_state": np.array([state[c[1:]] if c else -1 for c in contexts], np.int32),
        "backoff_cost": _coarse([backoff[c] or 1.0 for c in contexts]),
    }


def _coarse(chances: list[float]) -> np.ndarray:
    """Costs in steps of 1/16, which compress well."""
    return np.array([round(-16 * math.log(p)) / 16 for p in chances], np.float32)


def main() -> None:
    headwords = (line.split()[0] for line in dictionary_lines())
    words = [word for word in headwords if re.fullmatch("[a-z']{2,}", word)]
    random.Random(0).shuffle(words)
    held_out = words[:HELD_OUT_WORDS]
    arrays = train(words[HELD_OUT_WORDS:])
    guesses = guess(held_out, model=GraphoneModel(**arrays))
    for depth in (1, 4):
        right = [
            any(phones in look_up(word) for phones, _ in found[:depth])
            for word, found in zip(held_out, guesses, strict=True)
        ]
        print(f"held-out words right within {depth} guesses: {np.mean(right):.1%}")
    for name, values in arrays.items():
        np.save(FOLDER / f"{name}.npy", values)


if __name__ == "__main__":
    main()
