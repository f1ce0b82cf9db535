"""Finds the word sequences of a grammar that fit the phone model's output best."""

from bisect import bisect_right
from collections.abc import Mapping
from dataclasses import dataclass
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from recognizer import tuning
from recognizer.languages.language import SpokenLanguage
from recognizer.languages.words import Words
from recognizer.search.phone_graph import compile_phones, joined_nodes
from recognizer.search.token_passing import RETURN, pass_tokens
from recognizer.search.word_graph import Call, Path, WordGraph, path_of


class WordSpan(NamedTuple):
    """A word's frames, from its first phone to its last, and the path's score up to its end."""

    start: int
    end: int
    score: float


@dataclass(frozen=True)
class PhoneMatch:
    path: Path
    score: float
    """Log-probability of the best alignment, less the costs in the graph."""
    spans: tuple[WordSpan, ...]
    final_state: int


def search_phones(
    scores: np.ndarray,
    grammar: WordGraph,
    sources: Mapping[str, WordGraph],
    language: SpokenLanguage,
    *,
    beam: float,
    max_active: int,
    n_best: int,
) -> list[PhoneMatch]:
    """The best distinct paths, best first. A call to a source that is not given is closed."""
    graphs = [grammar.derived(compile_phones, language)]
    entries = np.full((len(graphs[0].labels) + 1, 2), -1, np.int32)
    label_bases = [0]
    placed: dict[str, tuple[int, int]] = {}
    for number, call in graphs[0].calls.items():
        if call.source in sources and call.source not in placed:
            label_bases.append(label_bases[-1] + len(graphs[-1].labels))
            placed[call.source] = sum(len(graph.nodes) for graph in graphs), label_bases[-1]
            graphs.append(sources[call.source].derived(compile_phones, language))
        entries[number] = placed.get(call.source, -1)
    nodes = joined_nodes(graph.nodes for graph in graphs)
    ends, records = pass_tokens(nodes, entries, scores, beam, max_active, n_best)

    matches: dict[Path, PhoneMatch] = {}
    for end in ends[np.argsort(-ends["score"], kind="stable")]:
        steps: list[str | Call | None] = []
        spans = []
        index = int(end["record"])
        while index >= 0:
            index, label, start, stop, score = records[index].item()
            owner = bisect_right(label_bases, label) - 1
            steps.append(
                None if label == RETURN else graphs[owner].labels[label - label_bases[owner]]
            )
            if isinstance(steps[-1], str):
                spans.append(WordSpan(start, stop, score))
        path = path_of(reversed(steps))
        matches.setdefault(
            path, PhoneMatch(path, float(end["score"]), tuple(reversed(spans)), int(end["node"]))
        )
        if len(matches) == n_best:
            break
    return list(matches.values())


_graph_of = lru_cache(maxsize=64)(WordGraph.of_words)


def align_words(scores: np.ndarray, words: Words, language: SpokenLanguage) -> PhoneMatch | None:
    """Score one word sequence. None if it has more phones than the audio has room for."""
    graph = _graph_of(words)
    places = 2 * len(graph.derived(compile_phones, language).nodes)
    for beam in (tuning.ALIGNMENT_BEAM, np.inf):
        if found := search_phones(
            scores, graph, {}, language, beam=beam, max_active=places, n_best=1
        ):
            return found[0]
    return None
