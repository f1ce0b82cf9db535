"""For a turn that Home Assistant vouches for, the server acts and tells what came of it."""

import pytest
from jinja2 import Template
from wyoming.asr import Transcript
from wyoming.event import Event

from spidget.servers.home_assistant.failures import cause_of
from tests.support import ENGLISH

UNKNOWN_CAUSE = "Home Assistant could not do that. Its log has the cause."
NO_LIGHT = "No entities were in the area (given area 'Den', domains light)"


def chat(*texts, conversation="one", role="user"):
    content = [{"role": "user", "content": text} for text in texts]
    content[-1]["role"] = role
    return {"conversation_id": conversation, "content": content}


@pytest.fixture
def caller(start, follow):
    return start(*follow())


@pytest.fixture
def ask(caller, assistant):
    """Sends a turn that is open in Home Assistant's chat log too."""

    def ask(text):
        assistant.chats = [chat(text)]
        return caller.say(text)

    return ask


def test_a_command_is_carried_out_and_its_response_is_filled_in(ask, assistant):
    answer = ask("turn on the floor lamp")
    assert (answer.type, answer.data["text"]) == ("handled", "The light is on")
    assert assistant.done == [("HassTurnOn", {"name": "Floor Lamp"})]


@pytest.mark.parametrize(
    ("failure", "cause"), [(NO_LIGHT, "There is no light in the area Den."), (500, UNKNOWN_CAUSE)]
)
def test_a_failure_is_told_in_a_plain_sentence(ask, assistant, failure, cause):
    assistant.failures["Den"] = failure
    answer = ask("turn on the den lights")
    assert (answer.type, answer.data["text"]) == ("not-handled", cause)


def test_a_failure_does_not_stop_the_next_command(ask, assistant):
    assistant.failures["Den"] = NO_LIGHT
    assert ask("turn on the den lights and dim the floor lamp to 5%").data["text"] == (
        "Not done: turn on the Den lights. There is no light in the area Den. "
        "Done: dim the Floor Lamp to 5 percent. Floor Lamp is at 5."
    )
    assert assistant.done == [("HassLightSet", {"name": "Floor Lamp", "brightness": 5})]


def test_a_question_is_left_to_home_assistant_with_the_report_in_its_reply(ask, assistant):
    assistant.failures["Den"] = NO_LIGHT
    answer = ask("turn on the den lights and how is the ceiling fan")
    assert answer.data["name"] == "HassGetState"
    assert Template(answer.data["text"]).render(state={"state": "off"}) == (
        "off. Not done: turn on the Den lights. There is no light in the area Den."
    )


@pytest.mark.parametrize(
    "chats",
    [
        [],
        [chat("turn on the ceiling fan")],
        [chat("hello", "turn on the floor lamp", conversation="another")],
        [chat("turn on the floor lamp", "Done", role="assistant")],
    ],
)
def test_any_other_client_only_gets_the_intent(caller, assistant, chats):
    assistant.chats = chats
    assert caller.say("turn on the floor lamp").type == "intent" and not assistant.done


def test_a_client_with_lists_of_its_own_only_gets_the_intent(caller, assistant):
    assistant.chats = [chat("turn on the floor lamp")]
    entries = [{"value": "Oven", "say": ["floor lamp"], "domain": "light"}]
    change = Event("spidget-list", {"name": "name", "entries": entries})
    turn = Transcript("turn on the floor lamp", {"conversation_id": "one"}).event()
    assert caller.send(change, turn)[1].type == "intent" and not assistant.done


@pytest.mark.parametrize(
    ("message", "slots", "cause"),
    [
        (
            "No entities were in the area (given area 'Den', domains media_player, features (4, 8))",
            {"area": "Den"},
            "There is no media player in the area Den that can do that.",
        ),
        (
            "No entities were in the required state (given domains media_player, states playing)",
            {},
            "No media player is playing.",
        ),
        (
            "No matching entities are exposed to the assistant (given floor 'Loft', domains fan)",
            {"floor": "Loft"},
            "No fan on the floor Loft is exposed to Assist.",
        ),
        ("Device does not support timers: device_id=None", {}, "This device has no timers."),
        ("No results found for jazz", {}, "No results found for jazz."),
        ("Error playing media: <Response [502]>", {}, UNKNOWN_CAUSE),
    ],
)
def test_causes(message, slots, cause):
    assert cause_of(message, slots, ENGLISH) == cause
