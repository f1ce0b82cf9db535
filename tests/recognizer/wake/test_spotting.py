from itertools import groupby, product

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from recognizer.wake.spotting import spot


@given(st.integers(0, 10**6), st.lists(st.integers(1, 2), min_size=1, max_size=3))
def test_the_best_of_all_stretches_and_alignments_is_found(seed, phones):
    scores = np.log(np.random.default_rng(seed).dirichlet(np.ones(3), 5))
    costs = scores.max(axis=1, keepdims=True) - scores + 0.1
    ways = sorted(
        (sum(costs[start + at, label] for at, label in enumerate(labels)), start, start + length)
        for length in range(1, 6)
        for labels in product(range(3), repeat=length)
        if [label for label, _ in groupby(labels) if label] == phones
        for start in range(6 - length)
    )
    found = spot(scores, bytes(phones), 0.1)
    assert found.cost == pytest.approx(ways[0][0])
    assert found[1:] in [way[1:] for way in ways if way[0] < found.cost + 1e-6]
