"""One-word commands, in synthetic speech."""

import numpy as np
import pytest

from recognizer.engines.neural import speech_in
from recognizer.search.settings import SearchSettings
from tests.support import command, speech


@pytest.mark.parametrize(("listed", "stray"), [("up", "cup"), ("no", "snow"), ("stop", "shop"), ("down", "town")])  # fmt: skip
def test_a_near_word_is_not_the_command(talk, listed, stray):
    session = talk(command([listed]), settings={"freeWording": False})
    assert session.hear(speech(listed), 16000).complete
    assert not session.hear(speech(stray), 16000).complete


def test_a_word_with_no_margins_is_not_taken_for_noise(talk):
    word = speech("seven")
    loud = np.flatnonzero(np.abs(word) > 0.1 * np.abs(word).max())
    bare = word[loud[0] : loud[-1]]
    found = speech_in(bare, SearchSettings())
    assert found.raw is None and found.seconds_at(0) == 0
    session = talk(command(["{n}"], slots={"n": {"type": "digits"}}))
    assert session.hear(bare, 16000).slots == {"n": "7"}
