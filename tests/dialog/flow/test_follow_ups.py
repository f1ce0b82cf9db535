"""What carries on from the last command, and what takes it back."""

import pytest

import spidget
from tests.support import command


def done_by(session, *texts):
    turn = [session.read(text) for text in texts][-1]
    return (turn.intent, *turn.slots.values()) if turn.complete else None


@pytest.mark.parametrize(("texts", "intent", "slots"), [
    (["turn on the fan", "and the heater"], "switchOn", {"device": "heater"}),
    (["turn on the fan", "the desk lamp too"], "switchOn", {"device": "desk lamp"}),
    (["call Priya Raman", "what about Tom Morgan"], "call", {"person": "Tom Morgan"}),
    (["turn on the fan", "do that again"], "switchOn", {"device": "fan"}),
    (["turn on the kitchen lights", "and the bedroom", "turn those off"], "lightsOff", {"room": "bedroom"}),
])  # fmt: skip
def test_a_follow_up_is_carried_out(desk, texts, intent, slots):
    turn = desk(*texts)
    assert (turn.complete, turn.intent, turn.slots) == (True, intent, slots)


@pytest.mark.parametrize("texts", [
    ["turn on the fan", "a bit more"], ["call Priya Raman", "again"], ["turn on the fan", "play jazz", "turn it off"],
    ["turn on the fan", "call Zork Blip", "turn it off"], ["turn on the fan", "book a table", "cancel", "and the heater"],
])  # fmt: skip
def test_nothing_is_carried_on_from_the_wrong_command(desk, texts):
    turn = desk(*texts)
    assert not turn.complete or turn.intent == "repeat"


def test_a_step_can_be_repeated_and_turned_round():
    assert done_by(spidget.load("car"), "louder", "a bit more", "again") == ("louder",)
    assert done_by(spidget.load("car"), "I'm cold", "even more") == ("warmer",)
    assert done_by(spidget.load("car"), "louder", "too much", "yes") == ("quieter",)


def test_a_follow_up_asks_for_no_second_pin_and_survives_saving():
    actions = dict.fromkeys(
        ["checkPin", "pay", "transfer", "requestAdviser", "connect"], lambda *_: None
    )
    session = spidget.load("bank", actions=actions)
    done_by(session, "what's my balance", "2468")
    saved = session.save()
    assert "2468" not in saved.replace('"madeUpPin"', "")
    assert done_by(spidget.load("bank", actions=actions, saved=saved), "and savings?") == (
        "balance",
        "savings",
    )


@pytest.fixture
def counting(talk):
    undo = {"set": {"total": "{total - n}"}, "action": "back", "reply": "Back to {total}."}
    add = command(
        ["add {n}"],
        "add",
        slots={"n": {"type": "number", "max": 9}},
        set={"total": "{total + n}"},
        undo=undo,
    )
    calls = []
    others = (
        command(["reset"], "reset", set={"total": 0}),
        command(["total"], "total", reply="{total}"),
    )
    load = {"actions": {"back": lambda _, slots: calls.append(slots)}}
    return talk(add, *others, datapool={"total": 0}, load=load), calls


def test_undo_takes_commands_back_one_by_one(counting):
    session, calls = counting
    done_by(session, "add 2", "add 5", "total")
    prompts = [session.read(text).prompt for text in ("undo", "take that back", "undo")]
    assert prompts == ["Back to 2.", "Back to 0.", "There is nothing to undo."]
    assert calls == [{"n": 5}, {"n": 2}]


def test_nothing_is_undone_across_a_command_that_cannot_be(counting):
    session, calls = counting
    assert done_by(session, "add 2", "reset", "undo") is None and calls == []


def test_a_final_talk_ends_the_dialog_despite_global_spidgets(write):
    talks = {
        "main": {"spidgets": [command(["leave"], next="end")]},
        "end": {"prompt": "Bye.", "final": True},
    }
    session = spidget.load(
        write({"talks": talks, "spidgets": [command(["time"], "time")], "commands": ["cancel"]})
    )
    assert session.read("leave").prompt == "Bye." and session.finished
    assert [session.read(text).intent for text in ("time", "cancel")] == [None, None]
