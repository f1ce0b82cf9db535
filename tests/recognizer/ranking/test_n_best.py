"""Speech here is synthetic."""

import pytest

from tests.support import speech

FIRST = "Jon Joan Jean Jane Jen June Don Dawn Ron Shawn".split()
NAMES = [f"{first} {last}" for first in FIRST for last in ("Reed", "Reese", "Reeve", "Mead")]


@pytest.mark.parametrize("said", ["call Jen Reeve", "call Jim Reeves", "call Horatio Pickwick"])
def test_a_short_n_best_is_the_default_one_cut_short(calling, said):
    def heard(**settings):
        return calling(NAMES, settings=settings).hear(speech(said), 16000).n_best

    whole = heard()
    assert len(whole) >= 3
    assert heard(nBest=1) == whole[:1]
    three = heard(nBest=3)
    # The report of an unlisted name keeps the last place.
    assert len(three) <= 3 and three[:2] == whole[:2] and three[-1] in whole
