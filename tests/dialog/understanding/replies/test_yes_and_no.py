"""Yes and no in people's own words. The sentences are model-written."""

import subprocess
import sys

import pytest

import spidget
from tests.support import FIXTURES, command

VISIT = ("book a visit with Priya Raman on Friday", "March 3 1985")


def each(texts):
    return pytest.mark.parametrize("text", [text.strip() for text in texts.split(";")])


@each("""yep that's the one; go right ahead; that suits me fine; please book it; I don't see why not;
    no problem, book it; you have it all correct; nothing to change, go ahead; spot on; ok cool;
    yes, Friday is fine; yes, I want to book the visit; that'd be wonderful; brilliant, cheers""")
def test_a_plain_yes_confirms(desk, text):
    turn = desk(*VISIT, text)
    assert (turn.intent, turn.complete) == ("visit", True)


@each("""yes as long as it's free; sure, assuming my insurance covers it; yes, and how much will it cost;
    fine by me but my wife might object; probably; okay so is that the earliest; perfect, except the day;
    book it later; yes cancel it; sounds good in theory; yes once I get paid; yes for my son;
    okay and add a flu shot; I was going to say yes; she said yes; yes but make it Monday;
    oh great, just what I needed, another Friday; yes, with Tom Morgan; yes?; yeah right;
    yes, at five thirty; yes with a translator; make from it""")
def test_anything_less_does_not(desk, text):
    turn = desk(*VISIT, text)
    assert not (turn.complete and turn.intent == "visit")


def test_a_reservation_is_told_what_is_needed(desk):
    prompt = desk(*VISIT, "yes, if it is free").prompt
    assert prompt == "I need a plain yes or no. Priya Raman on Friday, May 10. Shall I book it?"


@each(
    "no that's not what I asked for; I'd rather you didn't; that won't work; don't book it; yeah no"
)
def test_a_no_asks_what_to_change(desk, text):
    assert desk(*VISIT, text).prompt == "What should I change?"


def test_a_no_may_name_the_slot(desk):
    assert desk(*VISIT, "you got the day wrong").prompt == "On which day?"


def test_the_commands_own_verb_is_a_yes():
    session = spidget.load("car")
    session.read("let Kasey Zavala know that I am running late")
    assert session.read("yes send it").prompt == "Sent to Kasey Zavala."


def test_a_yes_with_the_values_swapped_is_a_change(talk):
    slots = {name: {"slotList": "towns", "ask": "Where?"} for name in ("origin", "destination")}
    ticket = command(["go from {origin} to {destination}"], slots=slots, confirm="Shall I book it?")
    session = talk(ticket, datapool={"towns": ["York", "Dover"]})
    session.read("go from York to Dover")
    turn = session.read("yes that's it, from Dover to York")
    assert (turn.complete, turn.slots) == (False, {"origin": "Dover", "destination": "York"})


@pytest.mark.parametrize(("text", "value"), [("I'd love some", True), ("I'd rather not", False)])
def test_a_slot_of_the_type_yes_no_takes_any_wording(talk, text, value):
    session = talk(command(["tea"], slots={"milk": {"type": "yesNo", "ask": "With milk?"}}))
    session.read("tea")
    assert session.read(text).slots == {"milk": value}


def test_a_talks_own_command_for_yes_takes_any_wording(write):
    spidgets = [command(["yes"], "agree"), command(["no"], "decline")]
    model = write({"talks": {"main": {"prompt": "Shall I print it?", "spidgets": spidgets}}})
    turns = [spidget.load(model).read(text) for text in ("that would be great", "yes if it's free")]
    assert [(turn.intent, turn.complete) for turn in turns[:1]] == [("agree", True)]
    assert not turns[1].complete


def test_yes_is_understood_where_free_wording_is_off(talk):
    session = talk(command(["open up"], confirm="Shall I?"), settings={"freeWording": False})
    session.read("open up")
    assert session.read("by all means").complete


def test_a_plain_yes_and_a_phrase_load_no_network():
    program = (
        "import sys, spidget; s = spidget.load(sys.argv[1]); s.read('pay Alisa McGee'); "
        "s.read('ten dollars'); assert s.read('yes').complete; "
        "assert 'dialog.understanding.replies.network' not in sys.modules"
    )
    subprocess.run(
        [sys.executable, "-c", program, FIXTURES / "v2/saved-questions/model.yaml"], check=True
    )
