"""Draws sentences from a graph of phrases, for help prompts, checks and evaluation sessions."""

import heapq
import random
from collections.abc import Collection
from itertools import count

from dialog.languages.language import Language
from recognizer.search.word_graph import Arc, Call, WordGraph

_MAX_VISITS = 20_000


def shortest_sentence(graph: WordGraph) -> list[Arc]:
    """Return the sentence with the fewest words, though with at least one."""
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


def sentence_with(graph: WordGraph, slots: Collection[str], language: Language) -> list[Arc]:
    """Return the shortest sentence among those with most of these slots and fewest others.

    One that has a word of its own goes first, since a bare name does not say what would be done.
    Of equally short ones, it is the one that the author wrote first.
    """
    articles = language.words.articles
    best: tuple[tuple[int, int, bool], list[Arc]] | None = None
    queue: list[tuple[int, int, tuple[int, ...], int, frozenset[str], list[Arc]]]
    queue, seen = [(0, 0, (), 0, frozenset(), [])], set[object]()
    while queue and len(seen) < _MAX_VISITS:
        others, length, turns, state, used, arcs = heapq.heappop(queue)
        is_bare = not any(isinstance(a.label, str) and a.label not in articles for a in arcs)
        if (state, used, bool(length), is_bare) in seen:
            continue
        seen.add((state, used, bool(length), is_bare))
        if state in graph.finals and length:
            misfit = others + len(slots) - len(used), others, is_bare
            best = (misfit, arcs) if best is None or misfit < best[0] else best
            if not any(misfit):
                break
        for turn, arc in enumerate(graph.arcs[state]):
            slot = arc.label.slot if isinstance(arc.label, Call) else None
            wanted = {slot} - used if slot and slot in slots else set()
            costs = others + bool(slot and not wanted), length + bool(arc.label), (*turns, turn)
            heapq.heappush(queue, (*costs, arc.target, used | wanted, [*arcs, arc]))
    return best[1] if best else shortest_sentence(graph)


def random_sentence(graph: WordGraph, chance: random.Random) -> list[Arc]:
    """Return the sentence of a random walk through the graph."""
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
