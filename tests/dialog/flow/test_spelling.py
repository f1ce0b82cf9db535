"""A spelling is offered after a name has failed twice, and is held against the list."""

import pytest

import spidget
from tests.support import command, speech

NAMES = ["Siobhan Nguyen", "Tom Baker", "Ann Baker", "Niamh Kowalski"]


@pytest.fixture
def spelling(calling):
    session = calling(NAMES)
    assert "spell" not in session.read("call Shivon Win").prompt
    turn = session.read("call Shivon Win")
    assert turn.prompt == "I could not find Shivon Win. Please spell the name."
    return session


@pytest.mark.parametrize("text", [
    "n g u y e n", "it's S I O B H A N", "Nguyen, N-G-U-Y-E-N", "november golf uniform yankee echo november",
    "s i o b h a n space n g u y e n", "Siobhan Nguyen",
])  # fmt: skip
def test_a_whole_name_or_one_word_of_it(spelling, text):
    assert spelling.read(text).prompt == "Calling Siobhan Nguyen."


def test_a_wrong_letter_is_asked_about(spelling):
    assert spelling.read("m g u y e n").prompt == "Did you mean: call Siobhan Nguyen?"
    assert spelling.read("yes").complete


def test_namesakes_are_offered(spelling):
    assert spelling.read("b a k e r").choices == ("Tom Baker", "Ann Baker")
    assert spelling.read("the second").prompt == "Calling Ann Baker."


def test_the_dialog_still_gives_up_or_cancels(spelling):
    prompts = [spelling.read("x y z").prompt for _ in range(3)]
    assert prompts[0] == "I could not find X Y Z. Please spell the name."
    assert prompts[2].startswith("Let us leave that")
    spelling.read("call Zork"), spelling.read("call Zork")
    assert spelling.read("no").intent == "cancel"


def test_the_offer_survives_saving(spelling, tmp_path):
    resumed = spidget.load(tmp_path / "model.yaml", saved=spelling.save())
    assert resumed.read("n i a m h").prompt == "Calling Niamh Kowalski."


def test_a_form_keeps_its_other_slots(talk):
    slots = {"n": {"type": "number", "max": 99}, "payee": {"slotList": "names", "ask": "Whom?"}}
    session = talk(command(["pay {n} [to {payee}]"], slots=slots), datapool={"names": NAMES})
    turns = [session.read(text) for text in ("pay 5", "Zork", "Zork", "t o m")]
    assert turns[2].prompt.endswith("Please spell the name.")
    assert (turns[3].slots, turns[3].complete) == ({"n": 5, "payee": "Tom Baker"}, True)


def test_common_words_are_not_spelt(calling):
    session = calling(["home", "work"])
    assert all("spell" not in session.read("call Zork").prompt for _ in range(3))


def test_a_spelling_in_synthetic_speech(spelling):
    assert spelling.hear(speech("N, G, U, Y, E, N"), 16000).slots == {"name": "Siobhan Nguyen"}
