"""Small word patterns whose arcs carry tags, from which the built-in types read their values."""

from collections.abc import Callable, Iterable, Mapping

from recognizer.language.numbers import cardinal, ordinal
from recognizer.search.word_graph import WordGraph

Pattern = Callable[[WordGraph, int], int]
"""Adds itself to a graph after a state, and returns the state where it ends."""
Tags = list[tuple[str, str]]


def table(tag: str, values: Mapping[str, object]) -> Pattern:
    """One of some texts, each of which sets the tag to its value."""

    def add(graph: WordGraph, state: int) -> int:
        end = graph.add_state()
        shared: dict[tuple[int, str], int] = {}
        for texts, value in values.items():
            for text in texts.split("|"):
                at, (*first, last) = state, text.split()
                for word in first:
                    if (at, word) not in shared:
                        shared[at, word] = graph.add_arc(at, word)
                    at = shared[at, word]
                graph.add_arc(at, last, end, written=f"{tag}={value}" if tag else "")
        return end

    return add


def say(texts: str) -> Pattern:
    """Words that mean nothing; alternatives are divided by bars."""
    return table("", {texts: ""})


def chain(*parts: Pattern) -> Pattern:
    def add(graph: WordGraph, state: int) -> int:
        for part in parts:
            state = part(graph, state)
        return state

    return add


def either(*parts: Pattern) -> Pattern:
    def add(graph: WordGraph, state: int) -> int:
        end = graph.add_state()
        for part in parts:
            graph.add_arc(part(graph, state), None, end)
        return end

    return add


def maybe(*parts: Pattern) -> Pattern:
    return either(chain(*parts), chain())


def repeated(part: Pattern) -> Pattern:
    def add(graph: WordGraph, state: int) -> int:
        start = graph.add_arc(state, None)
        end = part(graph, start)
        graph.add_arc(end, None, start)
        return graph.add_arc(end, None)

    return add


def cardinals(tag: str, numbers: Iterable[int]) -> Pattern:
    return table(tag, {cardinal(number): number for number in numbers})


def ordinals(tag: str, numbers: Iterable[int]) -> Pattern:
    return table(tag, {ordinal(number): number for number in numbers})


def pairs(tag: str, numbers: Iterable[int]) -> Pattern:
    """Two digits as they are said in a year or a time: "oh five", "fifty seven"."""
    said = {n: f"oh {cardinal(n)}|zero {cardinal(n)}" if n < 10 else cardinal(n) for n in numbers}
    return table(tag, {text: f"{number:02}" for number, text in said.items()})
