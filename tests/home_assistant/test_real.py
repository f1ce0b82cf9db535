"""Against the real Home Assistant, with synthetic speech: python -m tools.check_home_assistant"""

import os
import time
from pathlib import Path

import httpx
import pytest
import yaml

from dialog.model.loading.loader import load_model
from spidget.commands.authoring import import_sentences
from tests.home_assistant.caller import Caller
from tests.home_assistant.real_home import PYTHON, own_sentences, running
from tests.serving import eventually, pcm_of_sounds, serving
from tools.check_home_assistant import RELEASE

pytestmark = pytest.mark.skipif(not PYTHON, reason="run python -m tools.check_home_assistant")

DOOR, BED, KITCHEN = "lock.front_door", "light.bed_light", "light.kitchen_lights"
REALLY = "Really unlock the Front Door?"
WAKE_WORDS = ["hey spidget", "okay computer"]


def write_model(path):
    """Home Assistant's sentences, with what an author adds: wake words, and a question."""
    sentences = os.environ.get("SPIDGET_HOME_ASSISTANT_SENTENCES") or own_sentences() / "en.json"
    import_sentences([Path(sentences)], path)
    model = yaml.safe_load(path.read_text("utf-8")) | {"wakeWord": WAKE_WORDS}
    for spidget in model["talks"]["main"]["spidgets"]:
        if spidget.get("metadata", {}).get("response") == "Unlocking":
            spidget["confirm"] = "Really unlock the {name}?"
    path.write_text(yaml.safe_dump(model, sort_keys=False), "utf-8")


@pytest.fixture(scope="module")
def started(tmp_path_factory):
    folder = tmp_path_factory.mktemp("home")
    write_model(model := folder / "home.yaml")
    with (
        running(folder) as home,
        serving(
            model, "--home-assistant", home.address, SPIDGET_HOME_ASSISTANT_TOKEN=home.token
        ) as (uri, own_url),
        httpx.Client(base_url=own_url, timeout=120, trust_env=False) as spidget,
    ):
        assert home.version == RELEASE
        home.add_integration("wyoming", host="127.0.0.1", port=int(uri.rpartition(":")[2]))
        home.stranger = Caller(uri)
        home.spidget = home.add_assistant("conversation.spidget")
        home.local_first = home.add_assistant("conversation.spidget", prefer_local_intents=True)
        home.built_in = home.add_assistant("conversation.home_assistant")
        datapool = f"/v1/sessions/{spidget.post('/v1/sessions').json()['id']}/datapool"
        home.is_known = lambda name: name in spidget.get(datapool).text
        # A device that stands for a satellite, in an area with no light and no player.
        office = home.call("config/area_registry/create", name="Office")["area_id"]
        home.satellite = home.call("config/entity_registry/get", entity_id="button.push")[
            "device_id"
        ]
        home.call("config/device_registry/update", device_id=home.satellite, area_id=office)
        home.add_integration("shopping_list")
        eventually(lambda: home.is_known("Shopping list"))
        home.call("config/entity_registry/update", entity_id="todo.shopping_list", name="Errands")
        exposure = {"assistants": ["conversation"], "should_expose": True}
        home.call("homeassistant/expose_entity", entity_ids=[DOOR, "lock.kitchen_door"], **exposure)
        home.call("config/area_registry/create", name="Cellar")
        eventually(lambda: home.is_known("Front Door") and home.is_known("Cellar"))
        yield home


@pytest.fixture
def home(started):
    if started.state(DOOR) != "locked":
        started.do("lock", DOOR)
    started.do("turn_off", BED)
    started.do("turn_on", KITCHEN)
    return started


def stays(home, entity_id, state, seconds=3):
    """For longer than the timers of these tests run."""
    time.sleep(seconds)
    return home.state(entity_id) == state


def test_a_light_is_switched_renamed_and_switched_again(home):
    assert home.speak("turn on the bed light", home.spidget).speech == "Turned on the light"
    assert home.state(BED) == "on"
    try:
        # The device's name comes first, and null stands for that composed name.
        names = {"name": "Lantern", "aliases": [None, "reading lamp"]}
        home.call("config/entity_registry/update", entity_id=BED, **names)
        eventually(lambda: home.is_known("Bed Light Lantern"))
        home.speak("turn off the bed light lantern", home.spidget)
        assert home.state(BED) == "off"
        home.speak("turn on the reading lamp", home.built_in)
        assert home.state(BED) == "on"
    finally:
        home.call("config/entity_registry/update", entity_id=BED, name=None, aliases=[None])
        eventually(lambda: not home.is_known("Lantern"))


