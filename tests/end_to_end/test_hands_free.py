"""The wake word and the end of a turn, on synthetic speech."""

import asyncio

import pytest
from fastapi.testclient import TestClient
from wyoming.audio import AudioChunk, AudioStart, AudioStop
from wyoming.client import AsyncClient
from wyoming.info import Describe, Info
from wyoming.wake import Detect, Detection, NotDetected

import spidget
from dialog.authoring.lint import lint
from dialog.model.loading.loader import load_model
from spidget.servers.http_server import create_api
from spidget.servers.limits import Limits
from tests.serving import ask, audio_events, pcm_of_sounds, serving, sounds
from tests.support import command

SPIDGETS = [
    command(["turn on the light"], "light", reply="Done."),
    command(["call [{name}]"], "call", slots={"name": {"slotList": "names", "ask": "Whom?"}}),
    command(["play some music by {name}"], "play", slots={"name": {"slotList": "names"}}),
]
MODEL = {"datapool": {"names": ["Barbara"]}, "talks": {"main": {"spidgets": SPIDGETS}}}
SLEEPING = MODEL | {"wakeWord": ["hey spidget"]}


def play(stream, *parts):
    samples = sounds(*parts)
    turns = (stream.feed(samples[at : at + 800]) for at in range(0, len(samples), 800))
    return [turn.intent or turn.rejection for turn in turns if turn]


def test_a_whole_command_ends_early_unless_a_pause_is_given(write):
    session = spidget.load(write(MODEL))
    assert play(session.stream(), 0.3, "turn on the light", 0.45) == ["light"]
    fixed = session.stream(pause=0.7)
    assert play(fixed, 0.3, "turn on the light", 0.6) == [] and play(fixed, 0.4) == ["light"]


def test_a_long_pause_in_a_phrase_does_not_end_it(write):
    stream = spidget.load(write(MODEL)).stream()
    assert play(stream, 0.3, "play some music by", 1.1, "Barbara", 0.5) == ["play"]


def test_a_list_changed_in_the_pause_still_counts_at_release(write):
    session = spidget.load(write(MODEL))
    stream = session.stream(pause=None)
    assert play(stream, 0.3, "call Barbara", 0.5) == []
    session.datapool["names"] = [{"value": "Mum", "say": ["Barbara"]}]
    assert stream.finish().slots == {"name": "Mum"}


def test_only_the_wake_word_opens_the_dialog_and_a_command_closes_it(write):
    stream = spidget.load(write(SLEEPING)).stream(timeout=2)
    assert play(stream, 0.3, "turn on the light", 2.5) == [] and not stream.awake
    assert stream.finish().rejection == "noInput"
    assert play(stream, "hey spidget", 1.2) == [] and stream.awake
    assert play(stream, "turn on the light", 1) == ["light"] and not stream.awake
    assert play(stream, "hey spidget turn on the light", 1) == ["light"] and not stream.awake
    assert play(stream, "hey spidget", 3) == [] and not stream.awake


@pytest.mark.parametrize("answer", ["Barbara", "hey spidget, Barbara"])
def test_an_answer_needs_no_wake_word_and_may_have_one(write, answer):
    session = spidget.load(write(SLEEPING))
    stream = session.stream()
    assert not stream.awake and session.read("call").prompt == "Whom?" and stream.awake
    turn = stream.feed(sounds(0.3, answer, 1.5))
    assert (turn.slots, turn.complete, stream.awake) == ({"name": "Barbara"}, True, False)


def test_unanswered_questions_end_in_sleep(write):
    session = spidget.load(write(SLEEPING))
    session.read("call")
    stream = session.stream(timeout=0.5)
    assert play(stream, 3) == ["noInput"] * 3 and not stream.awake


def test_a_talk_button_needs_no_wake_word(write):
    stream = spidget.load(write(SLEEPING)).stream(pause=None)
    play(stream, "turn on the light")
    assert stream.awake and stream.finish().intent == "light"


def test_the_websocket_tells_when_it_wakes_and_sleeps(write):
    client = TestClient(create_api(load_model(write(SLEEPING)), Limits(4, 60), None), "http://localhost")  # fmt: skip
    key = client.post("/v1/sessions").json()["id"]
    with client.websocket_connect(f"ws://localhost/v1/sessions/{key}/stream") as socket:
        socket.send_bytes(pcm_of_sounds(0.3, "hey spidget", 1.2, "turn on the light", 1))
        woke, turn, slept = (socket.receive_json() for _ in range(3))
    assert (woke, turn["intent"], slept) == ({"awake": True}, "light", {"awake": False})


def test_the_wyoming_wake_service(write):
    def listening_to(sound):
        chunks = [AudioChunk(16000, 2, 1, sound[at : at + 2047]) for at in range(0, len(sound), 2047)]  # fmt: skip
        return [event.event() for event in (Detect(["hey spidget"]), AudioStart(16000, 2, 1), *chunks, AudioStop())]  # fmt: skip

    async def converse(address):
        async with AsyncClient.from_uri(address) as client:
            (service,) = Info.from_event(await ask(client, Describe().event())).wake
            assert [model.phrase for model in service.models] == ["hey spidget"]
            found = Detection.from_event(await ask(client, *listening_to(pcm_of_sounds(1, "hey spidget", 0.1))))  # fmt: skip
            assert found.name == "hey spidget" and 1500 < found.timestamp < 2400
            other = pcm_of_sounds(0.3, "turn on the light", 0.5)
            assert NotDetected.is_type((await ask(client, *listening_to(other))).type)
            assert (await ask(client, *audio_events(other))).data["text"] == "turn on the light"
            refusal = await ask(client, Detect(["ok nabu"]).event())
            assert "none of the wake words" in refusal.data["text"]

    with serving(write(SLEEPING)) as (address, _):
        asyncio.run(converse(address))


def test_check_warns_of_a_short_wake_word(write):
    model = load_model(write(MODEL | {"wakeWord": ["hey Jo", "hey computer"]}))
    (warning,) = [text for text in lint(model) if "wake word" in text]
    assert "'hey Jo' is too short" in warning


@pytest.mark.parametrize("text", ["", "?!", "(hey|hi) spidget", "word " * 9])
def test_a_wake_word_that_cannot_be_said_is_refused(write, text):
    with pytest.raises(spidget.ModelError, match=r"model.yaml:1.*wake word"):
        spidget.load(write(MODEL | {"wakeWord": [text]}))
