"""Against the real Home Assistant, in an environment of its own. See docs/home-assistant.md."""

import json
import os
import socket
import subprocess
from itertools import count
from pathlib import Path

import httpx
import pytest
from websockets.sync.client import connect

from tests.serving import eventually, pcm_of_speech, serving
from tests.support import cli

PYTHON = os.environ.get("SPIDGET_HOME_ASSISTANT_PYTHON")
OWN_ENVIRONMENT = {name: value for name, value in os.environ.items() if name != "PYTHONPATH"}
FIND_SENTENCES = "import home_assistant_intents as h; print(h.__path__[0] + '/data/en.json')"
pytestmark = pytest.mark.skipif(not PYTHON, reason="needs SPIDGET_HOME_ASSISTANT_PYTHON")


class RealHome:
    """Does what a user does in the front end, through the same calls."""

    def __init__(self, http, link, token):
        self._http, self._link, self._numbers = http, link, count(1)
        link.recv(60)
        link.send(json.dumps({"type": "auth", "access_token": token}))
        assert self._receive()["type"] == "auth_ok"

    def _receive(self):
        return json.loads(self._link.recv(120))

    def call(self, command, **arguments):
        self._link.send(json.dumps({"id": next(self._numbers), "type": command, **arguments}))
        answer = self._receive()
        assert answer["success"], answer
        return answer["result"]

    def state(self, entity_id):
        return self._http.get(f"/api/states/{entity_id}").json()["state"]

    def add_wyoming(self, uri):
        flows, (host, port) = "/api/config/config_entries/flow", uri[6:].split(":")
        flow = self._http.post(flows, json={"handler": "wyoming"}).json()["flow_id"]
        entry = self._http.post(f"{flows}/{flow}", json={"host": host, "port": int(port)}).json()
        assert entry["type"] == "create_entry"

    def add_assistant(self, agent):
        unused = ("tts_engine", "tts_language", "tts_voice", "wake_word_entity", "wake_word_id")
        return self.call(
            "assist_pipeline/pipeline/create", name=agent, language="en", **dict.fromkeys(unused),
            stt_engine="stt.spidget", stt_language="en",
            conversation_engine=agent, conversation_language="en",
        )["id"]  # fmt: skip

    def speak(self, text, assistant, conversation=None):
        """What the assistant answers, and the conversation's id."""
        self.call(
            "assist_pipeline/run", pipeline=assistant, start_stage="stt", end_stage="intent",
            input={"sample_rate": 16000}, conversation_id=conversation,
        )  # fmt: skip
        handler = bytes([self._receive()["event"]["data"]["runner_data"]["stt_binary_handler_id"]])
        pcm, events = pcm_of_speech(text), {}
        for chunk in [*(pcm[at : at + 3200] for at in range(0, len(pcm), 3200)), b""]:
            self._link.send(handler + chunk)
        while "run-end" not in events:
            event = self._receive()["event"]
            events[event["type"]] = event["data"]
        print(events)  # Shown when a test fails.
        assert "error" not in events, events
        output = events["intent-end"]["intent_output"]
        return output["response"]["speech"]["plain"]["speech"], output["conversation_id"]


@pytest.fixture(scope="module")
def home(tmp_path_factory):
    folder = tmp_path_factory.mktemp("home")
    # By default, the sentences that this Home Assistant has itself.
    sentences = os.environ.get("SPIDGET_HOME_ASSISTANT_SENTENCES") or subprocess.check_output(
        [PYTHON, "-c", FIND_SENTENCES], text=True, env=OWN_ENVIRONMENT
    ).strip()  # fmt: skip
    assert cli("import", sentences, "--out", folder / "home.yaml").returncode == 0
    with socket.create_server(("127.0.0.1", 0)) as free:
        port = free.getsockname()[1]
    launch, url = (
        [PYTHON, Path(__file__).with_name("launch.py"), folder, str(port)],
        f"127.0.0.1:{port}",
    )
    with subprocess.Popen(
        launch, stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True, env=OWN_ENVIRONMENT
    ) as process:
        token = process.stdout.readline().strip()
        assert token
        with (
            serving(
                folder / "home.yaml", "--home-assistant", url, SPIDGET_HOME_ASSISTANT_TOKEN=token
            ) as (uri, own_url),
            httpx.Client(
                base_url=f"http://{url}",
                headers={"Authorization": f"Bearer {token}"},
                timeout=120,
                trust_env=False,
            ) as http,
            httpx.Client(base_url=own_url, timeout=120, trust_env=False) as spidget,
            connect(f"ws://{url}/api/websocket", proxy=None, max_size=None) as link,
        ):
            home = RealHome(http, link, token)
            home.add_wyoming(uri)
            home.spidget = home.add_assistant("conversation.spidget")
            home.built_in = home.add_assistant("conversation.home_assistant")
            session = spidget.post("/v1/sessions").json()["id"]
            home.is_known = lambda name: (
                name in spidget.get(f"/v1/sessions/{session}/datapool").text
            )
            yield home


def test_a_light_is_switched_renamed_and_switched_again(home):
    assert home.state("light.bed_light") == "off"
    assert home.speak("turn on the bed light", home.spidget)[0]
    assert home.state("light.bed_light") == "on"
    home.call(
        "config/entity_registry/update",
        entity_id="light.bed_light",
        name="Harbour Lantern",
        aliases=["reading lamp"],
    )
    eventually(lambda: home.is_known("Harbour Lantern"))
    home.speak("turn off the harbour lantern", home.spidget)
    assert home.state("light.bed_light") == "off"
    home.speak("turn on the reading lamp", home.built_in)
    assert home.state("light.bed_light") == "on"


def test_a_question_is_answered_by_voice(home):
    floor = home.call("config/floor_registry/create", name="Upstairs")["floor_id"]
    area = home.call("config/area_registry/create", name="Pantry", floor_id=floor)["area_id"]
    home.call("config/entity_registry/update", entity_id="light.ceiling_lights", area_id=area)
    eventually(lambda: home.is_known("Pantry"))
    question, conversation = home.speak("turn off the lights", home.spidget)
    assert (question, home.state("light.ceiling_lights")) == ("In which area?", "on")
    home.speak("the pantry", home.spidget, conversation)
    assert [home.state(f"light.{name}_lights") for name in ("ceiling", "kitchen")] == ["off", "on"]
    home.speak("turn on the upstairs lights", home.spidget)
    assert home.state("light.ceiling_lights") == "on"


def test_a_command_with_words_left_over_waits_for_a_yes(home):
    home.speak("turn off the kitchen lights tomorrow", home.built_in)
    question, conversation = home.speak("turn off the kitchen lights tomorrow", home.spidget)
    assert question.endswith("?") and home.state("light.kitchen_lights") == "on"
    for _ in range(3):  # It may first ask which command is meant.
        if question.endswith("?"):
            question, _ = home.speak("yes", home.spidget, conversation)
    assert home.state("light.kitchen_lights") == "off"
