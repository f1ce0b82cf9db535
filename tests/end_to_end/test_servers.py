"""`spidget serve` with real clients, on loopback."""

import asyncio
import csv
import json
import os
import socket
import time

import httpx
import numpy as np
import pytest
from websockets.exceptions import InvalidStatus
from websockets.sync.client import connect
from wyoming.asr import Transcript
from wyoming.client import AsyncClient
from wyoming.event import Event
from wyoming.info import Describe, Info
from wyoming.intent import Intent, Recognize

import spidget
from tests.serving import ask, audio_events, pcm_of, serving
from tests.support import DEMO, ROOT, cli, shared, speech


@pytest.fixture(scope="module")
def car():
    with serving("car") as addresses:
        yield addresses


def test_the_wyoming_client_orders_coffee():
    folder = shared("data/barista")
    rows = list(csv.DictReader((folder / "manifest.csv").read_text().splitlines()))[:6]
    doubted = []

    async def order(uri):
        async with AsyncClient.from_uri(uri) as client:
            info = Info.from_event(await ask(client, Describe().event()))
            assert info.asr[0].models[0].languages == info.intent[0].models[0].languages == ["en"]
            for row, rate in zip(rows, [16000, 48000] * 3, strict=True):
                expected = {
                    key[5:]: value
                    for key, value in row.items()
                    if key.startswith("slot:") and value
                }
                text = Transcript.from_event(
                    await ask(client, *audio_events(pcm_of(folder / row["audio"], rate), rate))
                ).text
                if not text:
                    doubted.append(row)
                    continue
                assert all(value in text for value in expected.values())
                intent = Intent.from_event(await ask(client, Recognize(text).event()))
                assert (intent.name, {e.name: e.value for e in intent.entities}) == (
                    "orderDrink",
                    expected,
                )

    with serving("barista") as (uri, _):
        asyncio.run(order(uri))
    assert len(doubted) <= 1


def test_clients_keep_their_lists_apart_while_others_misbehave(car):
    host, port = car[0].removeprefix("tcp://").split(":")
    pcm = pcm_of(DEMO / "call.flac")

    async def good(number):
        name = "Alisa McGee" + "!" * number
        async with AsyncClient.from_uri(car[0]) as client:
            assert (
                await ask(client, Event("spidget-list", {"name": "contacts", "entries": [name]}))
            ).type == "spidget-done"
            assert (await ask(client, *audio_events(pcm))).data["text"] == f"call {name}"
            best = (await ask(client, Event("spidget-n-best"))).data["hypotheses"][0]
            assert best["slots"][0]["text"] == name

    async def bad(frame):
        reader, writer = await asyncio.open_connection(host, port)
        writer.write(frame)
        assert b'"error"' in await reader.readline()
        writer.close()

    async def run():
        with socket.create_connection((host, port)) as stalled:
            stalled.sendall(b'{"type": "audio-chunk", "payload_length": 500}\nxx')
            frames = [
                b"junk\n",
                b"[1]\n",
                b'{"type": "x", "payload_length": 9999999999}\n',
                b'{"type": "audio-chunk"}\n',
            ]
            await asyncio.gather(*map(good, range(4)), *map(bad, frames))

    asyncio.run(run())


def test_refusals_leave_the_connection_usable(car):
    async def run():
        async with AsyncClient.from_uri(car[0]) as client:
            assert (
                "limit is 60 s"
                in (await ask(client, *audio_events(bytes(61 * 32000)))).data["text"]
            )
            assert (
                "no list"
                in (await ask(client, Event("spidget-list", {"name": "x", "add": ["y"]}))).data[
                    "text"
                ]
            )
            negative = {"phrases": [{"arcs": [[0, 0, None, -1]], "finals": [0]}]}
            assert (await ask(client, Event("spidget-grammar", negative))).type == "error"
            assert (await ask(client, Recognize("sing a song").event())).type == "not-recognized"

    asyncio.run(run())


def test_a_dialog_runs_the_same_against_a_remote_recognizer(car, write, tmp_path):
    (tmp_path / "lists").symlink_to(ROOT / "models/lists")
    text = (ROOT / "models/kiosk.yaml").read_text()
    local, remote = (
        spidget.load("kiosk"),
        spidget.load(write(f"{text}settings: {{server: '{car[0]}'}}\n")),
    )
    for said in ("from Boston to New York tomorrow", "at nine thirty", "no, to Zurich", "yes"):
        here, there = (session.hear(speech(said), 16000) for session in (local, remote))
        assert (there.slots, there.prompt, there.n_best[0].text) == (
            here.slots,
            here.prompt,
            here.n_best[0].text,
        )
        assert there.confidence == pytest.approx(here.confidence, abs=0.02)
        for session in (local, remote):
            session.datapool["stations"] = ["Boston", "Zurich"]
    assert there.complete and there.slots["destination"] == "Zurich"


def test_http_and_websocket(car):
    with httpx.Client(base_url=car[1], timeout=120, trust_env=False) as http:
        assert "/v1/sessions/{id}/audio" in http.get("/openapi.json").json()["paths"]
        path = f"/v1/sessions/{http.post('/v1/sessions').json()['id']}"
        turn = http.post(f"{path}/audio", content=(DEMO / "call.flac").read_bytes()).json()
        assert (turn["slots"], turn["talk"], turn["complete"]) == (
            {"contact": "Alisa McGee"},
            "calling",
            True,
        )
        assert http.patch(f"{path}/datapool", json={"contacts": ["Bo Li"]}).status_code == 204
        assert (
            http.patch(f"{path}/datapool", json={"contacts": [], "stations": "x"}).status_code
            == 400
        )
        assert http.get(f"{path}/datapool").json()["contacts"] == ["Bo Li"]
        assert (
            http.post(f"{path}/text", json={"text": "call bo li"}).json()["prompt"]
            == "Calling Bo Li."
        )
        url = f"{car[1].replace('http', 'ws')}{path}/stream?rate=48000"
        with connect(url, proxy=None) as stream:
            stream.send(pcm_of(DEMO / "save.flac", 48000) + np.zeros(72000, "<i2").tobytes())
            assert json.loads(stream.recv(120))["prompt"] == "Saved WBZ."
        with pytest.raises(InvalidStatus):
            connect(url, origin="http://elsewhere.test", proxy=None)
        http.delete(path)
        assert http.get(path).status_code == 404


def test_token_session_limit_and_idle_time():
    with serving(
        "lights", "--max-sessions", "1", "--idle-seconds", "1.5", SPIDGET_TOKEN="secret"
    ) as (uri, url):
        with httpx.Client(base_url=url, timeout=60, trust_env=False) as http:
            assert http.post("/v1/sessions").status_code == 401
            http.headers["Authorization"] = "Bearer secret"
            assert [http.post("/v1/sessions").status_code for _ in range(2)] == [201, 429]
            time.sleep(2)
            assert http.post("/v1/sessions").status_code == 201

        async def run():
            async with AsyncClient.from_uri(uri) as first, AsyncClient.from_uri(uri) as second:
                return [(await ask(client)).data["code"] for client in (second, first)]

        assert asyncio.run(run()) == ["busy", "idle"]


def test_binding_beyond_loopback_is_refused_without_consent():
    assert "--allow-remote" in cli("serve", "lights", "--uri", "tcp://0.0.0.0:0").stderr
    env = {name: value for name, value in os.environ.items() if name != "SPIDGET_TOKEN"}
    assert (
        "SPIDGET_TOKEN"
        in cli("serve", "lights", "--http", "0.0.0.0:0", "--allow-remote", env=env).stderr
    )
