"""The conversations of fixtures/conversation.yaml."""

import pytest

import spidget
from benchmarks.conversations import cases_in, play
from tests.support import FIXTURES, speech

CASES = list(cases_in(FIXTURES / "conversation.yaml"))
YES_AND_NO = [case for case in CASES if "yes" in case.kind.split()]


@pytest.mark.parametrize("case", CASES, ids=lambda case: "; ".join(case.say))
def test_typed(case):
    result, turns = play(case, FIXTURES / "desk.yaml", spidget.Session.read)
    assert result == "right", [turn.prompt for turn in turns]


@pytest.mark.parametrize("case", YES_AND_NO, ids=lambda case: case.say[2])  # fmt: skip
def test_yes_and_no_in_synthetic_speech(case):
    def say(session, text):
        is_reply = text not in case.say[:2]
        return session.hear(speech(text), 16000) if is_reply else session.read(text)

    result, turns = play(case, FIXTURES / "desk.yaml", say)
    assert result == "right", [(turn.n_best[:1], turn.prompt) for turn in turns]
