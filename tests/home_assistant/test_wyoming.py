"""The events that Home Assistant's Wyoming integration sends, each on a connection of its own."""

import time

import pytest
from hassil import Intents, TextSlotList, recognize
from jinja2 import Template
from wyoming.asr import Transcript
from wyoming.event import Event
from wyoming.intent import Recognize

from dialog.model.loading.loader import load_model
from spidget.servers.limits import Limits
from tests.home_assistant.caller import slots_of
from tests.support import command

PIN = {"type": "digits", "secret": True, "ask": "Your PIN?", "validate": {"action": "checkPin"}}


@pytest.fixture
def door(write):
    def door(**settings):
        spidgets = [
            command(
                ["unlock the {door}"],
                "Unlock",
                slots={"door": {"slotList": "doors"}},
                confirm="Really?",
                reply="Unlocked.",
            ),
            command(
                ["write down {note}"],
                "HassNote",
                slots={"note": {"type": "dictation"}},
                reply="Noted {note}.",
            ),
            command(["cancel the alarm"], "cancel"),
            command(["open the safe"], "Open", slots={"pin": PIN}),
        ]
        talks = {"main": {"spidgets": spidgets}}
        settings = {"freeWording": False, **settings}
        return load_model(
            write({"datapool": {"doors": ["gate"]}, "talks": talks, "settings": settings})
        )

    return door


def test_a_transcript_has_the_words_said_and_hassil_matches_it(start, follow):
    caller = start(*follow())
    sentences = ["turn on the {name}", "dim the {name} to ({0..100:n}[%| percent]|{level:n})"]
    intents = Intents.from_dict({
        "language": "en", "intents": {"Any": {"data": [{"sentences": sentences}]}},
        "lists": {"level": {"values": [{"in": "minimum", "out": 1}]}},
    })  # fmt: skip
    names = {"name": TextSlotList.from_strings(["Floor Lamp", "reading light"])}
    for said, written, brightness in (
        ("dim the reading light to minimum", "dim the reading light to minimum", 1),
        (
            "please dim the floor lamp to a hundred percent",
            "dim the Floor Lamp to 100 percent",
            100,
        ),
    ):
        assert caller.transcribe(said) == written
        assert recognize(written, intents, names).entities["n"].value == brightness
        assert slots_of(caller.say(written)) == {"name": "Floor Lamp", "brightness": brightness}


def test_no_intent_before_the_yes_and_only_in_its_own_conversation(start, door):
    caller = start(door())
    question = caller.say("unlock the gate")
    assert (question.type, question.data["text"]) == ("handled", "Really?")
    assert question.data["continue_conversation"]
    assert caller.say("yes", "other").type == "not-recognized"
    assert caller.transcribe("yes") == "yes"
    done = caller.say("yes")
    assert (slots_of(done), done.data["text"]) == ({"door": "gate"}, "Unlocked.")
    assert done.data["context"] == {"conversation_id": "one"}
    assert caller.say("yes").type == "not-recognized"
    answers = [caller.say(text) for text in ("unlock the gate", "no", "cancel the alarm")]
    assert [answer.type for answer in answers] == ["handled", "handled", "intent"]


def test_without_an_id_a_question_waits_briefly_for_the_next_connection(start, door, monkeypatch):
    def answers(*texts):
        return [caller.send(Transcript(text).event())[0].type for text in texts]

    caller = start(door())
    assert answers("unlock the gate", "yes", "yes") == ["handled", "intent", "not-recognized"]
    assert (caller.say("unlock the gate").type, answers("yes")) == ("handled", ["not-recognized"])
    monkeypatch.setattr("spidget.servers.wyoming_conversations._HANDOVER_SECONDS", 0)
    assert answers("unlock the gate", "yes") == ["handled", "not-recognized"]


def test_recognize_gives_nothing_that_needs_a_yes(start, door):
    caller = start(door())
    assert slots_of(caller.send(Recognize("write down milk").event())[0]) == {"note": "milk"}
    assert caller.send(Recognize("unlock the gate").event())[0].type == "not-recognized"
    asked = [
        Recognize(text, {"conversation_id": "a"}).event() for text in ("unlock the gate", "yes")
    ]
    assert [caller.send(event)[0].type for event in asked] == ["handled", "intent"]


def test_a_doubtful_command_is_no_transcript(start, door):
    assert start(door(confirmBelow=1)).transcribe("cancel the alarm") == ""


