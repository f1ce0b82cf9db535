import re

import numpy as np
import pytest

from recognizer.search.letter_prior import letter_costs
from recognizer.search.letter_search import _extended
from recognizer.search.word_graph import WordGraph
from tests.support import ENGLISH, command, speech


def test_the_letter_prior_is_a_distribution_that_knows_english():
    costs = letter_costs(ENGLISH)
    assert np.exp(-costs).sum(axis=-1) == pytest.approx(np.ones((27, 27, 27)), abs=1e-4)
    assert costs[26, 26, ord("q") - ord("a")].argmin() == ord("u") - ord("a")


@pytest.mark.parametrize(("labels", "score"), [([1, 1, 1], -9), ([1, 0, 1], 0)])
def test_one_long_vowel_is_not_two(labels, score):
    scores = np.where(np.eye(2)[labels], 0, -9).astype(np.float32)
    forward = np.full((2, 4), -np.inf, np.float32)
    forward[0, 0] = 0
    assert _extended(forward, 0, np.frombuffer(b"\1\1", np.uint8), scores)[:, -1].max() == score


def test_the_cost_of_words_is_that_of_their_cheapest_path():
    graph = WordGraph()
    end = graph.add_arc(0, "a", cost=5.0)
    graph.add_arc(graph.add_arc(0, None, cost=1.0), "a", end, 1.0)
    graph.add_arc(end, "b", end, 3.0)
    graph.finals[end] = 0.5
    assert graph.cost_of(("a", "b", "b")) == 8.5


@pytest.mark.parametrize("voice", ["rms", "awb"])
def test_a_letter_with_an_example_is_not_heard_again_without_it(talk, voice):
    session = talk(command(["{x}"], slots={"x": {"type": "spelling"}}))
    said = speech("S, M, I, T as in tango, H", voice)
    assert re.fullmatch("[^T]*S[^T]{2,3}TH", session.hear(said, 16000).slots["x"])


MISHEARD = pytest.mark.xfail(strict=True, reason='all scorers hear its first "S" as two letters')


@pytest.mark.parametrize("voice", ["rms", pytest.param("awb", marks=MISHEARD)])
def test_the_first_letter_is_heard_once(talk, voice):
    session = talk(command(["{x}"], slots={"x": {"type": "spelling"}}))
    said = speech("S, M, I, T as in tango, H", voice)
    assert re.fullmatch("S..TH", session.hear(said, 16000).slots["x"])
