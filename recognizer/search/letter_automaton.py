"""Reads a word graph letter by letter, ignoring case, spaces and punctuation."""

from collections import defaultdict
from collections.abc import Mapping
from functools import cached_property
from typing import NamedTuple

from recognizer.languages.language import Spelling, SpokenLanguage
from recognizer.search.word_graph import Arc, Call, Path, WordGraph, path_of

_MAX_CURSORS = 200
"""Bounds the work in a grammar that can read one text in very many ways."""


class _LetterNode:
    """A node in the prefix tree of the words that leave one state. It unfolds when visited."""

    def __init__(self, below: list[tuple[Spelling, Arc]], depth: int = 0) -> None:
        self._below, self._depth = below, depth
        self.ends = [item for item in below if len(item[0].letters) == depth]

    @cached_property
    def children(self) -> dict[str, "_LetterNode"]:
        groups = defaultdict(list)
        for item in self._below:
            if len(item[0].letters) > self._depth:
                groups[item[0].letters[self._depth]].append(item)
        return {letter: _LetterNode(items, self._depth + 1) for letter, items in groups.items()}


class _StateTrees(dict[int, tuple[_LetterNode, list[Arc]]]):
    """For each state visited so far, the tree of its words, and its other arcs."""

    def __init__(self, graph: WordGraph, language: SpokenLanguage) -> None:
        self._arcs, self._language = graph.arcs, language

    def __missing__(self, state: int) -> tuple[_LetterNode, list[Arc]]:
        arcs = self._arcs[state]
        words = [
            (s, arc)
            for arc in arcs
            if isinstance(arc.label, str)
            for s in self._language.spellings(arc.label)
        ]
        self[state] = _LetterNode(words), [arc for arc in arcs if not isinstance(arc.label, str)]
        return self[state]


class Cursor(NamedTuple):
    """One way of reading the letters so far. It has no node if the sentence may end here."""

    node: _LetterNode | None
    graph: WordGraph
    resume: int | None
    next_words: frozenset[str] | None
    steps: tuple[str | Call | None, ...]


class LetterAutomaton:
    def __init__(
        self, grammar: WordGraph, sources: Mapping[str, WordGraph], language: SpokenLanguage
    ) -> None:
        self._grammar, self._sources, self._language = grammar, sources, language

    def start(self) -> list[Cursor]:
        cursors: list[Cursor] = []
        self._enter(0, Cursor(None, self._grammar, None, None, ()), cursors, set())
        return cursors

    @staticmethod
    def next_letters(cursors: list[Cursor]) -> set[str]:
        return {letter for cursor in cursors if cursor.node for letter in cursor.node.children}

    @staticmethod
    def complete_paths(cursors: list[Cursor]) -> list[Path]:
        return [path_of(cursor.steps) for cursor in cursors if cursor.node is None]

    def advance(self, cursors: list[Cursor], letter: str) -> list[Cursor]:
        moved: list[Cursor] = []
        seen: set[object] = set()
        for cursor in cursors:
            if cursor.node and (child := cursor.node.children.get(letter)):
                self._arrive(Cursor(child, *cursor[1:]), moved, seen)
        return moved[:_MAX_CURSORS]

    def _arrive(self, cursor: Cursor, found: list[Cursor], seen: set[object]) -> None:
        found.append(cursor)
        for spelling, arc in cursor.node.ends if cursor.node else ():
            if cursor.next_words is None or arc.label in cursor.next_words:
                steps = (*cursor.steps, arc.label)
                after = Cursor(None, cursor.graph, cursor.resume, spelling.only_before, steps)
                self._enter(arc.target, after, found, seen)

    def _enter(self, first: int, at: Cursor, found: list[Cursor], seen: set[object]) -> None:
        states = [first]
        for state in states:
            key = (id(at.graph), state, at.resume, at.next_words, at.steps[-1:])
            if key in seen:
                continue
            seen.add(key)
            root, other_arcs = at.graph.derived(_StateTrees, self._language)[state]
            self._arrive(Cursor(root, *at[1:]), found, seen)
            for target, call, _, _ in other_arcs:
                if not isinstance(call, Call):
                    states.append(target)
                elif source := self._sources.get(call.source):
                    inside = Cursor(None, source, target, at.next_words, (*at.steps, call))
                    self._enter(0, inside, found, seen)
            if state in at.graph.finals and at.next_words is None:
                if at.resume is None:
                    found.append(at)
                else:
                    outside = Cursor(None, self._grammar, None, None, (*at.steps, None))
                    self._enter(at.resume, outside, found, seen)
