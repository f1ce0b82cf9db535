"""Calls a Wyoming server as Home Assistant does, with a connection for each request."""

import asyncio

from wyoming.asr import Transcript
from wyoming.client import AsyncClient

from tests.serving import ask, audio_events, pcm_of_speech


class Caller:
    def __init__(self, uri):
        self.uri = uri

    def send(self, *events):
        async def run():
            async with AsyncClient.from_uri(self.uri) as client:
                answers = [await ask(client, *events)]
                while answers[-1].type == "spidget-done" or (
                    answers[0].type == "intents-start" and answers[-1].type != "intents-stop"
                ):
                    answers.append(await ask(client))
                return answers

        return asyncio.run(run())

    def say(self, text, conversation="one", **context):
        [answer] = self.send(Transcript(text, {"conversation_id": conversation, **context}).event())
        return answer

    def transcribe(self, text):
        return self.send(*audio_events(pcm_of_speech(text)))[0].data["text"]


def slots_of(event):
    assert event.type == "intent"
    return {entity["name"]: entity["value"] for entity in event.data.get("entities", [])}
