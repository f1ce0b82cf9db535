"""One-word commands, in synthetic speech."""

import numpy as np
import pytest

from recognizer.engines.speech import speech_in
from recognizer.search.settings import SearchSettings
from tests.support import command, speech


@pytest.mark.parametrize(("listed", "stray"), [
    ("up", "cup"), ("no", "snow"), ("stop", "shop"), ("down", "town"), ("next", "text"), ("go", "toe"),
])  # fmt: skip
def test_a_near_word_is_not_the_command(talk, listed, stray):
    assert is_done_at_each_start(talk, listed, stray) == {False}


@pytest.mark.parametrize("word", [
    "no", "stop", "down", "next", "go",
    pytest.param("up", marks=pytest.mark.xfail(strict=True, reason='the decoder hears this faint "up" as "at"')),
])  # fmt: skip
def test_the_command_itself_is_done(talk, word):
    assert is_done_at_each_start(talk, word, word) == {True}


def is_done_at_each_start(talk, listed, said):
    sessions = (talk(command([listed]), settings={"freeWording": False}) for _ in range(5))
    delayed = (np.pad(speech(said), (at, 0)) for at in range(0, 400, 80))
    return {
        session.hear(one, 16000).complete for session, one in zip(sessions, delayed, strict=True)
    }


PAIRS = "up/cup down/town play/clay back/pack mute/newt pause/cause left/lift call/tall"


def test_holding_a_word_against_near_ones_stops_wrong_actions(talk, monkeypatch):
    """These pairs are so close in flite's voices that some of them always get through."""

    def wrong_actions():
        return sum(
            talk(command([listed])).hear(speech(stray, voice), 16000).complete
            for listed, stray in (pair.split("/") for pair in PAIRS.split())
            for voice in ("rms", "slt", "awb")
        )

    with_check = wrong_actions()
    monkeypatch.setattr("recognizer.tuning.NEAR_WORD_DOUBT", 0.0)
    monkeypatch.setattr("recognizer.tuning.NEAR_WORD_TO_ASK", -99.0)
    assert with_check < 0.8 * wrong_actions()


def test_a_word_with_no_margins_is_not_taken_for_noise(talk):
    word = speech("seven")
    loud = np.flatnonzero(np.abs(word) > 0.1 * np.abs(word).max())
    bare = word[loud[0] : loud[-1]]
    found = speech_in(bare, SearchSettings())
    assert found.raw is None and found.seconds_at(0) == 0
    session = talk(command(["{n}"], slots={"n": {"type": "digits"}}))
    assert session.hear(bare, 16000).slots == {"n": "7"}


@pytest.mark.parametrize("voice", ["slt", "rms", "awb", "kal16"])
@pytest.mark.parametrize("word", ["yes", "no"])
def test_a_lone_yes_or_no_answers_a_question(talk, word, voice):
    session = talk(command(["pay the bill"], confirm="Shall I?", reply="Paid."))
    session.read("pay the bill")
    turn = session.hear(speech(word, voice), 16000)
    assert turn.rejection is None and (turn.prompt == "Paid.") == (word == "yes")


def test_the_margins_of_short_speech_do_not_move_its_times(talk):
    word = speech("seven")
    loud = np.flatnonzero(np.abs(word) > 0.05 * np.abs(word).max()) / 16000
    (heard,) = talk(command(["seven"])).hear(np.pad(word, 16000), 16000).n_best[0].words
    assert (heard.start, heard.end) == pytest.approx((1 + loud[0], 1 + loud[-1]), abs=0.15)