def test_a_question_is_answered_by_voice(home):
    floor = home.call("config/floor_registry/create", name="Upstairs")["floor_id"]
    area = home.call("config/area_registry/create", name="Pantry", floor_id=floor)["area_id"]
    entry = home.call("config/entity_registry/get", entity_id="light.ceiling_lights")
    home.call("config/device_registry/update", device_id=entry["device_id"], area_id=area)
    eventually(lambda: home.is_known("Pantry"))
    question = home.speak("turn off the lights", home.spidget)
    assert (question.speech, question.listens_again) == ("In which area?", True)
    assert home.state("light.ceiling_lights") == "on"
    home.speak("the pantry", home.spidget, question.conversation)
    assert (home.state("light.ceiling_lights"), home.state(KITCHEN)) == ("off", "on")
    home.speak("turn on the upstairs lights", home.spidget)
    assert home.state("light.ceiling_lights") == "on"


def test_a_command_with_words_left_over_waits_for_a_yes(home):
    home.speak("turn off the kitchen lights tomorrow", home.built_in)
    reply = home.speak("turn off the kitchen lights tomorrow", home.spidget)
    assert reply.listens_again and home.state(KITCHEN) == "on"
    for _ in range(3):  # It may first ask which command is meant.
        if reply.listens_again:
            reply = home.speak("yes", home.spidget, reply.conversation)
    assert home.state(KITCHEN) == "off"


def test_questions_about_the_home_are_answered(home):
    assert home.write("is the front door locked").speech == "Yes"
    assert home.write("is the bed light on").speech == "No, off"
    reply = home.write("turn on the bed light and is the front door locked").speech
    assert (reply, home.state(BED)) == ("Yes. Turned on the light.", "on")


@pytest.mark.parametrize("assistant", ["spidget", "local_first"])
@pytest.mark.parametrize(
    "text", ["unlock the front door in two seconds", "after one second unlock the front door"]
)
def test_a_delayed_command_is_confirmed_first(home, assistant, text):
    assistant = getattr(home, assistant)
    question = home.speak(text, assistant)
    if "Did you" in question.speech:  # A doubt about the words comes before the author's question.
        question = home.speak("yes", assistant, question.conversation)
    assert question.speech.endswith(REALLY) and stays(home, DOOR, "locked")
    reply = home.speak("yes", assistant, question.conversation)
    assert reply.speech.startswith("Command will be executed in")
    eventually(lambda: home.state(DOOR) == "unlocked")


def test_a_delayed_command_that_is_declined_or_not_understood_never_runs(home):
    question = home.write("unlock the front door in 1 second", "declined")
    assert question.speech == REALLY
    home.write("no", "declined")
    for inner in ("turn off the front door", "unlock front door in 1 second", "unlock everything"):
        assert "will be executed" not in home.write(f"{inner} in 1 second").speech
    assert stays(home, DOOR, "locked")


def test_a_delayed_command_that_needs_no_question_just_runs(home):
    for assistant, wanted in ((home.spidget, "on"), (home.built_in, "off")):
        reply = home.speak(f"turn {wanted} the bed light in two seconds", assistant)
        assert reply.speech == "Command will be executed in 2 seconds"
        eventually(lambda wanted=wanted: home.state(BED) == wanted)


@pytest.mark.parametrize("assistant", ["local_first", "built_in"])
@pytest.mark.parametrize(
    "text",
    [
        "unlock the front door",
        "please unlock the front door",
        "turn on the bed light and unlock the front door",
        "unlock the front door and turn on the bed light",
        "unlock the front door for the plumber",
        "unlock the front door in one second",
        "I need you to get the front door unlocked",
    ],
)
def test_no_other_agent_gets_a_command_that_needs_a_yes(home, assistant, text):
    reply = home.speak(text, getattr(home, assistant))
    assert reply.transcript.startswith("(unclear") and home.state(DOOR) == "locked"


