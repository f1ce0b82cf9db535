"""The conversations of fixtures/conversation.yaml."""

import pytest

import spidget
from benchmarks.conversations import cases_in, play
from tests.support import FIXTURES, speech

GROUPS = (
    "yes and no in own words",
    "a yes with a condition is no yes",
    "words around an answer",
    "a value that is refused is not given",
    "a value goes to the slot that it was meant for",
    "talk about the dialog",
    "prompts are for callers",
    "a correction of the last answer fills the next slot",
    "talk about the dialog becomes dictation",
)
CASES = [case for case in cases_in(FIXTURES / "conversation.yaml") if case.kind in GROUPS]


def test_every_group_has_cases():
    assert {case.kind for case in CASES} == set(GROUPS)


@pytest.mark.parametrize("case", CASES, ids=lambda case: "; ".join(case.say))
def test_typed(case):
    result, turns = play(case, FIXTURES / "desk.yaml", spidget.Session.read)
    assert result == "right", [turn.prompt for turn in turns]


@pytest.mark.parametrize("case", [case for case in CASES if case.kind in GROUPS[:2]], ids=lambda case: case.say[2])  # fmt: skip
def test_yes_and_no_in_synthetic_speech(case):
    def say(session, text):
        is_reply = text not in case.say[:2]
        return session.hear(speech(text), 16000) if is_reply else session.read(text)

    result, turns = play(case, FIXTURES / "desk.yaml", say)
    assert result == "right", [(turn.n_best[:1], turn.prompt) for turn in turns]
