import subprocess
import sys
from functools import cache
from itertools import pairwise

import pytest
from hypothesis import given
from hypothesis import strategies as st

from dialog.understanding.phrases.dtw import warp
from tests.support import ROOT

_TABLES = st.integers(1, 6).flatmap(
    lambda width: st.lists(
        st.lists(st.integers(0, 40).map(lambda n: n / 4), min_size=width, max_size=width),
        min_size=1,
        max_size=6,
    )
)


@given(_TABLES)
def test_the_path_is_the_cheapest_of_all(costs):
    @cache
    def cheapest(row, column):
        before = [
            (r, c)
            for r, c in ((row - 1, column), (row, column - 1), (row - 1, column - 1))
            if min(r, c) >= 0
        ]
        return costs[row][column] + min((cheapest(*cell) for cell in before), default=0)

    cost, path = warp(costs)
    corner = len(costs) - 1, len(costs[0]) - 1
    assert (
        cost == pytest.approx(cheapest(*corner)) == sum(costs[row][column] for row, column in path)
    )
    assert (path[0], path[-1]) == ((0, 0), corner)
    assert all((b[0] - a[0], b[1] - a[1]) in {(0, 1), (1, 0), (1, 1)} for a, b in pairwise(path))


def test_dtaidistance_is_loaded_only_for_words_that_differ_from_the_phrase():
    program = """
import sys, spidget
session = spidget.load("car")
for text in ("call Alisa McGee", "call up Alisa McGee"):
    print(session.read(text).intent, "dtaidistance" in sys.modules)
"""
    done = subprocess.run(
        [sys.executable, "-c", program], cwd=ROOT, capture_output=True, text=True, check=True
    )
    assert done.stdout.split() == ["call", "False", "call", "True"]
