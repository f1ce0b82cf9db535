"""Shortlists for DTW: finds a graph's sentence nearest to an utterance, without listing any.

It is an A* search over pairs of a place in the utterance and a state in the graph.
"""

import heapq
from collections.abc import Iterator
from itertools import accumulate, count
from typing import NamedTuple

from dialog.matching.slot_matcher import SlotMatcher
from dialog.matching.vocabulary import Prospect
from dialog.matching.word_costs import weight
from dialog.slots.source import Mention
from recognizer.search.word_graph import DICTATION, Arc, Call, WordGraph


class Step(NamedTuple):
    """Some heard words, or none, set against an arc of the graph, or none."""

    heard: str
    arc: Arc | None
    mention: Mention | None
    cost: float
    length: int
    """How many heard words it takes."""


class Nearest(NamedTuple):
    cost: float
    steps: list[Step]


class _Outline(dict[int, tuple[list[Arc], bool]]):
    """A graph without its silent arcs: what can be said at each state, and if it may end there."""

    def __init__(self, graph: WordGraph) -> None:
        self._graph = graph

    def __missing__(self, state: int) -> tuple[list[Arc], bool]:
        reached = self._graph.closure(state)
        arcs = [arc for at in reached for arc in self._graph.arcs[at] if arc.label]
        self[state] = arcs, any(at in self._graph.finals for at in reached)
        return self[state]


def _mention_cost(call: Call, mention: Mention) -> float:
    """Words of a phrase are preferred to a list's, and a list's to dictation."""
    length = mention.end - mention.start
    if call.source == DICTATION:
        return 0.1 + 0.02 * min(length, 10) + 1e-4 * length
    return 1e-4 + 3 * (1 - mention.similarity) if mention.values else 0.1 + 0.01 * length


class _Search:
    def __init__(self, graph: WordGraph, slots: SlotMatcher, prospect: Prospect) -> None:
        self._outline, self._slots = graph.derived(_Outline), slots
        self._stray, self._partners = prospect.stray, prospect.partners
        self._still_to_pay = list(accumulate(reversed(prospect.least), initial=0.0))[::-1]

    def _moves(self, position: int, state: int, budget: float) -> Iterator[tuple[int, int, Step]]:
        words = self._slots.words
        word, partners, joined = "", {}, "".join(words[position : position + 2])
        if position < len(words):
            word, partners = words[position], self._partners[position]
            yield position + 1, state, Step(word, None, None, self._stray[position], 1)
        for arc in self._outline[state][0]:
            if isinstance(arc.label, Call):
                for mention in self._slots.starting_at(arc.label.source, position):
                    # An arc's own cost only breaks ties.
                    cost = _mention_cost(arc.label, mention) + 1e-3 * arc.cost
                    yield (
                        mention.end,
                        arc.target,
                        Step("", arc, mention, cost, mention.end - position),
                    )
            elif arc.label:
                if arc.label in partners:
                    yield position + 1, arc.target, Step(word, arc, None, partners[arc.label], 1)
                elif arc.label == joined:  # "e-mail"
                    yield position + 2, arc.target, Step(joined, arc, None, 0.0, 2)
                if (cost := weight(arc.label)) <= budget:
                    yield position, arc.target, Step("", arc, None, cost, 0)

    def run(self, max_cost: float) -> Nearest | None:
        order = count()
        queue = [(self._still_to_pay[0], next(order), 0.0, 0, 0)]
        costs = {(0, 0): 0.0}
        came_from: dict[tuple[int, int], tuple[tuple[int, int], Step]] = {}
        while queue and queue[0][0] <= max_cost:
            estimate, _, cost, position, state = heapq.heappop(queue)
            place = position, state
            if cost > costs[place]:
                continue
            if position == len(self._slots.words) and self._outline[state][1]:
                steps = []
                while place in came_from:
                    place, step = came_from[place]
                    steps.append(step)
                return Nearest(cost, steps[::-1])
            for next_position, next_state, step in self._moves(
                position, state, max_cost - estimate
            ):
                total, onward = cost + step.cost, (next_position, next_state)
                estimate = total + self._still_to_pay[next_position]
                if estimate <= max_cost and total < costs.get(onward, max_cost + 1):
                    costs[onward], came_from[onward] = total, (place, step)
                    heapq.heappush(queue, (estimate, next(order), total, *onward))
        return None


def nearest_sentence(
    graph: WordGraph, slots: SlotMatcher, prospect: Prospect, max_cost: float
) -> Nearest | None:
    """None if every sentence costs more than `max_cost`."""
    if sum(prospect.least) > max_cost:
        return None
    return _Search(graph, slots, prospect).run(max_cost)
