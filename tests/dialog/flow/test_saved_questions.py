"""A saved session of each version goes on from each kind of question."""

import json

import pytest

import spidget
from dialog.flow.saving.frames import PATTERNS
from dialog.values.plain import plain
from tests.support import FIXTURES

PAID = ("pay", {"contact": "Alisa McGee", "amount": "10.00 USD"})
FAN = ("switchOn", {"device": "fan"})
ANSWERS = {
    "collect": (["ten dollars", "yes"], [PAID]),
    "confirm": (["yes"], [PAID]),
    "correct": (["the amount", "back", "nothing", "yes"], [PAID]),
    "clarify": (["yes"], [FAN]),
    "offer": (
        ["the second one", "yes"],
        [("pay", {"contact": "Jon Smith", "amount": "10.00 USD"})],
    ),
    "whichCommand": (["two", "yes"], [("openDoor", {})]),
    "spell": (["m c g e e", "ten dollars", "yes"], [PAID]),
    "digitGroups": (["0100"], [("dial", {"number": "5550100"})]),
    "declined": (["the device", "heater", "yes"], [("switchOn", {"device": "heater"})]),
    "setAside": (["5550100", "ten dollars", "yes"], [("dial", {"number": "5550100"}), PAID]),
    "queued": (["ten dollars", "yes", "yes"], [PAID, FAN]),
    "interruption": (["ignore it", "ten dollars", "yes"], [("ignore", {}), PAID]),
}


def saved(version, pattern):
    folder = FIXTURES / f"v{version}" / "saved-questions"
    return folder / "model.yaml", json.loads((folder / "sessions.json").read_text())[pattern]


def test_every_kind_of_frame_has_a_fixture():
    assert {*ANSWERS, "whichSlot", "browse"} == PATTERNS.keys()


def test_an_offer_and_an_undo_go_on():
    folder = FIXTURES / "v2" / "saved-offer"
    session = spidget.load(folder / "model.yaml", saved=(folder / "session.json").read_text())
    assert session.prompt == "I have noon; or 3 PM. Which?"
    assert str(session.read("the second").slots["period"]) == "12:00/17:59"
    assert [session.read("undo").prompt for _ in "ab"] == ["Dropped 3 PM.", "Dropped 9 AM."]


def test_the_question_about_a_slot_goes_on():
    saved = (FIXTURES / "v2" / "saved-slot-question.json").read_text()
    session = spidget.load(FIXTURES / "desk.yaml", saved=saved)
    assert session.prompt == "Is Leeds for 1, the origin; or 2, the destination?"
    assert session.read("two").slots == {"origin": "York", "destination": "Leeds"}


@pytest.mark.parametrize("version", [1, 2])
@pytest.mark.parametrize("pattern", ANSWERS)
def test_the_conversation_goes_on(version, pattern):
    model, content = saved(version, pattern)
    session = spidget.load(model, saved=json.dumps(content))
    assert content["version"] == version and session.prompt == content["prompt"]
    assert pattern in [frame["pattern"] for frame in json.loads(session.save())["stack"]]
    answers, commands = ANSWERS[pattern]
    turns = [session.read(answer) for answer in answers]
    done = [turn for turn in turns if turn.complete and turn.intent != "back"]
    assert [(turn.intent, plain(turn.slots)) for turn in done] == commands


@pytest.mark.parametrize("change", [
    {"pattern": "dance"}, {"form": None}, {"groups": ["1"]}, {"pattern": "setAside"},
    {"pattern": "declined", "form": None, "question": {"pattern": "interruption", "talk": "main", "visited": []}},
])  # fmt: skip
def test_a_frame_that_cannot_be_is_named(change):
    model, content = saved(2, "collect")
    content["stack"][0] |= change
    with pytest.raises(spidget.SpidgetError, match=r"damaged: .* is no (frame|question)"):
        spidget.load(model, saved=json.dumps(content))
