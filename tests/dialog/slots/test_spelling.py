"""Spelling as people do it."""

import pytest

from tests.support import command, speech


@pytest.fixture
def session(talk):
    return talk(command(["[my name is] {x}"], slots={"x": {"type": "spelling"}}))


@pytest.mark.parametrize(("text", "letters"), [
    ("B as in Boston, O, B as in banana", "BOB"), ("d as in Boston o b", "BOB"), ("D for David, A, N for Norway", "DAN"),
    ("sierra mike india tango hotel", "SMITH"), ("x-ray juliett 7", "XJ7"), ("b e double l", "BELL"),
    ("a double n as in Nancy", "ANN"), ("double u e b", "WEB"), ("capital o apostrophe n e i l", "ONEIL"),
    ("Smith, S M I T H", "SMITH"), ("S-M-Y-T-H-E, Smith", "SMYTHE"), ("my name is Lee, spelled L E I G H", "LEIGH"),
    ("Ann Lee, that's a n n space l e e", "ANNLEE"),
])  # fmt: skip
def test_typed(session, text, letters):
    turn = session.read(text)
    assert (turn.slots, turn.complete) == ({"x": letters}, True)


@pytest.mark.parametrize("text", ["Jones, S M I T H", "not S M I T H", "S M I T H tomorrow"])
def test_other_words_beside_a_spelling_are_not_swallowed(session, text):
    assert not session.read(text).complete


@pytest.mark.parametrize(("text", "letters"), [
    ("B, E, double L", "BELL"), ("X, 7, K, 4, 9, Q, Z", "X7K49QZ"), ("Smith, S, M, I, T, H", "SMITH"),
    ("B as in Boston, O, B as in baby", "BOB"), ("kilo india mike", "KIM"),
])  # fmt: skip
def test_synthetic_speech(session, text, letters):
    assert session.hear(speech(text), 16000).slots == {"x": letters}


@pytest.mark.parametrize(("text", "letters"), [("Smith", "SMITH"), ("Zane O'Neil", "ZANEONEIL")])
def test_a_name_that_is_only_said_is_read_back_in_letters(talk, text, letters):
    slots = {"x": {"type": "spelling", "ask": "Please spell your name."}}
    session = talk(command(["sign me in"], slots=slots))
    session.read("sign me in")
    turn = session.read(text)
    assert (turn.slots, turn.needs_confirmation) == ({"x": letters}, True)
    assert " ".join(letters) in turn.prompt
    assert session.read("yes").complete


@pytest.mark.parametrize("text", ["Sure", "Wait", "No", "Thanks", "what do you mean", "Never Mind"])
def test_talk_is_not_taken_for_a_name_to_spell(talk, text):
    session = talk(command(["sign me in"], slots={"x": {"type": "spelling", "ask": "Name?"}}))
    session.read("sign me in")
    assert session.read(text).slots == {}


def test_a_name_in_synthetic_speech_is_read_back_in_letters(session):
    turn = session.hear(speech("Mary Johnson"), 16000)
    assert (turn.slots, turn.needs_confirmation) == ({"x": "MARYJOHNSON"}, True)


def test_an_unexpected_example_in_synthetic_speech_is_right_or_asked_about(session):
    turn = session.hear(speech("B as in Boston, O, B as in banana"), 16000)
    assert turn.slots == {"x": "BOB"} or not turn.complete