def test_with_local_intents_preferred_the_question_is_still_asked(home):
    question = home.speak("unlock the front door", home.local_first)
    assert (question.speech, home.state(DOOR)) == (REALLY, "locked")
    assert home.speak("yes", home.local_first, question.conversation).speech == "Unlocking"
    eventually(lambda: home.state(DOOR) == "unlocked")


@pytest.mark.parametrize("pause", [0.1, 0.2, 0.3])
def test_a_command_right_after_the_wake_word_is_heard_whole(home, pause):
    home.do("turn_on", BED)
    pcm = pcm_of_sounds(0.5, "hey spidget", pause, "turn off the bed light", 2)
    assert home.call_out(pcm, home.spidget).transcript == "turn off the Bed Light"
    assert home.state(BED) == "off"


def test_each_wake_word_is_listed_by_its_own_words(home):
    listed = home.call("wake_word/info", entity_id="wake_word.spidget")["wake_words"]
    assert [one["name"] for one in listed] == WAKE_WORDS


def test_sentence_triggers_fire(home):
    sentences = ["good night", "(it's|it is) movie time", "remember [that] {fact}"]
    home.post(
        "config/automation/config/evening",
        alias="Evening",
        triggers=[{"trigger": "conversation", "command": sentences}],
        actions=[
            {"action": "light.toggle", "target": {"entity_id": BED}},
            {"set_conversation_response": "Fired {{ trigger.slots.get('fact', '') | lower }}"},
        ],
    )
    eventually(lambda: home.stranger.transcribe("good night") == "good night")
    assert home.call("conversation/sentences/list")["trigger_sentences"] == sentences
    assert (home.speak("good night", home.spidget).speech, home.state(BED)) == ("Fired", "on")
    assert home.speak("it is movie time", home.built_in).speech == "Fired"
    assert home.speak("remember that the car is red", home.spidget).speech == "Fired the car is red"
    assert "will be executed" in home.write("good night in 1 second").speech
    eventually(lambda: home.state(BED) == "off")
    home.do("turn_off", "automation.evening")
    eventually(lambda: home.stranger.transcribe("good night") != "good night")


def test_a_room_with_no_player_is_named_as_the_cause(home):
    reply = home.speak("turn the volume up", home.spidget, device_id=home.satellite)
    assert reply.speech == "There is no media player in the area Office that can do that."


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("turn on the lights", "There is no light in the area Office."),
        ("pause", "There is no media player in the area Office that is playing."),
        ("open the curtains in the cellar", "There is no curtain in the area Cellar."),
        ("turn on the bed light in the cellar", "There is no device called Bed Light in the area Cellar."),
        ("what is the temperature in the cellar", "There is no thermostat in the area Cellar."),
        ("set a timer for 5 minutes", "This device has no timers."),
        ("cancel the pizza timer", "There is no such timer."),
        ("delete apples from my errands list", "Apples is not on the list."),
        ("set the kitchen window position to 50%", "The device called Kitchen Window reported an error."),
    ],
)  # fmt: skip
def test_other_failures_have_plain_causes(home, text, cause):
    assert home.write(text, device_id=home.satellite).speech == cause


def test_of_several_commands_the_reply_tells_which_were_done(home):
    home.do("unlock", DOOR)
    reply = home.speak("turn off the lights in the office and lock the front door", home.spidget)
    assert reply.speech == (
        "Not done: turn off the lights in the Office. There is no light in the area Office. "
        "Done: lock the Front Door. Locking."
    )
    eventually(lambda: home.state(DOOR) == "locked")


def test_a_command_is_done_while_the_next_one_is_asked_about(home):
    reply = home.speak("turn on the bed light and unlock the front door", home.spidget)
    assert (reply.speech, reply.listens_again) == (f"Turned on the light. {REALLY}", True)
    assert (home.state(BED), home.state(DOOR)) == ("on", "locked")


def test_another_wyoming_client_does_not_get_the_use_of_the_token(home):
    assert home.stranger.say("turn on the bed light").type == "intent"
    assert home.state(BED) == "off"


@pytest.mark.parametrize(
    "sentences", sorted(own_sentences().glob("*.json")) if PYTHON else [], ids=lambda x: x.stem
)
def test_every_language_is_imported_as_a_model_that_loads(sentences, tmp_path, capsys):
    import_sentences([sentences], tmp_path / "home.yaml")
    assert load_model(tmp_path / "home.yaml").all_commands()
    assert "`errors` is not carried over" in capsys.readouterr().err
