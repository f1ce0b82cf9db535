"""Guesses pronunciations with a joint n-gram over (letter, phones) pairs, called graphones.

The model reads a word from its end, since English endings decide the vowels before them.
training/g2p.py makes it.
"""

from collections.abc import Sequence
from functools import cache
from typing import NamedTuple

import numpy as np

from recognizer import tuning
from recognizer.languages.phones import Pronunciation
from recognizer.support.assets import DATA
from recognizer.support.loops import loop

LETTERS = "$'abcdefghijklmnopqrstuvwxyz"
"""The first stands for the word's edge."""
_LETTER_CODES = bytes(max(LETTERS.find(chr(code)), 1) for code in range(256))
_MAX_LETTERS = 40


class GraphoneModel(NamedTuple):
    """A back-off automaton. Graphones are sorted by letter, and a state's arcs by graphone."""

    first_graphone: np.ndarray
    graphone_phones: np.ndarray
    first_arc: np.ndarray
    arc_graphone: np.ndarray
    arc_cost: np.ndarray
    arc_target: np.ndarray
    backoff_state: np.ndarray
    backoff_cost: np.ndarray


START_STATE = 1
FOLDER = DATA / "g2p"
_GUESS = np.dtype([("cost", np.float32), ("links", np.int32, 3)])
_search = loop(
    "guess_phones", np.int64, np.uint8, np.int32, np.int16, np.float32, np.int32, np.int32,
    np.float32, int, np.uint8, int, float, _GUESS, int, np.int32, np.uint8, counts=True,
)  # fmt: skip


@cache
def shipped_model() -> GraphoneModel:
    """It is mapped, since a short list reads little of it."""
    files = (FOLDER / f"{name}.npy" for name in GraphoneModel._fields)
    return GraphoneModel(*(np.asarray(np.load(file, "r")) for file in files))


def guess(
    words: Sequence[str], model: GraphoneModel | None = None
) -> list[list[tuple[Pronunciation, float]]]:
    """For each lower-case word its likeliest pronunciations, with costs relative to the best."""
    model = model or shipped_model()
    guesses = []
    for word in words:
        letters = word[:_MAX_LETTERS].encode("ascii", "replace")[::-1].translate(_LETTER_CODES)
        sounds, width = np.frombuffer(letters + b"\0", np.uint8), tuning.GUESS_BEAM_WIDTH
        beams = np.empty((len(sounds) + 1, width), _GUESS)
        last_seen = np.full(len(model.graphone_phones), -1, np.int32)
        phones = np.empty((width, 2 * len(sounds)), np.uint8)
        count = _search(
            *model, START_STATE, sounds, len(sounds), tuning.GUESS_BEAM, beams, width, last_seen,
            phones,
        )  # fmt: skip
        costs = beams["cost"][-1, :count] - beams["cost"][-1, 0]
        found: dict[Pronunciation, float] = {}
        for row, behind in zip(phones, costs.tolist(), strict=False):
            if len(found) == tuning.GUESSES or (found and behind > tuning.MAX_GUESS_COST):
                break
            if pronunciation := row.tobytes().replace(b"\0", b""):
                found.setdefault(pronunciation, behind)
        guesses.append(list(found.items()))
    return guesses
