"""Guesses pronunciations with a joint n-gram over (letter, phones) pairs, called graphones.

The model reads a word from its end, since English endings decide the vowels before them.
training/g2p.py makes it.
"""

from collections.abc import Sequence
from functools import cache
from typing import NamedTuple

import numpy as np

from recognizer import tuning
from recognizer.language.phones import Pronunciation
from recognizer.support.assets import DATA
from recognizer.support.compiled import compiled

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


@cache
def shipped_model() -> GraphoneModel:
    with np.load(DATA / "g2p.npz") as stored:
        arrays = {name: stored[name] for name in GraphoneModel._fields}
    for name in ("arc_cost", "backoff_cost"):
        arrays[name] = arrays[name].astype(np.float32)
    return GraphoneModel(**arrays)


def guess(
    words: Sequence[str], model: GraphoneModel | None = None
) -> list[list[tuple[Pronunciation, float]]]:
    """For each lower-case word its likeliest pronunciations, with costs relative to the best."""
    model = model or shipped_model()
    guesses = []
    for word in words:
        letters = word[:_MAX_LETTERS].encode("ascii", "replace")[::-1].translate(_LETTER_CODES)
        shape = len(letters) + 2, tuning.GUESS_BEAM_WIDTH
        cost, links = np.full(shape, np.inf, np.float32), np.empty((3, *shape), np.int32)
        last_seen = np.full(len(model.graphone_phones), -1, np.int32)
        phones = np.empty((shape[1], 2 * (shape[0] - 1)), np.uint8)
        sounds = np.frombuffer(letters + b"\0", np.uint8)
        count = _search(sounds, tuning.GUESS_BEAM, cost, links, last_seen, phones, *model)
        costs = cost[-1, :count] - cost[-1, 0]
        found: dict[Pronunciation, float] = {}
        for row, behind in zip(phones, costs.tolist(), strict=False):
            if len(found) == tuning.GUESSES or (found and behind > tuning.MAX_GUESS_COST):
                break
            if pronunciation := row.tobytes().replace(b"\0", b""):
                found.setdefault(pronunciation, behind)
        guesses.append(list(found.items()))
    return guesses


@compiled()
def _search(
    letters: np.ndarray,
    beam: float,
    cost: np.ndarray,
    links: np.ndarray,
    last_seen: np.ndarray,
    phones: np.ndarray,
    first_graphone: np.ndarray,
    graphone_phones: np.ndarray,
    first_arc: np.ndarray,
    arc_graphone: np.ndarray,
    arc_cost: np.ndarray,
    arc_target: np.ndarray,
    backoff_state: np.ndarray,
    backoff_cost: np.ndarray,
) -> int:
    """Fill `phones` and return how many rows hold a guess. Making arrays here compiles slowly."""
    steps, width = len(letters), cost.shape[1]
    state, parent, chosen = links[0], links[1], links[2]
    cost[0, 0] = 0.0
    state[0, 0] = START_STATE
    for step in range(steps):
        low, high = first_graphone[letters[step]], first_graphone[letters[step] + 1]
        row = step + 1
        for rank in range(width):
            so_far, context = cost[step, rank], state[step, rank]
            if so_far > cost[step, 0] + beam:
                break
            visit = step * width + rank
            while context >= 0 and so_far < min(cost[row, -1], cost[row, 0] + beam):
                arc, end = first_arc[context], first_arc[context + 1]
                while arc < end and arc_graphone[arc] < low:
                    arc += 1
                while arc < end and arc_graphone[arc] < high:
                    graphone, total = arc_graphone[arc], so_far + arc_cost[arc]
                    # A longer context that lists the graphone overrides the shorter ones.
                    if last_seen[graphone] != visit and total < cost[row, -1]:
                        place = width - 1
                        while place > 0 and cost[row, place - 1] > total:
                            cost[row, place] = cost[row, place - 1]
                            state[row, place] = state[row, place - 1]
                            parent[row, place] = parent[row, place - 1]
                            chosen[row, place] = chosen[row, place - 1]
                            place -= 1
                        cost[row, place], state[row, place] = total, arc_target[arc]
                        parent[row, place], chosen[row, place] = rank, graphone
                    last_seen[graphone] = visit
                    arc += 1
                so_far += backoff_cost[context]
                context = backoff_state[context]
    count = 0
    while count < width and cost[steps, count] < np.inf:
        count += 1
    for final in range(count):
        rank = final
        for back in range(steps):
            graphone = chosen[steps - back, rank]
            phones[final, 2 * back] = graphone_phones[graphone, 0]
            phones[final, 2 * back + 1] = graphone_phones[graphone, 1]
            rank = parent[steps - back, rank]
    return count