def test_for_a_home_a_doubtful_command_is_asked_about(start, door, follow):
    caller = start(door(confirmBelow=1), follow()[1])
    assert caller.transcribe("cancel the alarm") == "(unclear 1)"
    assert caller.say("(unclear 1)").data["text"] == "Did you say: cancel the alarm?"
    assert caller.say("yes").data["name"] == "cancel"
    assert caller.say("(unclear 1)").type == "not-recognized"


def test_where_the_speaker_stands(start, follow, assistant):
    for area in ("den", "hall"):
        assistant.put(f"light.{area}", "Spot", area_id=area)
    assistant.put("assist_satellite.wall", "Wall", exposed=False, area_id="hall", device_id="puck")
    caller = start(*follow())
    assert slots_of(caller.say("turn on the lights", device_id="puck"))["area"] == "Den"
    at_the_wall = {"device_id": "puck", "satellite_id": "assist_satellite.wall"}
    assert slots_of(caller.say("turn on the spot", **at_the_wall)) == {
        "name": "Spot", "domain": "light", "area": "Hall",
    }  # fmt: skip
    assert "2 devices are called Spot" in caller.say("turn on the spot").data["text"]
    assert caller.say("turn on the lights").data["text"] == "In which area?"
    answer = caller.say(caller.transcribe("the den"))
    assert slots_of(answer) == {"area": "Den", "domain": "light"}


def test_a_current_version_gets_templates_and_several_intents(start, follow):
    caller = start(*follow())
    answers = caller.send(
        Transcript("dim the floor lamp to 1% and turn on the ceiling fan").event()
    )
    assert [event.type for event in answers] == [
        "intents-start",
        "intent",
        "intent",
        "intents-stop",
    ]
    replies = [
        Template(event.data["text"]).render(slots=slots_of(event), state={"domain": "fan"})
        for event in answers[1:3]
    ]
    assert replies == ["Floor Lamp is at 1", "The fan is on"]


def test_an_older_version_gets_plain_text_and_one_intent_a_turn(start, follow, assistant):
    assistant.version = "2025.4.4"
    caller = start(*follow())
    first = caller.say("dim the floor lamp to 5% and turn on the ceiling fan")
    assert first.data["text"].startswith("Floor Lamp is at 5") and first.data["text"].endswith("?")
    second = caller.say("yes")
    assert (slots_of(second), second.data["text"]) == ({"name": "Ceiling Fan"}, "Done.")
    assert "cannot look that up" in caller.say("how is the ceiling fan").data["text"]


def test_several_intents_are_refused_where_one_could_be_lost(start, door):
    answer = start(door(severalAtOnce=True)).say("cancel the alarm and write down milk")
    assert (answer.type, answer.data["text"][:16]) == ("not-handled", "Nothing was done")


def test_dictated_text_is_no_template_and_faults_get_an_answer(start, door):
    caller = start(door())
    assert "7 * 7" in Template(caller.say("write down a {{{ 7 * 7 }}} {% b").data["text"]).render()
    assert caller.say("word " * 1000).type == "not-handled"
    assert caller.say("").type == "not-recognized"


def test_dictation_reaches_home_assistant_without_its_full_stop(start, door):
    assert slots_of(start(door()).say("Write down St. Ives.")) == {"note": "St. Ives"}


def test_a_list_of_the_connection_holds_in_its_conversation(start, door):
    change = Event("spidget-list", {"name": "doors", "entries": ["hatch"]})
    assert start(door()).send(change, Transcript("unlock the hatch").event())[1].type == "handled"


def test_a_check_by_the_host_is_never_taken_as_passed(start, door):
    caller = start(door())
    assert "PIN" in caller.say("open the safe").data["text"]
    heard = caller.transcribe("two four six eight")
    assert (heard, caller.say(heard).type) == ("(unclear 1)", "not-handled")


def test_an_open_question_outlasts_other_conversations_but_not_the_idle_time(start, door):
    caller = start(door(), limits=Limits(3, 1.5))
    for name in ("one", "two"):
        caller.say("unlock the gate", name)
    for number in range(4):
        caller.say("cancel the alarm", f"passing {number}")
    assert caller.say("yes", "one").type == "intent"
    time.sleep(1.6)
    assert caller.say("yes", "two").type == "not-recognized"
