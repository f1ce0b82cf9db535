"""Shortlists for DTW: finds a graph's sentence nearest to an utterance, without listing any.

It is an A* search over pairs of a place in the utterance and a state in the graph.
"""

import heapq
from collections.abc import Iterator
from itertools import accumulate, count
from typing import NamedTuple

from dialog import tuning
from dialog.model.phrases.templates import Mark, PhraseGraph
from dialog.understanding.phrases.vocabulary import Prospect
from dialog.understanding.phrases.word_costs import weight
from dialog.understanding.slot_matcher import SlotMatcher
from dialog.values.mentions import Mention
from recognizer.search.word_graph import DICTATION, Arc, Call, WordGraph

_TIE = 1e-3


class AlignmentStep(NamedTuple):
    """Some heard words, or none, set against an arc of the graph, or none."""

    heard: str
    arc: Arc | None
    mention: Mention | None
    cost: float
    length: int
    """How many heard words it takes."""
    marks: tuple[Mark, ...] = ()
    """Those that the graph has just before the arc."""


class Nearest(NamedTuple):
    """A sentence of a graph, as the steps that set the heard words against it."""

    cost: float
    steps: list[AlignmentStep]


class _Way(NamedTuple):
    """An arc, with what the silent arcs before it have cost and meant."""

    arc: Arc
    cost: float
    marks: tuple[Mark, ...]


class _Outline(dict[int, tuple[list[_Way], bool]]):
    """A graph without its silent arcs: what can be said at each state, and if it may end there."""

    def __init__(self, graph: WordGraph) -> None:
        self._graph = graph
        self.marks = graph.marks if isinstance(graph, PhraseGraph) else {}

    def __missing__(self, state: int) -> tuple[list[_Way], bool]:
        order, reached = count(), set()
        queue: list[tuple[float, int, int, tuple[Mark, ...]]] = [(0.0, next(order), state, ())]
        ways = []
        while queue:
            cost, _, at, marks = heapq.heappop(queue)
            if at in reached:
                continue
            reached.add(at)
            for arc in self._graph.arcs[at]:
                # The graph's own costs only break ties, and so does the number of marks.
                total = cost + _TIE * arc.cost
                if arc.label:
                    ways.append(_Way(arc, total, marks))
                elif mark := self.marks.get(arc.target):
                    heapq.heappush(
                        queue, (total + _TIE / 5, next(order), arc.target, (*marks, mark))
                    )
                else:
                    heapq.heappush(queue, (total, next(order), arc.target, marks))
        self[state] = ways, not reached.isdisjoint(self._graph.finals)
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

    def _steps_from(
        self, position: int, state: int, budget: float
    ) -> Iterator[tuple[int, int, AlignmentStep]]:
        words = self._slots.words
        word, partners, joined = "", {}, "".join(words[position : position + 2])
        if position < len(words):
            word, partners = words[position], self._partners[position]
            yield position + 1, state, AlignmentStep(word, None, None, self._stray[position], 1)
        for arc, toll, marks in self._outline[state][0]:
            if isinstance(arc.label, Call):
                for mention in self._slots.starting_at(arc.label.source, position):
                    cost, length = _mention_cost(arc.label, mention), mention.end - position
                    yield (
                        mention.end,
                        arc.target,
                        AlignmentStep("", arc, mention, cost + toll, length, marks),
                    )
            elif arc.label:
                if arc.label in partners:
                    cost = partners[arc.label] + toll
                    yield position + 1, arc.target, AlignmentStep(word, arc, None, cost, 1, marks)
                elif arc.label == joined:  # "e-mail"
                    yield position + 2, arc.target, AlignmentStep(joined, arc, None, toll, 2, marks)
                # An item does not begin with a word that nobody said.
                if (cost := weight(arc.label, self._slots.language) + bool(marks)) <= budget:
                    yield position, arc.target, AlignmentStep("", arc, None, cost + toll, 0, marks)

    def run(self, max_cost: float) -> Nearest | None:
        order = count()
        queue = [(self._still_to_pay[0], next(order), 0.0, 0, 0)]
        costs, least = {(0, 0): 0.0}, dict[int, float]()
        came_from: dict[tuple[int, int], tuple[tuple[int, int], AlignmentStep]] = {}
        while queue and queue[0][0] <= max_cost:
            estimate, _, cost, position, state = heapq.heappop(queue)
            place = position, state
            if cost > costs[place]:
                continue
            # Repeats can be read in very many ways, so there the hopeless ones are given up.
            if self._outline.marks and cost > least.setdefault(position, cost) + tuning.REPEAT_BEAM:
                continue
            if position == len(self._slots.words) and self._outline[state][1]:
                steps = []
                while place in came_from:
                    place, step = came_from[place]
                    steps.append(step)
                return Nearest(cost, steps[::-1])
            for next_position, next_state, step in self._steps_from(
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
    """Return the graph's nearest sentence, or None if each costs more than `max_cost`."""
    if sum(prospect.least) > max_cost:
        return None
    return _Search(graph, slots, prospect).run(max_cost)
