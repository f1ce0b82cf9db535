"""Compiles a word graph to a table of phone prefix trees, one tree for each state.

Links in the table are relative, so the tables of a grammar and its lists are joined by
laying them end to end.
"""

from collections.abc import Iterable
from typing import NamedTuple

import numpy as np

from recognizer import tuning
from recognizer.languages.language import SpokenLanguage
from recognizer.languages.phones import FILLER
from recognizer.search.word_graph import Call, WordGraph
from recognizer.support.loops import loop

# A node's kind is its phone if positive, and otherwise one of these.
STATE, WORD_END, SILENT, CALL, FINAL = 0, -1, -2, -3, -4

NODE = np.dtype([
    ("kind", np.int32),
    ("child", np.int32),  # The first child, or for a leaf the state that it leads to.
    ("sibling", np.int32),  # 0 for none.
    ("label", np.int32),  # For WORD_END and CALL, an index into PhoneGraph.labels.
    ("cost", np.float32),  # The cheapest way from the tree's root to a leaf below this node.
])  # fmt: skip
_LEAF = np.dtype("i4, i4, i4, i4, i4, f4")
"""Its state, target, kind, label, count of phones and cost."""
_grow_trees = loop("grow_trees", NODE, int, _LEAF, int, np.uint8, counts=True)

_FIRST_PHONE, _FURTHER_PHONE = "<phone>", "<further phone>"

ANY_PHONES = WordGraph()
"""A free phone loop. It counts as one word, so that its many paths do not fill the n-best."""
ANY_PHONES.add_arc(ANY_PHONES.add_arc(0, _FIRST_PHONE), _FURTHER_PHONE, 1)
ANY_PHONES.finals[1] = 0.0

MAX_WORD_PHONES = 10
ANY_WORD = WordGraph()
"""The same, for as many phones as one word has."""
ANY_WORD.add_arc(0, _FIRST_PHONE)
for _state in range(1, MAX_WORD_PHONES):
    ANY_WORD.finals[ANY_WORD.add_arc(_state, _FURTHER_PHONE)] = 0.0


class PhoneGraph(NamedTuple):
    nodes: np.ndarray
    labels: list[str | Call]
    calls: dict[int, Call]


def joined_nodes(tables: Iterable[np.ndarray]) -> np.ndarray:
    # As bytes, because numpy copies records field by field, which is many times slower.
    return np.concatenate([table.view(np.uint8) for table in tables]).view(NODE)


def _union(first: PhoneGraph, second: PhoneGraph) -> PhoneGraph:
    """Of two lists. A last node leads silently from the first root to the second."""
    nodes = joined_nodes([first.nodes, second.nodes, np.zeros(1, NODE)])
    size, link = len(first.nodes), len(nodes) - 1
    nodes["label"][size:] += len(first.labels)
    sibling = nodes["child"][0] - link if nodes["child"][0] else 0
    nodes[link], nodes["child"][0] = (SILENT, size - link, sibling, 0, 0.0), link
    return PhoneGraph(nodes, first.labels + second.labels, {})


def compile_phones(graph: WordGraph, language: SpokenLanguage) -> PhoneGraph:
    """Return the graph with each word replaced by its pronunciations."""
    if graph.parts:
        return _union(*(part.derived(compile_phones, language) for part in graph.parts))
    every_phone = [(bytes([phone]), tuning.LOOP_PHONE_COST) for phone in range(1, FILLER)]
    numbers: dict[str | Call, int] = {}
    calls: dict[int, Call] = {}
    leaves: list[tuple[int, int, int, int, int, float]] = []
    phones: list[bytes] = []
    for state, arcs in enumerate(graph.arcs):
        for target, label, cost, _ in arcs:
            if label is None:
                leaves.append((state, target, SILENT, 0, 0, cost))
                continue
            number = numbers.setdefault(label, len(numbers))
            if isinstance(label, Call):
                calls[number] = label
                leaves.append((state, target, CALL, number, 0, cost))
                continue
            kind = SILENT if label == _FURTHER_PHONE else WORD_END
            for variant, extra in (
                every_phone
                if label in (_FIRST_PHONE, _FURTHER_PHONE)
                else language.pronounce(label)
            ):
                leaves.append((state, target, kind, number, len(variant), cost + extra))
                phones.append(variant)
    leaves += [(state, state, FINAL, 0, 0, cost) for state, cost in graph.finals.items()]
    sounds = np.frombuffer(b"".join(phones), np.uint8)
    nodes = np.zeros(len(graph.arcs) + len(leaves) + len(sounds), NODE)
    used = _grow_trees(nodes, len(graph.arcs), np.array(leaves, _LEAF), len(leaves), sounds)
    return PhoneGraph(nodes[:used].copy(), list(numbers), calls)
