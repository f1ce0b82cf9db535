"""People's own words, through the whole dialog."""

import pytest
import yaml

import spidget
from benchmarks.conversations import cases_in, play
from tests.dialog.understanding.test_decision import NOT_JUST_A_COMMAND
from tests.support import FIXTURES, command, speech

SAMPLES = {
    "switchOn": ["switch the {device} on", "I need the {device} running", "start the {device}", "fire up the {device}", "get the {device} going", "power on the {device}"],
    "switchOff": ["switch the {device} off", "kill the {device}", "shut down the {device}", "I'm done with the {device}", "cut the power to the {device}", "stop the {device}"],
    "unlock": ["open up the {door}", "let me in through the {door}", "release the {door}", "I need the {door} unlocked"],
    "call": ["get {person} on the line", "I need a word with {person}", "phone {person}", "give {person} a ring"],
    "warmer": ["make it {degrees} degrees warmer", "raise the temperature by {degrees}"],
    "thermostat": ["I want it at {degrees} degrees in here", "make the room {degrees} degrees"],
    "volume": ["put the sound at {level}", "set the loudness to {level}"],
    "table": ["we are {guests} for dinner", "reserve a table for {guests}", "get us a table for {guests}"],
    "pizza": ["I fancy a {topping} pizza", "get me a pizza with {topping} on it"],
    "timer": ["count down {length}", "start a {length} timer"],
    "alarm": ["I have to get up at {time}", "set an alarm for {time}"],
    "agenda": ["what's on for {day}", "do I have anything {day}"],
    "pay": ["send {person} {amount} dollars", "I owe {person} {amount} dollars"],
    "trip": ["I want to travel to {town}", "let's go to {town} {day}"],
}  # fmt: skip


@pytest.fixture(scope="module")
def house(tmp_path_factory):
    model = yaml.safe_load((FIXTURES / "house.yaml").read_text())
    for one in model["talks"]["main"]["spidgets"]:
        one["samples"] = SAMPLES.get(one["intent"], [])
    path = tmp_path_factory.mktemp("house") / "house.yaml"
    path.write_text(yaml.safe_dump(model))
    return path


def done_by(session, text):
    turn = session.read(text)
    session.read("cancel")
    return (turn.intent, *turn.slots.values()) if turn.complete else None


def test_samples_make_the_dialog_no_bolder(house):
    cases = cases_in(FIXTURES / "meaning.yaml")
    assert [
        case.say for case in cases if play(case, house, spidget.Session.read)[0] != "right"
    ] == []
    session, texts = spidget.load(house), NOT_JUST_A_COMMAND.strip().replace("\n", ";").split(";")
    assert [text for text in texts if done_by(session, text)] == []


def test_opposites_and_questions_are_not_taken_for_the_command(house):
    session = spidget.load(house)
    texts = """lock up the front door; close the garage door; shut the front door; keep the front door locked
    is the front door open; was the oven switched on; is the fan running; who started the oven
    make it three degrees colder; lower the temperature by three; cancel my table for four
    delete the alarm for seven; hang up on Bob Smith; block Bob Smith; Bob Smith gave me a ring
    secure the garage door; I don't need the fan running; leave the oven alone; the fan is broken
    clean the oven; where is the heater; nobody should open up the front door; text Bob Smith"""
    assert [text for text in texts.replace("\n", ";").split(";") if done_by(session, text)] == []


@pytest.mark.parametrize(
    ("text", "done"),
    [
        ("could you get the fan going please", ("switchOn", "fan")),
        ("shut the heater down", ("switchOff", "heater")),
        ("power off the oven", ("switchOff", "oven")),
        ("ring Bob Smith", ("call", "Bob Smith")),
        ("reserve us a table for six", ("table", 6)),
    ],
)
def test_other_wording_is_carried_out(house, text, done):
    assert done_by(spidget.load(house), text) == done


def test_close_intents_get_a_choice():
    session = spidget.load("car")
    assert session.read("I can't hear the radio").prompt == "Did you mean: turn the volume up?"
    assert session.read("give me the radio").choices == ("turn on the radio", "hear some station")
    assert session.read("the first one").intent == "radioOn"


@pytest.mark.parametrize(
    ("own", "top"),
    [
        ({"freeWording": False}, {}),
        ({}, {"settings": {"freeWording": False}}),
        ({}, {"rejectSamples": ["it gets dark outside"]}),
    ],
)
def test_an_author_can_rein_it_in(talk, own, top):
    samples = ["it is dark in here", "it is too dim", "I can't see"]
    light, text = command(["lights on"], "light", samples=samples), "it is dark outside"
    assert talk(light).read(text).intent == "light"
    assert talk(light | own, **top).read(text).intent is None


def test_one_stray_word_is_not_taken_for_its_neighbour(talk):
    session = talk(*(command([word], word) for word in ("yes", "no", "up", "down")))
    assert [
        session.read(word).intent for word in ("go", "stop", "left", "on", "right", "go on")
    ] == [None] * 6


def test_a_name_is_found_by_its_sound_in_free_wording():
    session = spidget.load("car")
    session.datapool["contacts"].append("Zhivorad Quenneville")
    turn = session.hear(speech("could you get Zhivorad Quenneville on the line"), 16000)
    assert (turn.intent, turn.slots) == ("call", {"contact": "Zhivorad Quenneville"})


@pytest.mark.parametrize("voice", ["slt", "kal16"])
def test_a_plain_word_is_not_bent_into_an_entry(voice):
    session = spidget.load(FIXTURES / "house.yaml")
    session.read("plan a trip")
    assert session.hear(speech("in the morning", voice), 16000).prompt != "On which day?"


def test_a_homophone_before_a_bare_hundred_is_asked_about(talk):
    amount = {"amount": {"type": "number", "max": 1000}}
    session = talk(command(["pay [for] {amount}"], slots=amount))
    for voice in ("slt", "rms", "awb"):
        turn = session.hear(speech("pay four hundred seventy", voice), 16000)
        assert turn.slots == {"amount": 470} or not turn.complete


def test_a_denied_complaint_is_none():
    session = spidget.load("car")
    texts = [
        "it's not too loud",
        "it isn't too quiet",
        "I'm not hot",
        "it's not freezing in here",
        "it's not very warm",
    ]
    texts += [
        "don't make it warmer",
        "never make it cooler",
        "should I make it warmer",
        "don't turn off the radio",
    ]
    assert [text for text in texts if done_by(session, text)] == []
    assert done_by(session, "it's too loud") == ("quieter",)


def test_a_string_that_is_too_long_is_not_bent_to_fit():
    said = speech("open account 1 2 3 4 5 6 7 8 9", "kal16")
    assert not spidget.load(FIXTURES / "house.yaml").hear(said, 16000).complete


def test_a_fragment_of_a_sample_is_no_request():
    session = spidget.load("car")
    words = ["up", "down", "no", "uh up", "off", "write"]
    assert [word for word in words if session.read(word).intent] == []
    assert done_by(session, "softer") == ("quieter",)
