"""Parts of names, and dictation within a phrase."""

import pytest

from tests.support import speech


def test_a_shared_part_is_a_pick(desk):
    assert desk("call Morgan").choices == ("Tom Morgan", "Morgan Ellis")
    assert desk("call Morgan", "Ellis").slots == {"person": "Morgan Ellis"}


@pytest.mark.parametrize("text", ["call Priya", "call doctor Raman"])
def test_the_only_one_is_offered_and_not_called(desk, text):
    assert desk(text).prompt == "Did you mean: call Priya Raman?"


def test_a_name_with_another_surname_is_unlisted(desk):
    assert desk("call Priya Jones").unlisted == {"person": "Priya Jones"}


def test_in_a_long_list(calling):
    session = calling([f"Ann Lot{number}" for number in range(21_000)] + ["Priya Raman"])
    assert session.read("call Priya").slots == {"name": "Priya Raman"}
    assert session.read("call Ann").prompt.startswith("There are many called Ann.")
    assert session.read("Priya Raman").complete


@pytest.mark.parametrize("voice", ["slt", "rms", "awb"])
@pytest.mark.parametrize(
    ("part", "name"), [("Priya", "Priya Raman"), ("Whitlock", "Dana Whitlock")]
)
def test_in_synthetic_speech(calling, voice, part, name):
    session = calling(["Priya Raman", "Tom Morgan", "Dana Whitlock"])
    turn = session.hear(speech(f"call {part}", voice), 16000)
    assert turn.slots == {"name": name}


@pytest.mark.parametrize(("text", "slots"), [
    ("play Simon and Garfunkel", {"title": "Simon and Garfunkel"}),
    ("put on the album Stand by Me", {"album": "Stand by Me"}),
    ("add salt and pepper to the shopping list", {"item": "salt and pepper"}),
    ("add oat milk no wait soy milk to the shopping list", {"item": "soy milk"}),
    ("remind me to buy milk and call Priya Raman", {"task": "buy milk and call Priya Raman"}),
    ("remind me to say sorry to Tom", {"task": "say sorry to Tom"}),
    ("remind me to buy milk I mean buy eggs", {"task": "buy eggs"}),
    ("put on the album Blue Hours by Mara Quill I mean Tom Waits", {"album": "Blue Hours", "artist": "Tom Waits"}),
])  # fmt: skip
def test_dictation_takes_just_its_own_words(desk, text, slots):
    turn = desk(text)
    assert (turn.complete, turn.slots, turn.following) == (True, slots, ())


def test_a_repair_of_unclear_extent_is_asked_about(desk):
    assert (
        desk("remind me to buy milk I mean eggs").prompt == "Did you mean: remind me to buy eggs?"
    )


def test_a_pronoun_is_no_dictation(desk):
    assert not desk("add it to the shopping list").complete


@pytest.mark.parametrize(
    "text", ["cancel my meetings on Friday", "did it snow last week", "I am not working tonight"]
)
def test_another_time_is_not_the_phrases_own(desk, text):
    assert desk(text).intent is None
