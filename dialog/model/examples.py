"""Draws sentences from a graph of phrases, for help prompts, checks and evaluation sessions."""

import heapq
import random
from itertools import count

from recognizer.search.word_graph import Arc, Call, WordGraph


def shortest_sentence(graph: WordGraph) -> list[Arc]:
    order = count()
    queue: list[tuple[int, int, int, list[Arc]]] = [(0, next(order), 0, [])]
    seen = set()
    while queue:
        length, _, state, arcs = heapq.heappop(queue)
        if state in graph.finals and length:
            return arcs
        if (state, bool(length)) not in seen:
            seen.add((state, bool(length)))
            for arc in graph.arcs[state]:
                heapq.heappush(
                    queue, (length + bool(arc.label), next(order), arc.target, [*arcs, arc])
                )
    return []


def random_sentence(graph: WordGraph, chance: random.Random) -> list[Arc]:
    state, arcs = 0, list[Arc]()
    while True:
        pick = chance.randrange(len(graph.arcs[state]) + (state in graph.finals))
        if pick == len(graph.arcs[state]):
            return arcs
        arcs.append(graph.arcs[state][pick])
        state = arcs[-1].target


def as_template(arcs: list[Arc]) -> str:
    """The sentence as its author wrote it, with {name} for each slot."""
    parts = (
        f"{{{arc.label.slot}}}" if isinstance(arc.label, Call) else arc.written for arc in arcs
    )
    return " ".join(filter(None, parts))
