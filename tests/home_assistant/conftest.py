import asyncio
import socket
import textwrap
import threading

import pytest

from dialog.model.live_lists import LiveModel
from dialog.model.loading.loader import load_model
from spidget.commands.authoring import import_sentences
from spidget.servers.home_assistant.connection import Address
from spidget.servers.home_assistant.follower import Follower
from spidget.servers.limits import Limits
from spidget.servers.wyoming_server import WyomingServer
from tests.home_assistant.caller import Caller
from tests.home_assistant.stand_in import TOKEN, StandIn

CHECKOUT = {
    "intents.yaml": """
        HassTurnOn:
          slot_combinations:
            by_name: {name_domain_groups: {switchable: [light, fan]}}
            by_area: {}
            here: {context_area: true}
        HassLightSet: {slot_combinations: {by_name: {}}}
        HassGetState: {slot_combinations: {by_name: {}}}
    """,
    "sentences/en/_common.yaml": """
        language: en
        skip_words: [please, if you would be a darling]
        responses: {errors: {no_intent: What?}}
    """,
    "sentences/en/HassTurnOn/by_name.yaml": """
        data:
          - {sentences: ["<switch> on [the] {name}"], name_domains: switchable, response: default}
          - {sentences: ["lock [the] {name}"], name_domains: [lock], response: lock}
          - {sentences: ["lean {name}"], speech_to_phrase: true}
    """,
    "sentences/en/HassTurnOn/by_area.yaml": """
        data: [{sentences: ["<switch> on [the] {area} light[s]"], inferred_domain: light}]
    """,
    "sentences/en/HassTurnOn/here.yaml": """
        data: [{sentences: ["<switch> on the lights"], inferred_domain: light}]
    """,
    "sentences/en/HassLightSet/by_name.yaml": """
        data:
          - sentences: ["dim [the] {name} to ({percent:brightness}[%| percent]|{level:brightness})"]
            name_domains: [light]
            speech_to_phrase: true
    """,
    "sentences/en/HassGetState/by_name.yaml": """
        data: [{sentences: ["how is [the] {name}"]}]
    """,
    "rules/en/verbs.yaml": "expansion_rules: {switch: (turn|switch)}",
    "lists/numbers.yaml": "lists: {percent: {range: {from: 0, to: 100}}, level: {values: [other]}}",
    "lists/en/words.yaml": "lists: {level: {values: [{in: (lowest|minimum), out: 1}]}}",
    "responses/en/all.yaml": """
        responses:
          intents:
            HassTurnOn: {default: "The {{ state.domain }} is on", lock: Locking}
            HassLightSet: {default: "{{ slots.name }} is at {{ slots.brightness }}"}
            HassGetState: {default: "{{ state.state }}"}
    """,
}


def write_checkout(root):
    for name, text in CHECKOUT.items():
        (root / name).parent.mkdir(parents=True, exist_ok=True)
        (root / name).write_text(textwrap.dedent(text).lstrip())
    return root


@pytest.fixture
def checkout(tmp_path):
    """A few sentences in the layout that OHF-Voice/intents has today."""
    return write_checkout(tmp_path / "intents")


@pytest.fixture(scope="session")
def home_model(tmp_path_factory):
    root = write_checkout(tmp_path_factory.mktemp("intents"))
    import_sentences([root / "sentences/en"], root / "home.yaml")
    return root / "home.yaml"


@pytest.fixture
def assistant():
    stand_in = StandIn()
    stand_in.put("light.lamp", "Floor Lamp", aliases=["reading light"], area_id="hall")
    stand_in.put("fan.fan", "Ceiling Fan")
    stand_in.put("lock.gate", "Gate", exposed=False)
    yield stand_in
    stand_in.close()


@pytest.fixture
def follow(assistant, home_model):
    """Gives a live model, and what keeps its lists as the stand-in has them."""
    followers = []

    def follow(token=TOKEN):
        model = LiveModel.of(load_model(home_model))
        followers.append(Follower(model, Address.parse(assistant.url), token))
        followers[-1].start()
        return model, followers[-1]

    yield follow
    for follower in followers:
        follower.stop()


@pytest.fixture
def start():
    over, threads = threading.Event(), []

    async def serve_until_over(server, listener):
        task = asyncio.create_task(server.serve(listener))
        await asyncio.to_thread(over.wait)
        task.cancel()

    def start(model, follower=None, limits=None):
        listener = socket.create_server(("127.0.0.1", 0))
        serving = serve_until_over(
            WyomingServer(model, limits or Limits(8, 300), follower), listener
        )
        threads.append(threading.Thread(target=asyncio.run, args=[serving]))
        threads[-1].start()
        return Caller(f"tcp://127.0.0.1:{listener.getsockname()[1]}")

    yield start
    over.set()
    for thread in threads:
        thread.join()
