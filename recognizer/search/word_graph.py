"""The one form of a grammar: a weighted graph of words, whose arcs may call other graphs."""

import math
from collections.abc import Callable, Hashable, Iterable, Iterator, Mapping, Sequence
from typing import Any, NamedTuple, TypeVar, cast

from recognizer.languages.words import Words, spelling_of

DICTATION = "<dictation>"
"""The source that stands for any words at all."""

T = TypeVar("T")


class Call(NamedTuple):
    """A nonterminal: the search jumps into the graph named `source`, and returns at its end."""

    slot: str | None
    source: str


class Arc(NamedTuple):
    target: int
    label: str | Call | None = None
    """A word, a nonterminal, or None for a step that says nothing."""
    cost: float = 0.0
    written: str = ""


class Segment(NamedTuple):
    """A run of words from one graph."""

    call: Call | None
    words: Words


Path = tuple[Segment, ...]


def words_of(path: Path) -> Words:
    return tuple(word for segment in path for word in segment.words)


def labels_of(path: Path) -> list[str | Call]:
    """The path as the calling graph has it."""
    return [label for call, words in path for label in ((call,) if call else words)]


def path_of(steps: Iterable[str | Call | None]) -> Path:
    """Group what a search passed: words, a Call on entering a graph, and None on leaving it."""
    segments: list[tuple[Call | None, list[str]]] = [(None, [])]
    for step in steps:
        if isinstance(step, str):
            segments[-1][1].append(step)
        else:
            segments.append((step, []))
    return tuple(Segment(call, tuple(words)) for call, words in segments if words)


class WordGraph:
    """State 0 is the start. A graph must not change once it has been searched."""

    def __init__(self) -> None:
        self.arcs: list[list[Arc]] = [[]]
        self.finals: dict[int, float] = {}
        self.names: dict[int, str] = {}
        """How the words that end in a final state are written, where arcs cannot tell."""
        self.name_costs: Mapping[Words, float] = {}
        self.drawn_from: int | None = None
        """For a shortlist, the length of the whole list."""
        self.parts: tuple[WordGraph, WordGraph] | None = None
        """For a union, its two graphs, so that what was derived from them is used again."""
        self._derived: dict[Hashable, Any] = {}

    @classmethod
    def of_words(cls, words: Words) -> "WordGraph":
        graph = cls()
        graph.finals[graph.add_words(0, words)] = 0.0
        return graph

    @classmethod
    def of_names(
        cls, names: Mapping[Words, str], costs: Mapping[Words, float] | None = None
    ) -> "WordGraph":
        """A prefix tree of spoken forms, each with the text that it stands for."""
        graph = cls()
        graph.name_costs = costs or {}
        children: dict[tuple[int, str], int] = {}
        for words, name in names.items():
            state = 0
            for word in words:
                if (state, word) not in children:
                    children[state, word] = graph.add_arc(state, word)
                state = children[state, word]
            graph.finals[state], graph.names[state] = graph.name_costs.get(words, 0.0), name
        return graph

    def union(self, other: "WordGraph") -> "WordGraph":
        """It is quick if `other` is small, however large this graph is."""
        graph, size = WordGraph(), len(self.arcs)
        moved = ([arc._replace(target=arc.target + size) for arc in arcs] for arcs in other.arcs)
        graph.arcs = [[*self.arcs[0], Arc(size)], *self.arcs[1:], *moved]
        graph.finals = self.finals | {state + size: cost for state, cost in other.finals.items()}
        graph.names = self.names | {state + size: name for state, name in other.names.items()}
        graph.name_costs, graph.parts = {**self.name_costs, **other.name_costs}, (self, other)
        return graph

    def add_state(self) -> int:
        self.arcs.append([])
        return len(self.arcs) - 1

    def add_arc(
        self,
        source: int,
        label: str | Call | None,
        target: int | None = None,
        cost: float = 0.0,
        written: str = "",
    ) -> int:
        """Add an arc, to a new state unless one is named, and return its target."""
        target = self.add_state() if target is None else target
        self.arcs[source].append(Arc(target, label, cost, written))
        return target

    def add_words(
        self,
        state: int,
        words: Words,
        target: int | None = None,
        written: str = "",
        cost: float = 0.0,
    ) -> int:
        for index, word in enumerate(words):
            last = index == len(words) - 1
            state = self.add_arc(state, word, target if last else None, cost, written)
            written, cost = "", 0.0
        return state

    def derived(self, build: Callable[..., T], *arguments: Hashable) -> T:
        """Return `build(self, *arguments)`. It is kept, so a new list costs the others nothing."""
        if (key := (build, arguments)) not in self._derived:
            self._derived[key] = build(self, *arguments)
        return cast(T, self._derived[key])

    def labels(self) -> Iterator[str | Call]:
        return (arc.label for arcs in self.arcs for arc in arcs if arc.label is not None)

    def closure(self, state: int) -> list[int]:
        """The state itself, and those that can be reached from it in silence."""
        reached = [state]
        seen = {state}
        for source in reached:
            for arc in self.arcs[source]:
                if arc.label is None and arc.target not in seen:
                    seen.add(arc.target)
                    reached.append(arc.target)
        return reached

    def prefixes(self, words: Words) -> Iterator[tuple[int, str]]:
        """The length and the written form of each beginning of `words` that the graph accepts."""
        active = dict.fromkeys(self.closure(0), "")
        for length, word in enumerate(words, start=1):
            before, active = active, {}
            for state, text in before.items():
                for arc in self.arcs[state]:
                    for reached in self.closure(arc.target) if arc.label == word else ():
                        active.setdefault(reached, f"{text} {arc.written}".strip())
            if not active:
                return
            if (end := next(filter(self.finals.__contains__, active), None)) is not None:
                yield length, self.names.get(end, active[end])

    def cost_of(self, words: Sequence[str | Call]) -> float:
        """Of the cheapest way to say the words, or nothing if there is none."""
        costs = {0: 0.0}
        for word in (*words, None):
            waiting, onward = list(costs), dict[int, float]()
            for state in waiting:
                for target, label, cost, _ in self.arcs[state]:
                    reached = costs if label is None else onward if label == word else None
                    if reached is not None and costs[state] + cost < reached.get(target, math.inf):
                        reached[target] = costs[state] + cost
                        waiting += [target] * (label is None)
            costs = onward if word else costs
        ends = (cost + self.finals[state] for state, cost in costs.items() if state in self.finals)
        return min(ends, default=0.0)

    def written(self, words: Words) -> str:
        return dict(self.prefixes(words)).get(len(words)) or " ".join(map(spelling_of, words))
