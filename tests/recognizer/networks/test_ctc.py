from itertools import groupby

import numpy as np
from hypothesis import given
from hypothesis import strategies as st

from recognizer.languages.phones import BLANK
from recognizer.networks.ctc import best_symbols, sound_frames


@given(st.lists(st.tuples(st.integers(0, 3), st.integers(0, 4))))
def test_each_run_of_a_phone_gives_its_first_or_its_strongest_frame(frames):
    labels, strength = np.array(frames, int).reshape(-1, 2).T
    runs = [
        list(run)
        for label, run in groupby(range(len(frames)), labels.__getitem__)
        if label != BLANK
    ]
    assert sound_frames(labels).tolist() == [run[0] for run in runs]
    strongest = [max(run, key=strength.__getitem__) for run in runs]
    assert sound_frames(labels, strength).tolist() == strongest


def test_only_a_blank_lets_a_phone_repeat():
    assert best_symbols(np.eye(4)[[0, 2, 2, 0, 2, 3, 3]]) == bytes([2, 2, 3])
