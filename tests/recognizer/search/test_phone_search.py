"""The compiled search against a plain one that scores every sentence separately."""

import math
from itertools import product

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from recognizer.languages.en import SPOKEN_ENGLISH
from recognizer.languages.phones import FILLER, parse_phones
from recognizer.search.phone_search import align_words, search_phones
from recognizer.search.word_graph import Call, WordGraph, path_of, words_of
from tests.support import ENGLISH

WORDS = ["a", "an", "the", "tea", "team", "mom", "nn/N N", "at"]
CALL = Call("slot", "list")


def word_score(scores, phones):
    """CTC's Viterbi table: the best score of the word over the first t frames, for each t."""
    states = [0, *(symbol for phone in phones for symbol in (phone, 0))]
    row, ends = [0.0] + [-math.inf] * (len(states) - 1), [-math.inf]
    for frame in scores:
        row = [
            frame[symbol]
            + max(row[max(i - (2 if i > 2 and symbol != states[i - 2] else 1), 0) : i + 1])
            for i, symbol in enumerate(states)
        ]
        ends.append(max(row[-2:]))
    return ends


def sentence_score(scores, words):
    best = [0.0, *np.cumsum(scores[:, 0], dtype=float)]
    for word in words:
        after = [-math.inf] * len(best)
        for start, (phones, cost) in product(range(len(best)), SPOKEN_ENGLISH.pronounce(word)):
            for length, score in enumerate(word_score(scores[start:].tolist(), phones)):
                after[start + length] = max(after[start + length], best[start] + score - cost)
        best = after
    return best[-1]


def sentences(graph, entries, state=0, steps=(), cost=0.0):
    if state in graph.finals:
        yield path_of(steps), cost + graph.finals[state]
    for arc in graph.arcs[state]:
        if arc.label == CALL:
            options = [(CALL, *entry, None) for entry in entries]
        else:
            options = [(arc.label,) if arc.label else ()]
        for more in options:
            yield from sentences(graph, entries, arc.target, steps + more, cost + arc.cost)


@st.composite
def graphs(draw):
    graph, costs = WordGraph(), st.sampled_from([0.0, 0.5, 2.0])
    for state in range(draw(st.integers(1, 3))):
        target = graph.add_state()
        for label in draw(
            st.lists(st.sampled_from([*WORDS, None, CALL, CALL]), min_size=1, max_size=3)
        ):
            graph.add_arc(draw(st.sampled_from([state, state, 0])), label, target, draw(costs))
        graph.finals[target] = draw(costs)
    return graph


ENTRIES = st.lists(st.lists(st.sampled_from(WORDS), min_size=1, max_size=2).map(tuple), max_size=3)


@given(graphs(), ENTRIES, st.integers(0, 999), st.integers(1, 9))
def test_the_n_best_equals_that_of_a_plain_search(graph, entries, seed, frames):
    scores = np.log(np.random.default_rng(seed).dirichlet(np.ones(FILLER), frames), dtype="f4")
    expected = {}
    for path, cost in sentences(graph, entries):
        score = sentence_score(scores, words_of(path)) - cost
        if score > expected.get(path, -math.inf):
            expected[path] = score
    sources = {"list": WordGraph.of_names(dict.fromkeys(entries, ""))}
    found = search_phones(scores, graph, sources, ENGLISH, beam=math.inf, max_active=2000, n_best=3)
    best = sorted(expected.values(), reverse=True)[:3]
    assert [match.score for match in found] == pytest.approx(best, abs=1e-3)
    for match in found:
        assert match.score == pytest.approx(expected[match.path], abs=1e-3)


def spikes(*frames):
    scores = np.full((len(frames), FILLER), -10, np.float32)
    for index, name in enumerate(frames):
        scores[index, parse_phones(name)[0] if name else 0] = 0
    return scores


def test_word_spans_run_from_first_to_last_phone():
    match = align_words(spikes("", "AE", "T", "", "", "T", "IY", ""), ("at", "tea"), ENGLISH)
    assert [span[:2] for span in match.spans] == [(1, 3), (5, 7)]


def test_pruning_keeps_the_clear_winner_and_drops_the_rest():
    graph = WordGraph.of_names({(word,): word for word in WORDS})
    for beam, max_active in ((5.0, 500), (99.0, 2)):
        found = search_phones(
            spikes("T", "IY", "M"), graph, {}, ENGLISH, beam=beam, max_active=max_active, n_best=8
        )
        assert words_of(found[0].path) == ("team",)
        assert len(found) <= 2


def test_a_sentence_longer_than_the_audio_has_no_alignment():
    assert align_words(spikes("T"), ("team",), ENGLISH) is None
