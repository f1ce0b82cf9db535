"""Starts the real Home Assistant, and does what a user does in its front end."""

import json
import os
import socket
import subprocess
import time
from contextlib import contextmanager
from itertools import count
from pathlib import Path
from typing import NamedTuple

import httpx
from websockets.sync.client import connect

from tests.serving import pcm_of_speech

PYTHON = os.environ.get("SPIDGET_HOME_ASSISTANT_PYTHON")
OWN_ENVIRONMENT = {name: value for name, value in os.environ.items() if name != "PYTHONPATH"}
FIND_SENTENCES = "import home_assistant_intents as h; print(h.__path__[0] + '/data')"
CHUNK_SECONDS, CHUNK_BYTES = 0.02, 640


class Reply(NamedTuple):
    speech: str
    conversation: str | None = None
    transcript: str | None = None
    listens_again: bool = False


def own_sentences():
    """The folder with the sentences that this Home Assistant has itself, a file a language."""
    command = [PYTHON, "-c", FIND_SENTENCES]
    return Path(subprocess.check_output(command, text=True, env=OWN_ENVIRONMENT).strip())


@contextmanager
def running(folder):
    with socket.create_server(("127.0.0.1", 0)) as free:
        port = free.getsockname()[1]
    launch = [PYTHON, Path(__file__).with_name("launch.py"), folder, str(port)]
    with subprocess.Popen(
        launch, stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True, env=OWN_ENVIRONMENT
    ) as process:
        token, address = process.stdout.readline().strip(), f"127.0.0.1:{port}"
        assert token
        headers = {"Authorization": f"Bearer {token}"}
        with (
            httpx.Client(
                base_url=f"http://{address}", headers=headers, timeout=120, trust_env=False
            ) as http,
            connect(f"ws://{address}/api/websocket", proxy=None, max_size=None) as link,
        ):
            yield RealHome(http, link, address, token)


class RealHome:
    def __init__(self, http, link, address, token):
        self._http, self._link, self._numbers = http, link, count(1)
        self.address, self.token = address, token
        self.version = self._receive()["ha_version"]
        link.send(json.dumps({"type": "auth", "access_token": token}))
        assert self._receive()["type"] == "auth_ok"

    def _receive(self):
        return json.loads(self._link.recv(120))

    def call(self, command, **arguments):
        self._link.send(json.dumps({"id": next(self._numbers), "type": command, **arguments}))
        answer = self._receive()
        assert answer["success"], answer
        return answer["result"]

    def post(self, route, **body):
        return self._http.post(f"/api/{route}", json=body).raise_for_status().json()

    def state(self, entity_id):
        return self._http.get(f"/api/states/{entity_id}").json()["state"]

    def do(self, service, entity_id):
        self.post(f"services/{entity_id.partition('.')[0]}/{service}", entity_id=entity_id)

    def add_integration(self, name, **form):
        flows = "config/config_entries/flow"
        flow = self.post(flows, handler=name)["flow_id"]
        assert self.post(f"{flows}/{flow}", **form)["type"] == "create_entry"

    def add_assistant(self, agent, **options):
        unused = dict.fromkeys(("tts_engine", "tts_language", "tts_voice", "wake_word_id"))
        return self.call(
            "assist_pipeline/pipeline/create", name=agent, language="en", **unused, **options,
            wake_word_entity="wake_word.spidget", stt_engine="stt.spidget", stt_language="en",
            conversation_engine=agent, conversation_language="en",
        )["id"]  # fmt: skip

    def write(self, text, conversation=None, **options):
        """Type to Spidget as the conversation agent."""
        agent = {"agent_id": "conversation.spidget", "conversation_id": conversation}
        return _reply(self.call("conversation/process", text=text, **agent, **options))

    def speak(self, text, assistant, conversation=None, **options):
        pcm = pcm_of_speech(text)
        return self._run("stt", pcm, 0, pipeline=assistant, conversation_id=conversation, **options)

    def call_out(self, pcm, assistant):
        """Stream audio that begins with a wake word, at the pace of a microphone."""
        return self._run("wake_word", pcm, CHUNK_SECONDS, pipeline=assistant)

    def _run(self, stage, pcm, pause, **options):
        stages = {"start_stage": stage, "end_stage": "intent", "input": {"sample_rate": 16000}}
        self.call("assist_pipeline/run", **stages, **options)
        handler = bytes([self._receive()["event"]["data"]["runner_data"]["stt_binary_handler_id"]])
        for at in range(0, len(pcm), CHUNK_BYTES):
            self._link.send(handler + pcm[at : at + CHUNK_BYTES])
            time.sleep(pause)
        self._link.send(handler)
        events = {}
        while "run-end" not in events:
            event = self._receive()["event"]
            events[event["type"]] = event["data"]
        print(events)  # Shown when a test fails.
        assert "error" not in events, events
        reply = _reply(events["intent-end"]["intent_output"])
        return reply._replace(transcript=events["stt-end"]["stt_output"]["text"])


def _reply(output):
    print(output)
    speech = output["response"]["speech"].get("plain", {}).get("speech", "")
    return Reply(speech, output["conversation_id"], None, output["continue_conversation"])
