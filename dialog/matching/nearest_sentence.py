"""Shortlists for DTW: finds a graph's sentence nearest to an utterance, without listing any.

It is a shortest-path search over pairs of a place in the utterance and a state in the graph.
"""

import heapq
from collections.abc import Iterator
from itertools import count
from typing import NamedTuple

from dialog.matching.slot_matcher import SlotMatcher
from dialog.matching.word_costs import change_cost, weight
from dialog.slots.source import Mention
from recognizer.search.word_graph import DICTATION, Arc, Call, WordGraph

_REPEATED_WORD_COST = 0.1


class Step(NamedTuple):
    """Some heard words, or none, set against an arc of the graph, or none."""

    heard: str
    arc: Arc | None
    mention: Mention | None
    cost: float


class Nearest(NamedTuple):
    cost: float
    steps: list[Step]


def _mention_cost(call: Call, mention: Mention) -> float:
    """Words of a phrase are preferred to a list's, and a list's to dictation."""
    length = mention.end - mention.start
    if call.source == DICTATION:
        return 0.1 + 0.02 * length
    return 1e-4 + 3 * (1 - mention.similarity) if mention.values else 0.2 + 0.05 * length


def _moves(
    graph: WordGraph, slots: SlotMatcher, position: int, state: int
) -> Iterator[tuple[int, int, Step]]:
    words = slots.words
    word = words[position] if position < len(words) else ""
    if word:
        repeated = position and words[position - 1] == word and len(word) > 1
        cost = min(weight(word), _REPEATED_WORD_COST) if repeated else weight(word)
        yield position + 1, state, Step(word, None, None, cost)
    for arc in graph.arcs[state]:
        if arc.label is None:
            yield position, arc.target, Step("", None, None, 0.0)
        elif isinstance(arc.label, Call):
            for mention in slots.starting_at(arc.label.source, position):
                yield (
                    mention.end,
                    arc.target,
                    Step("", arc, mention, _mention_cost(arc.label, mention) + 1e-3 * arc.cost),
                )
        else:
            yield position, arc.target, Step("", arc, None, weight(arc.label))
            if word and (cost := change_cost(word, arc.label)) < weight(word) + weight(arc.label):
                yield position + 1, arc.target, Step(word, arc, None, cost)
            if position + 1 < len(words) and word + words[position + 1] == arc.label:  # "e-mail"
                yield position + 2, arc.target, Step(arc.label, arc, None, 0.0)


def nearest_sentence(graph: WordGraph, slots: SlotMatcher, max_cost: float) -> Nearest | None:
    """None if every sentence costs more than `max_cost`."""
    order = count()
    queue = [(0.0, next(order), 0, 0)]
    costs = {(0, 0): 0.0}
    came_from: dict[tuple[int, int], tuple[tuple[int, int], Step]] = {}
    while queue:
        cost, _, position, state = heapq.heappop(queue)
        place = position, state
        if cost > costs[place]:
            continue
        if position == len(slots.words) and state in graph.finals:
            steps = []
            while place in came_from:
                place, step = came_from[place]
                if step.heard or step.arc:
                    steps.append(step)
            return Nearest(cost, steps[::-1])
        for next_position, next_state, step in _moves(graph, slots, position, state):
            total, onward = cost + step.cost, (next_position, next_state)
            if total <= max_cost and total < costs.get(onward, max_cost + 1):
                costs[onward], came_from[onward] = total, (place, step)
                heapq.heappush(queue, (total, next(order), *onward))
    return None
