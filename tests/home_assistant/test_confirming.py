"""A command that needs a yes reaches no other agent first. The speech is synthetic."""

import pytest
from wyoming.intent import Recognize

from dialog.model.loading.loader import load_model
from tests.home_assistant.caller import slots_of
from tests.support import command

DOOR = {"name": {"slotList": "doors", "ask": "Which door?"}}
LAMP = {"name": {"slotList": "lamps"}}
LEVEL = {"type": "number", "min": 0, "max": 100, "validate": {"that": "level <= 50"}}
TIMER = {"conversation_command": {"type": "dictation"}, "seconds": {"type": "number", "max": 100}}
SPIDGETS = [
    command(["unlock the {name}", "unlock"], "HassTurnOff", slots=DOOR, confirm="Really?"),
    command(["turn on the {name}"], "HassTurnOn", slots=LAMP, reply="It is on."),
    command(["set the heater to {level}"], "Heat", slots={"level": LEVEL}),
    command(["write down {note}"], "Note", slots={"note": {"type": "dictation"}}),
    command(["{conversation_command} in {seconds} seconds"], "HassStartTimer", slots=TIMER),
]


@pytest.fixture
def model(write):
    datapool = {"doors": ["gate", "garage"], "lamps": ["lamp", "spotlight"]}
    talks = {"main": {"spidgets": SPIDGETS}}
    return load_model(
        write({"datapool": datapool, "talks": talks, "settings": {"freeWording": False}})
    )


def timer(words, seconds=5):
    return {"conversation_command": words, "seconds": seconds}


def test_a_delayed_command_is_confirmed_before_its_timer_starts(start, model):
    caller = start(model)
    assert caller.say("please unlock the gate in 5 seconds").data["text"] == "Really?"
    answer = caller.say("yes")
    assert (answer.data["name"], slots_of(answer)) == ("HassStartTimer", timer("unlock the gate"))
    assert slots_of(caller.say("turn on the lamp")) == {"name": "lamp"}


@pytest.mark.parametrize(
    "texts",
    [
        ["unlock in 5 seconds", "the garage", "yes"],
        ["unlock the gate in 5 seconds", "no, the garage", "yes"],
        ["unlock the gate", "unlock the garage in 5 seconds", "mumble", "yes"],
    ],
)
def test_the_timer_holds_what_the_dialog_has_settled(start, model, texts):
    *questions, last = map(start(model).say, texts)
    assert {question.type for question in questions} == {"handled"}
    assert slots_of(last) == timer("unlock the garage")


def test_a_delayed_command_that_needs_no_question_is_not_said_to_be_done(start, model):
    answer = start(model).say("turn on the lamp in 5 seconds")
    assert (slots_of(answer), answer.data.get("text")) == (timer("turn on the lamp"), None)


@pytest.mark.parametrize(
    "texts",
    [
        ["unlock the gate in 5 seconds", "no", "yes"],
        ["open sesame in 5 seconds"],
        ["unlock the gate in 9 seconds in 5 seconds", "yes"],
        ["set the heater to 90 in 5 seconds"],
        ["unlock the gate", "yes in 5 seconds"],
    ],
)
def test_no_timer_gets_words_that_were_not_accepted(start, model, texts):
    assert "intent" not in [answer.type for answer in map(start(model).say, texts)]


def test_another_command_takes_the_place_of_a_delayed_one(start, model):
    caller = start(model)
    caller.say("unlock the gate in 5 seconds")
    assert slots_of(caller.say("turn on the lamp")) == {"name": "lamp"}
    assert caller.say("yes").type == "not-recognized"


def test_each_of_several_delayed_commands_gets_its_timer(start, model):
    caller = start(model)
    first = caller.say("turn on the lamp and unlock the gate in 5 seconds")
    assert slots_of(first) == timer("turn on the lamp") and first.data["text"].endswith("Really?")
    assert slots_of(caller.say("yes")) == timer("unlock the gate")


def test_a_delay_is_refused_if_home_assistant_would_read_other_things(
    start, model, follow, assistant
):
    caller = start(model, follow()[1])
    for reading in (("HassTurnOff", {"name": "lamp"}), ("HassTurnOn", {"name": "gate"})):
        assistant.readings["turn on the lamp"] = reading
        assert "cannot be put off" in caller.say("turn on the lamp in 5 seconds").data["text"]
    assistant.readings["turn on the lamp"] = ("HassTurnOn", {"name": "Lamp"})
    assert slots_of(caller.say("turn on the lamp in 5 seconds")) == timer("turn on the lamp")


def test_recognize_gives_no_timer_that_needs_a_yes(start, model):
    def recognized(text):
        return caller.send(Recognize(text).event())[0]

    caller = start(model)
    assert recognized("unlock the gate in 5 seconds").type == "not-recognized"
    assert recognized("open sesame in 5 seconds").type == "not-recognized"
    assert slots_of(recognized("please turn on the lamp in 5 seconds")) == timer("turn on the lamp")


@pytest.mark.parametrize("is_a_home", [True, False])
@pytest.mark.parametrize(
    "text",
    [
        "unlock the garage",
        "turn on the lamp and unlock the garage",
        "unlock the garage tomorrow",
        "unlock the garage in five seconds",
        "write down milk and unlock the garage",
        "set the heater to ninety",
    ],
)
def test_what_must_be_asked_about_leaves_as_a_placeholder(
    start, model, follow, text, is_a_home, request
):
    if (text, is_a_home) == ("unlock the garage tomorrow", False):
        reason = 'its "unlock" is heard as "and lock", and is rejected'
        request.applymarker(pytest.mark.xfail(strict=True, reason=reason))
    assert start(model, follow()[1] if is_a_home else None).transcribe(text) == "(unclear 1)"


@pytest.mark.parametrize("is_a_home", [True, False])
def test_a_rejected_command_leaves_as_no_words_at_all(start, model, follow, is_a_home):
    caller = start(model, follow()[1] if is_a_home else None)
    assert caller.transcribe("unlock the garage tomorrow morning") == ""


def test_our_own_agent_hears_the_command_behind_the_placeholder(start, model):
    caller = start(model)
    question = caller.say(caller.transcribe("unlock the garage")).data["text"]
    assert question == "I have: unlock the garage. Really?"  # A doubt is folded into the confirm.
    assert caller.transcribe("unlock the gate") == "(unclear 2)"
    assert slots_of(caller.say(caller.transcribe("yes"))) == {"name": "garage"}


def test_other_commands_leave_as_their_words(start, model):
    caller = start(model)
    assert caller.transcribe("turn on the lamp") == "turn on the lamp"
    assert caller.transcribe("turn on the lamp in five seconds") == "turn on the lamp in 5 seconds"
    assert caller.transcribe("write down milk").startswith("write down milk")


def test_a_garbled_command_that_needs_a_yes_never_leaves_as_text(start, model):
    assert start(model).transcribe("unlock the garage tomorrow") in ("", "(unclear 1)")
