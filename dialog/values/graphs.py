"""Compiles a pattern to the smallest graph that has one path for each wording.

Many forms begin with a number. Merged, they cost the search one number and not twenty.
"""

import hashlib
from functools import cache
from pathlib import Path

from dialog.values.patterns import (
    Chain,
    Digits,
    Either,
    Marked,
    Pattern,
    Read,
    Repeated,
    WordTable,
)
from recognizer.search.word_graph import Arc, WordGraph
from recognizer.support.kept_tables import kept_table

_MAX_DEBT = 8.0
"""Bounds the cost that one form owes over another, or loops could make states without end."""
_END = 0

_Places = frozenset[tuple[int, float]]
"""States of the first graph, each with the cost that it still owes."""


_graphs: dict[str, WordGraph] = {}


def graph_of(pattern: Pattern) -> WordGraph:
    """Patterns with the same wordings share one graph, whatever values they give."""
    outline = _outline(pattern)
    if outline not in _graphs:

        def table() -> object:
            graph = _compiled(pattern)
            return [[arc[:3] for arc in arcs] for arcs in graph.arcs], [*graph.finals.items()]

        rows, finals = kept_table("graph", outline.encode() + Path(__file__).read_bytes(), table)
        graph = WordGraph()
        graph.arcs, graph.finals = [[Arc(*arc) for arc in arcs] for arcs in rows], dict(finals)
        _graphs[outline] = graph
    return _graphs[outline]


def _outline(whole: Pattern) -> str:
    """A digest of all that the graph depends on."""

    @cache
    def of(pattern: Pattern) -> str:
        facts: list[object] = [type(pattern).__name__]
        match pattern:
            case WordTable(values):
                facts += values
            case Chain(parts) | Either(parts):
                facts += map(of, parts)
            case Repeated(part) | Read(part):
                facts.append(of(part))
            case Marked(part):
                facts += of(part), pattern.cost, pattern.is_heard, pattern.is_apart
        return hashlib.sha256(repr(facts).encode()).hexdigest()

    return of(whole)


def _compiled(pattern: Pattern) -> WordGraph:
    inner: dict[str, Pattern] = {}
    graph = _merge_endings(_merge_beginnings(*_spell_out(pattern, inner)))
    graphs = {name: _compiled(part) for name, part in inner.items()}

    @cache
    def copy(name: str, end: int) -> int:
        start, part = len(graph.arcs), graphs[name]
        graph.arcs += [[Arc(a.target + start, *a[1:]) for a in arcs] for arcs in part.arcs]
        for state, cost in part.finals.items():
            graph.add_arc(state + start, None, end, cost)
        return start

    for arcs in graph.arcs[:] if inner else ():
        for index, (target, name, cost, _) in enumerate(arcs):
            if name in inner:
                arcs[index] = Arc(copy(name, target), None, cost)
    return graph


def _spell_out(whole: Pattern, inner: dict[str, Pattern]) -> tuple[WordGraph, int]:
    """Built from the end, so that forms which go on alike share their states. Gives the start.

    A part that stays apart stands as one word, under which it is entered in `inner`.
    """
    graph = WordGraph()

    @cache
    def before(pattern: Pattern, end: int) -> int:
        start = graph.add_state()
        match pattern:
            case WordTable(values):
                for words in values:
                    if words:
                        graph.add_words(start, words, end)
                    else:
                        graph.add_arc(start, None, end)
            case Chain(parts):
                for part in reversed(parts):
                    end = before(part, end)
                return end
            case Either(parts):
                for part in parts:
                    graph.add_arc(start, None, before(part, end))
            case Repeated(part):
                graph.add_arc(start, None, end)
                return graph.add_arc(start, None, before(part, start))
            case Read(part):
                return before(part, end)
            case Marked(part, is_apart=True):
                name = next((n for n in inner if inner[n] is part), f"<{len(inner)}>")
                inner[name] = part
                graph.add_arc(start, name, end)
            case Marked(part, cost=cost, is_heard=True):
                if not cost:
                    return before(part, end)
                graph.add_arc(start, None, before(part, end), cost)
            case Marked() | Digits():
                pass
            case _:
                return end
        return start

    return graph, before(whole, _END)


def _alive(graph: WordGraph) -> set[int]:
    """The states that lead to the end. Typed notation leaves others."""
    sources: list[list[int]] = [[] for _ in graph.arcs]
    for state, arcs in enumerate(graph.arcs):
        for arc in arcs:
            sources[arc.target].append(state)
    alive, waiting = {_END}, [_END]
    for state in waiting:
        waiting += set(sources[state]) - alive
        alive.update(sources[state])
    return alive


def _merge_beginnings(spelt: WordGraph, start: int) -> WordGraph:
    alive = _alive(spelt)

    @cache
    def onward(state: int) -> dict[tuple[str, int], float]:
        """The least cost of each next word and its target. The empty word is the end."""
        steps = {("", _END): 0.0} if state == _END else {}
        for target, word, cost, _ in spelt.arcs[state]:
            if target in alive:
                further = {(word, target): 0.0} if isinstance(word, str) else onward(target)
                for step, more in further.items():
                    steps[step] = min(cost + more, steps.get(step, cost + more))
        return steps

    graph = WordGraph()
    waiting: list[_Places] = [frozenset([(start, 0.0)])]
    states = {waiting[0]: 0}
    for state, places in enumerate(waiting):
        by_word: dict[str, dict[int, float]] = {}
        for place, debt in places:
            for (word, target), cost in onward(place).items():
                costs = by_word.setdefault(word, {})
                if debt + cost < costs.get(target, 1e9):
                    costs[target] = debt + cost
        if "" in by_word:
            graph.finals[state] = by_word.pop("")[_END]
        for word, costs in sorted(by_word.items()):
            least = min(costs.values())
            after = frozenset([(at, min(cost - least, _MAX_DEBT)) for at, cost in costs.items()])
            if after not in states:
                states[after] = graph.add_state()
                waiting.append(after)
            graph.arcs[state].append(Arc(states[after], word, least))
    return graph


def _merge_endings(graph: WordGraph) -> WordGraph:
    """States are told apart by where their words lead, until no more can be."""
    looks: dict[object, int] = {}
    groups = [
        looks.setdefault((graph.finals.get(state), *(arc[1:3] for arc in arcs)), len(looks))
        for state, arcs in enumerate(graph.arcs)
    ]
    orders = [[arc.target for arc in arcs] for arcs in graph.arcs]
    count = 0
    while count < len(looks):
        count, looks = len(looks), {}
        groups = [
            looks.setdefault((group, *map(groups.__getitem__, order)), len(looks))
            for group, order in zip(groups, orders, strict=True)
        ]
    merged = WordGraph()
    examples = dict(zip(groups, graph.arcs, strict=True))
    merged.arcs = [[Arc(groups[a.target], *a[1:]) for a in examples[g]] for g in range(count)]
    merged.finals = {groups[state]: cost for state, cost in graph.finals.items()}
    return merged
