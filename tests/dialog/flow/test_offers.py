"""Choosing from a list that the dialog reads out. The sentences are model-written."""

import pytest

import spidget
from benchmarks.conversations import NOW
from tests.support import command, speech

TRAINS = [
    {"value": "the Coastal", "leaves": "2030-05-10 09:00", "fare": "40 USD", "minutes": 95, "via": "Hull"},
    {"value": "the Valley", "leaves": "2030-05-10 14:00", "fare": "25 USD", "minutes": 120, "via": "York"},
    {"value": "the Sprinter", "leaves": "2030-05-11 21:00", "fare": "60 USD", "minutes": 70, "via": "York"},
    {"value": "the Dawn", "leaves": "2030-05-17 06:30", "fare": "20 USD", "minutes": 100, "via": "Leeds"},
]  # fmt: skip


@pytest.fixture
def booking(talk):
    def booking(train=None, actions=None, trains=TRAINS, **more):
        offer = {"slotList": "trains", "offer": 3, "ask": "Which?", "where": {"leaves": "{period}"}}
        slots = {"period": {"type": "period"}, "train": offer | (train or {})}
        spidget = command(["book [{period}]"], "book", slots=slots, **more)
        load = {"clock": lambda: NOW, "actions": actions or {}}
        return talk(spidget, datapool={"trains": trains}, commands=["cancel", "back"], load=load)

    return booking


def last_turn(session, *texts):
    return [session.read(text) for text in texts][-1]


@pytest.mark.parametrize(("text", "train"), [
    ("the second one", "Valley"), ("the last", "Sprinter"), ("the middle one", "Valley"), ("Coastal please", "Coastal"),
    ("the one through Hull", "Coastal"), ("Friday morning", "Coastal"), ("two", "Valley"), ("nine in the evening", "Sprinter"),
    ("the earliest", "Coastal"), ("the later one", "Sprinter"), ("the cheaper one", "Valley"), ("the fastest", "Sprinter"),
    ("I'll take the 25 dollar one", "Valley"), ("the afternoon one", "Valley"), ("not the first, the third", "Sprinter"),
    ("the first one via York", "Valley"), ("Saturday would be best", "Sprinter"), ("the most expensive", "Sprinter"),
])  # fmt: skip
def test_an_entry_that_was_read_out_is_taken_at_once(booking, text, train):
    turn = last_turn(booking(), "book", text)
    assert (turn.complete, turn.slots) == (True, {"train": f"the {train}"})


@pytest.mark.parametrize(("text", "trains"), [
    ("nine o'clock", "Coastal Sprinter"), ("via York", "Valley Sprinter"), ("anything cheaper", "Dawn"),
    ("what else is there", "Dawn"), ("none of those", "Dawn"), ("not via York", "Coastal Dawn"),
    ("Friday doesn't work", "Sprinter Dawn"), ("is there anything under 30 dollars", "Valley Dawn"),
    ("the first is too early", "Valley Sprinter Dawn"), ("do you have one on Saturday", "Sprinter"),
])  # fmt: skip
def test_a_wish_narrows_the_offer(booking, text, trains):
    turn = last_turn(booking(), "book", text)
    assert (turn.complete, turn.choices) == (False, tuple(f"the {one}" for one in trains.split()))


def test_an_entry_that_was_not_read_out_is_checked_back(booking):
    session = booking()
    turn = last_turn(session, "book", "the cheapest")
    assert (turn.complete, turn.slots) == (False, {"train": "the Dawn"})
    assert session.read("yes").complete


def test_with_a_confirm_that_is_the_only_question(booking):
    assert last_turn(booking(confirm="{train}?"), "book", "the cheapest").prompt == "the Dawn?"


@pytest.mark.parametrize(("text", "answer"), [
    ("how much is the second", "the Valley: fare 25 dollars. Would you like that?"),
    ("when does the Valley leave", "the Valley: leaves Friday, May 10 at 2 PM. Would you like that?"),
    ("how far is the second", "I do not know that. Would you like that?"),
])  # fmt: skip
def test_one_can_be_asked_about_and_then_taken(booking, text, answer):
    session = booking()
    assert last_turn(session, "book", text).prompt == answer
    assert session.read("I'll take it").slots == {"train": "the Valley"}


@pytest.mark.parametrize(
    "text", ["the first if it has a buffet", "maybe the second", "just a second"]
)
def test_a_hedged_choice_is_not_carried_out(booking, text):
    assert not last_turn(booking(), "book", text).complete


def test_after_the_last_entries_it_says_so(booking):
    assert last_turn(booking(), "book", "others", "others").prompt.startswith("That is all I have.")


def test_a_period_narrows_it_beforehand(booking):
    assert booking().read("book next week").prompt == "I have the Dawn. Would you like that?"
    turn = booking().read("book in July")
    assert (
        turn.prompt.startswith("I have nothing like that. I have the Coastal;") and not turn.slots
    )


def test_keys_pick_by_position(booking):
    session = booking()
    session.read("book")
    assert session.press("3").slots == {"train": "the Sprinter"}


def test_the_host_fills_the_list_for_the_slots_so_far(booking):
    seen = []

    def find(datapool, slots):
        seen.append(str(slots["period"]))
        return TRAINS[1:]

    session = booking({"fetch": "find"}, {"find": find}, trains=[])
    assert session.read("book Friday").choices == ("the Valley",)
    assert seen == ["2030-05-10/2030-05-10"]


@pytest.mark.parametrize(
    ("returned", "prompt"), [([], "I have nothing to offer."), ("x", "Sorry, that did not work.")]
)
def test_a_host_with_nothing_usable_ends_the_form(booking, returned, prompt):
    session = booking({"fetch": "find"}, {"find": lambda *_: returned})
    assert session.read("book").prompt.startswith(prompt)
    assert not session.read("the first").complete


def test_an_entry_that_is_gone_meanwhile_is_not_booked(booking):
    session = booking()
    session.read("book")
    session.datapool["trains"] = TRAINS[1:]
    turn = session.read("the first")
    assert not turn.complete and turn.prompt.startswith(
        "I cannot offer the Coastal then. I have the Valley;"
    )


@pytest.mark.parametrize("text", ["the one in Ohio", "Ohio", "the second one please", "the latter"])
def test_the_dialogs_own_picks_take_any_key(text):
    session = spidget.load("car")
    assert last_turn(session, "navigate to Columbus", text).details["place"]["state"] == "Ohio"


def test_what_is_left_of_a_pick_is_checked_back():
    turn = last_turn(spidget.load("car"), "navigate to Columbus", "not the one in Georgia")
    assert (turn.complete, turn.details["place"]["state"]) == (False, "Ohio")


@pytest.mark.parametrize(("text", "train"), [("the one via Hull", "Coastal"), ("the cheaper one", "Valley"), ("Friday morning", "Coastal")])  # fmt: skip
def test_choosing_in_synthetic_speech(booking, text, train):
    session = booking()
    session.read("book")
    assert session.hear(speech(text), 16000).slots.get("train") == f"the {train}"


@pytest.mark.parametrize(("slot", "fault"), [
    ({"type": "date", "offer": 2}, "`offer` needs a `slotList`"), ({"slotList": "x", "fetch": "f"}, "`fetch` needs `offer`"),
])  # fmt: skip
def test_a_slot_that_cannot_be_offered_is_named(talk, slot, fault):
    with pytest.raises(spidget.ModelError, match=fault):
        talk(command(["go {a}"], slots={"a": slot}), datapool={"x": ["one"]})
