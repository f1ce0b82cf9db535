"""Clients that stall, or send what no route can use."""

import io
import json
import signal
import socket
import subprocess
from contextlib import contextmanager

import httpx
import numpy as np
import pytest
import soundfile
from fastapi.testclient import TestClient
from websockets.sync.client import connect

from dialog.model.loading.loader import load_model
from spidget.servers.http_server import create_api
from spidget.servers.limits import Limits
from tests.support import ROOT, SPIDGET

JSON = {"Content-Type": "application/json"}


@pytest.fixture(scope="module")
def session():
    api = create_api(load_model(ROOT / "models/contacts.yaml"), Limits(4, 300), None)
    with TestClient(api, base_url="http://127.0.0.1") as http:
        http.base_url = f"http://127.0.0.1/v1/sessions/{http.post('/v1/sessions').json()['id']}"
        yield http


@pytest.mark.parametrize(
    ("method", "route", "body", "headers"),
    [
        ("POST", "text", b"\xff\xfe\x00\x80", {}),
        ("POST", "text", b"\xff\xd8\xff\xe0", JSON),
        ("POST", "text", b"RIFF\x80\x81", {"Content-Type": "audio/wav"}),
        ("POST", "text", rb'{"text": "call \ud83d"}', JSON),
        ("POST", "text", b'{"text": "call \xed\xa0\xbd"}', JSON),
        ("POST", "text", rb'{"text": ["\ud83d"]}', JSON),
        ("POST", "text", b'{"text": NaN}', JSON),
        ("POST", "keys", rb'{"keys": "\udc00"}', JSON),
        ("POST", "events", rb'{"name": "\udc00"}', JSON),
        ("PATCH", "datapool", rb'{"contacts": ["Ann \ud83d"]}', JSON),
        ("PATCH", "datapool", rb'{"contacts": [{"value": "Ann", "\ud83d": 1}]}', JSON),
        pytest.param("PATCH", "datapool", b'{"contacts": [{"value": "A", "b": %s}]}' % (b"[" * 400 + b"]" * 400), JSON, id="deep"),
    ],
)  # fmt: skip
def test_a_bad_body_is_refused_and_the_session_goes_on(session, method, route, body, headers):
    answer = session.request(method, route, content=body, headers=headers)
    assert answer.status_code in (400, 422) and answer.json()["detail"]
    assert "Alisa McGee" in session.get("datapool").json()["contacts"]
    turn = session.post("text", content=rb'{"text": "call alisa mcgee \ud83d\ude00"}', headers=JSON)
    assert turn.json()["slots"] == {"contact": "Alisa McGee"}


def test_a_small_file_of_long_audio_is_not_decoded(session, monkeypatch):
    packed = io.BytesIO()
    with soundfile.SoundFile(packed, "w", 96000, 1, format="FLAC") as file:
        for _ in range(60):
            file.write(np.zeros(960_000, np.int16))
    monkeypatch.setattr(soundfile.SoundFile, "read", lambda *_, **__: pytest.fail("decoded"))
    answer = session.post("audio", content=packed.getvalue())
    assert answer.status_code == 400 and "600 s long, and the limit is 60 s" in answer.text


@contextmanager
def serving(*arguments):
    command = [*SPIDGET, "serve", "lights", "--http", "127.0.0.1:0", *arguments]
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE}
    with subprocess.Popen(command, text=True, cwd=ROOT, **pipes) as process:
        try:
            yield process
        finally:
            process.kill()


def connected(address):
    return socket.create_connection(("127.0.0.1", int(address.rpartition(":")[2])), timeout=30)


def stalled_upload(url):
    key = httpx.post(f"{url}/v1/sessions", trust_env=False, timeout=30).json()["id"]
    client = connected(url)
    head = f"POST /v1/sessions/{key}/audio HTTP/1.1\r\nHost: localhost\r\nContent-Length: 1000"
    client.sendall(f"{head}\r\n\r\nRIFF".encode())
    return client, f"/v1/sessions/{key}"


def test_stalled_requests_are_dropped_when_idle():
    with serving("--idle-seconds", "1") as server:
        url = server.stdout.readline().strip()
        upload, _ = stalled_upload(url)
        with upload, connected(url) as silent, connected(url) as halfway:
            halfway.sendall(b"GET /openapi.json HT")
            assert [client.recv(100) for client in (upload, silent, halfway)] == [b""] * 3
        server.terminate()
        assert server.communicate(timeout=30)[1] == ""


@pytest.mark.parametrize("stop", [signal.SIGINT, signal.SIGTERM])
def test_one_signal_ends_a_server_with_stalled_clients(stop):
    with serving("--uri", "tcp://127.0.0.1:0") as server:
        uri, url = (server.stdout.readline().strip() for _ in range(2))
        upload, path = stalled_upload(url)
        stream = connect(f"{url.replace('http', 'ws')}{path}/stream", proxy=None)
        with upload, stream, connected(uri) as wyoming:
            for data in ({"name": "\ud83d"}, {"name": "none"}):
                wyoming.sendall(json.dumps({"type": "spidget-list", "data": data}).encode() + b"\n")
            answers = b""
            while b"no list" not in answers:
                answers += wyoming.recv(1000) or pytest.fail("the connection was closed")
            assert b"surrogate" in answers
            server.send_signal(stop)
            assert "Traceback" not in server.communicate(timeout=30)[1]


def test_a_turn_tells_its_matcher_and_further_commands(session):
    turn = session.post("text", json={"text": "call alisa mcgee and email alisa mcgee"}).json()
    assert (turn["matcher"], turn["nearest"]) == ("phrases", [])
    assert [further["intent"] for further in turn["following"]] == ["email"]
