"""A device starts at any sample, and the result must not depend on which."""

import numpy as np
import pytest

import spidget
from recognizer.sound.audio import read_audio
from tests.support import DEMO


@pytest.mark.parametrize(("clip", "intent", "slots"), [
    ("call", "call", {"contact": "Alisa McGee"}), ("save", "saveStation", {"station": "WBZ"}),
    ("loud", "quieter", {}),
])  # fmt: skip
def test_a_later_start_gives_the_same_result_and_later_times(clip, intent, slots):
    samples, ends = read_audio(DEMO / f"{clip}.flac"), []
    for offset in (0, 37, 131, 250, 401, 700, 1111, 5000):
        turn = spidget.load("car").hear(np.pad(samples, (offset, 0)), 16000)
        assert (turn.intent, turn.slots, turn.complete) == (intent, slots, True)
        ends.append(turn.n_best[0].words[0].end - offset / 16000)
    assert max(ends) - min(ends) < 0.03
