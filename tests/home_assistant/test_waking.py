"""The wake service, and the command that follows on another connection. The speech is synthetic."""

import asyncio

import numpy as np
import pytest
from wyoming.asr import Transcribe
from wyoming.audio import AudioChunk, AudioStart, AudioStop
from wyoming.client import AsyncClient
from wyoming.info import Describe, Info
from wyoming.ping import Ping
from wyoming.wake import Detect

from dialog.model.loading.loader import load_model
from tests.serving import ask, audio_events, pcm_of_sounds, sounds
from tests.support import command

WAKE_WORDS = ["hey spidget", "okay computer"]
COMMAND = "turn off the bed light"
SECOND, CHUNK = 32000, 640
"""In bytes."""


@pytest.fixture
def caller(start, write):
    spidgets = [command([COMMAND], "off"), command(["[turn on] [the] bed light"], "on")]
    model = {"wakeWord": WAKE_WORDS, "talks": {"main": {"spidgets": spidgets}}}
    return start(load_model(write(model)))


def wake(caller, pcm, more=0):
    """Stream until the report and `more` bytes, as a slow client would. Return the bytes sent."""

    async def run():
        async with AsyncClient.from_uri(caller.uri) as client:
            await client.write_event(Detect().event())
            for end in range(CHUNK, len(pcm), CHUNK):
                chunk = AudioChunk(16000, 2, 1, pcm[end - CHUNK : end]).event()
                if (await ask(client, chunk, Ping().event())).type == "detection":
                    await ask(client)
                    await client.write_event(AudioChunk(16000, 2, 1, pcm[end : end + more]).event())
                    await ask(client, Ping().event())
                    return end + more
        pytest.fail("the wake word was not reported")

    return asyncio.run(run())


def transcript(caller, pcm):
    return caller.send(*audio_events(pcm))[0].data["text"]


def test_each_wake_word_is_described_by_its_own_words(caller):
    (service,) = Info.from_event(caller.send(Describe().event())[0]).wake
    assert [model.description for model in service.models] == WAKE_WORDS


@pytest.mark.parametrize("wake_word", WAKE_WORDS)
@pytest.mark.parametrize("pause", [0.1, 0.2, 0.3, 1])
def test_a_wake_word_is_reported_within_a_quarter_second_of_audio(caller, wake_word, pause):
    pcm = pcm_of_sounds(0.5, wake_word, pause, COMMAND, 0.5)
    sent = wake(caller, pcm)
    assert sent - len(pcm_of_sounds(0.5, wake_word)) <= SECOND / 4
    assert transcript(caller, pcm[sent:]) == COMMAND


@pytest.mark.parametrize("lost", [0.3, 0.6, 1.5])
@pytest.mark.parametrize("repeated", [0, 0.2])
def test_words_that_went_to_the_wake_service_are_put_back(caller, lost, repeated):
    pcm = pcm_of_sounds(0.5, "hey spidget", 0.1, COMMAND, 1)
    sent = wake(caller, pcm, more=round(lost * SECOND))
    assert transcript(caller, pcm[sent - round(repeated * SECOND) :]) == COMMAND


def test_a_clipped_command_gives_no_transcript_where_two_satellites_woke(caller):
    pcm = pcm_of_sounds(0.5, "hey spidget", 0.1, "turn off the", "bed light", 1)
    rest = pcm[len(pcm_of_sounds(0.5, "hey spidget", 0.1, "turn off the")) :]
    assert transcript(caller, rest) == "bed light"

    async def wake_both():
        heard = AudioChunk(16000, 2, 1, pcm[: -len(rest)]).event()
        async with AsyncClient.from_uri(caller.uri) as a, AsyncClient.from_uri(caller.uri) as b:
            return await asyncio.gather(*(ask(one, Detect().event(), heard) for one in (a, b)))

    assert [event.type for event in asyncio.run(wake_both())] == ["detection"] * 2
    assert transcript(caller, rest) == ""


@pytest.mark.parametrize(("width", "channels"), [(1, 1), (1, 2), (2, 2), (3, 1), (4, 1)])
def test_both_services_hear_every_sample_width(caller, width, channels):
    def events(first, text):
        whole = (np.repeat(sounds(0.5, text, 0.5), channels) * 2**31).astype("<i4")
        top = whole.view(np.uint8).reshape(-1, 4)[:, 4 - width :]
        pcm = (top + np.uint8(128) if width == 1 else top).tobytes()  # 8 bits are unsigned.
        chunks = [
            AudioChunk(16000, width, channels, pcm[at : at + 1001])
            for at in range(0, len(pcm), 1001)
        ]
        return [
            x.event() for x in (first, AudioStart(16000, width, channels), *chunks, AudioStop())
        ]

    assert caller.send(*events(Transcribe(), COMMAND))[0].data["text"] == COMMAND
    assert caller.send(*events(Detect(), "hey spidget"))[0].type == "detection"
