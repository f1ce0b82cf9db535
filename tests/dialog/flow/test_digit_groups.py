"""Digits and letters over several turns."""

import pytest

import spidget
from tests.support import command, speech

NUMBER = {"type": "digits", "min": 10, "max": 10, "ask": "Number?"}


@pytest.fixture
def dialling(talk):
    def dialling(**more):
        session = talk(command(["dial [{n}]"], slots={"n": NUMBER | more}))
        session.read("dial")
        return session

    return dialling


def test_groups_are_joined_and_are_no_failures(dialling):
    session = dialling()
    turns = [session.read(text) for text in ("two one two", "55", "five", "oh", "one double oh")]
    assert turns[1].prompt == "I have 2 1 2, 5 5, and need 10 digits. Go on."
    assert [turn.complete for turn in turns] == [False] * 4 + [True]
    assert turns[-1].slots == {"n": "2125550100"}


def test_the_first_group_may_come_with_the_command(talk):
    session = talk(command(["dial {n}"], slots={"n": NUMBER}))
    assert not session.read("dial 212").complete
    assert session.read("555 0100").slots == {"n": "2125550100"}


def test_the_last_group_can_be_taken_back(dialling):
    session = dialling()
    turns = [session.read(text) for text in ("212", "999", "no", "555", "0100")]
    assert turns[-1].slots == {"n": "2125550100"}


def test_a_whole_number_replaces_the_groups(dialling):
    session = dialling()
    session.read("212")
    assert session.read("646 555 0100").slots == {"n": "6465550100"}


def test_too_many_digits_begin_again(dialling):
    session = dialling()
    turns = [session.read(text) for text in ("212555", "01000", "646555", "0100")]
    assert turns[1].prompt == "2 1 2 5 5 5 0 1 0 0 0 is not possible. I need 10 digits. Number?"
    assert turns[3].slots == {"n": "6465550100"}


def test_one_digit_too_few_is_a_slip(dialling):
    session = dialling()
    assert "is not possible" in session.read("212 555 010").prompt
    assert not session.read("7").complete


def test_groups_survive_saving(dialling, tmp_path):
    session = dialling()
    session.read("212")
    resumed = spidget.load(tmp_path / "model.yaml", saved=session.save())
    assert resumed.read("555 0100").slots == {"n": "2125550100"}


def test_the_groups_of_a_secret_are_neither_shown_nor_saved(dialling):
    session = dialling(secret=True)
    turn = session.read("73914")
    assert turn.prompt == "Go on."
    assert not any(text in repr(turn) + session.save() for text in ("73914", "7 3 9", "seven"))
    last = session.read("82605")
    assert last.slots["n"] == "7391482605"
    assert "82605" not in repr(last)


def test_groups_in_synthetic_speech(dialling):
    session = dialling()
    for text in ("two one two", "five five five", "zero one nine eight"):
        turn = session.hear(speech(text), 16000)
    assert (turn.slots, turn.complete) == ({"n": "2125550198"}, True)
