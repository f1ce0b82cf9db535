"""Parts of a list, values other than those said, metadata, and lists that all sessions share."""

import pytest

import spidget
from dialog.flow.conversation import Conversation
from dialog.model.datapool import slot_list
from dialog.model.live_lists import LiveModel
from dialog.model.loading.loader import load_model
from tests.support import command

THINGS = [{"value": name, "kind": kind} for name, kind in (("lamp", 1), ("fan", 2), ("gate", 3))]


@pytest.mark.parametrize(
    ("kinds", "taken"),
    [
        ([1, 2], ["lamp", "fan"]),
        ({"not": 2}, ["lamp", "gate"]),
        ({"not": [1, 3]}, ["fan"]),
        ([], []),
    ],
)
def test_where_takes_several_values_or_all_others(talk, kinds, taken):
    slots = {"thing": {"slotList": "things", "where": {"kind": kinds}}}
    session = talk(
        command(["start {thing}"], slots=slots, freeWording=False), datapool={"things": THINGS}
    )
    names = [thing["value"] for thing in THINGS]
    assert [name for name in names if session.read(f"start {name}").complete] == taken


def test_questions_say_what_was_said_and_the_program_gets_what_it_stands_for(talk):
    slots = {
        "level": {"slotList": "levels", "gives": "out", "recognizedSlot": "level"},
        "step": {"type": "number", "max": 9, "decimals": 1, "multiplier": -0.1},
    }
    calls = []
    session = talk(
        command(
            ["from {level} down {step}"],
            slots=slots,
            confirm="{level} less {step}?",
            action="dim",
            metadata={"cost": 2},
        ),
        datapool={"levels": [{"value": "maximum", "out": 100}, "usual"], "level": None},
        load={"actions": {"dim": lambda _, given: calls.append(given)}},
    )
    assert session.read("from maximum down 3").prompt == "maximum less 3?"
    turn = session.read("yes")
    assert [turn.slots] == calls == [{"level": 100, "step": -0.3}]
    assert (session.datapool["level"], turn.metadata) == (100, {"cost": 2})
    assert session.read("from usual down 1").slots["level"] == "usual"
    assert session.read("no").metadata is None


@pytest.mark.parametrize(
    "slot", [{"type": "date", "multiplier": 2}, {"type": "date", "gives": "a"}]
)
def test_a_slot_that_cannot_give_another_value_is_a_fault(talk, slot):
    with pytest.raises(spidget.ModelError, match="`gives` needs a `slotList`"):
        talk(command(["on {day}"], slots={"day": slot}))


def test_a_whole_number_ends_before_the_and_between_two_slots(talk):
    slots = {"hours": {"type": "number", "max": 9}, "part": {"slotList": "parts"}}
    session = talk(
        command(
            ["wait {hours} [and [a] {part}] hours", "rest {hours} and [a] {part} hours"],
            slots=slots,
        ),
        datapool={"parts": ["half", "quarter"]},
    )
    assert session.read("rest 2 and a half hours").slots == {"hours": 2, "part": "half"}
    assert session.read("wait one and a quarter hours").slots == {"hours": 1, "part": "quarter"}
    for said in ("2.5", "two point five", "2 1/2", "two and a third", "two and three quarters"):
        assert not session.read(f"wait {said} hours").complete


def test_free_wording_needs_the_slots_of_some_phrase(talk):
    slots = {name: {"slotList": f"{name}s"} for name in ("room", "floor", "colour")}
    session = talk(
        command(["make the {room} {colour}", "make the {floor} floor {colour}"], slots=slots),
        command(["what time is it"], "time"),
        datapool={"rooms": ["den"], "floors": ["top"], "colours": ["red"]},
    )
    assert not any(session.read(said).complete for said in ("make it red", "yes", "yes"))


def test_live_lists_reach_old_and_new_sessions_and_are_compiled_once(write):
    calling = command(["call {name}"], slots={"name": {"slotList": "names"}})
    path = write({"datapool": {"names": ["Ann"]}, "talks": {"main": {"spidgets": [calling]}}})
    model = LiveModel.of(load_model(path))
    before = Conversation(model)
    assert model.replace_lists({"names": [{"value": "Bob"}], "unused": ["x"]})
    assert not model.replace_lists({"names": [{"value": "Bob"}]})
    after = Conversation(model)
    assert slot_list(before.datapool, "names") is slot_list(after.datapool, "names")
    after.datapool["names"][0]["value"] = "Cy"
    assert before.take("call Bob").slots == {"name": "Bob"}
    assert after.take("call Cy").slots == {"name": "Cy"}


def test_a_question_says_what_would_be_done_though_the_bare_name_is_a_phrase(talk):
    slots = {"thing": {"slotList": "things"}}
    spidget = command(["[the] {thing}", "start [the] {thing}"], slots=slots, freeWording=False)
    turn = talk(spidget, datapool={"things": THINGS}).read("start the lamp tomorrow")
    assert turn.prompt.endswith("Did you mean: start lamp?")
