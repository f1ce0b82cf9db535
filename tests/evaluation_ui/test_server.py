import csv
import shutil
import sqlite3
from concurrent.futures import ThreadPoolExecutor

import pytest

import spidget
from evaluation_ui.sessions.records import total_row
from evaluation_ui.sessions.store import Store
from tests.support import DEMO, FIXTURES


def start(server, participant):
    return server.http.post("/api/sessions", json={"participant": participant, "count": 3}).json()[
        "id"
    ]


def take(server, key, position, clip="call"):
    return server.http.post(
        f"/api/sessions/{key}/{position}/take", content=(DEMO / f"{clip}.flac").read_bytes()
    )


def test_two_participants_at_once_and_deleting_one(server):
    def sit(participant, clip):
        key = start(server, participant)
        for position in range(3):
            take(server, key, position, clip)
            server.http.post(f"/api/sessions/{key}/{position}/next")
        return key

    with ThreadPoolExecutor() as pool:
        kept, gone = pool.map(sit, ["first", "forget-me"], ["call", "weather"])
    export = server.http.get("/api/export", params={"by": "participants", "separator": ";"})
    rates = {
        row["value"]: row["IDER"] for row in csv.DictReader(export.text.splitlines(), delimiter=";")
    }
    assert rates == {"": "50", "first": "0", "forget-me": "100"}
    server.http.delete(f"/api/sessions/{gone}/participant")
    assert [session["id"] for session in server.http.get("/api/sessions").json()] == [kept]
    assert not (server.data / gone).exists()
    assert not any(b"forget-me" in path.read_bytes() for path in server.data.rglob("*.*"))


def test_a_kill_between_storing_and_recognizing_loses_nothing(server):
    key = start(server, "p")
    take(server, key, 0)
    server.http.post(f"/api/sessions/{key}/0/next")
    server.kill()
    Store(server.data).add_take(key, 1, next((server.data / key).glob("*.wav")).read_bytes())
    server.start()
    state = server.http.get(f"/api/sessions/{key}").json()
    assert (state["position"], state["takes"], state["take"]["intent"]) == (1, 2, "call")


def test_bad_requests_are_refused(server):
    key, http = start(server, "p"), server.http
    path = f"/api/sessions/{key}/0/take"
    assert http.get("/", headers={"Host": f"elsewhere.test:{server.port}"}).status_code == 403
    assert (
        http.post(
            f"/api/sessions/{key}/0/next", headers={"Origin": "http://elsewhere.test"}
        ).status_code
        == 403
    )
    assert http.get("/api/sessions", headers={"Sec-Fetch-Site": "cross-site"}).status_code == 403
    assert http.post(path, content=bytes(25_000_001)).status_code == 413
    assert http.post(path, content=(bytes(1_000_000) for _ in range(26))).status_code == 413
    assert "not audio" in http.post(path, content=b"just some text").json()["detail"]
    assert take(server, key, 2).status_code == 409
    assert take(server, "nobody", 0).status_code == 404
    assert http.post("/api/sessions", json={"participant": " "}).status_code == 400
    state = http.get(f"/api/sessions/{key}").json()
    assert (state["position"], state["takes"]) == (0, 0)


def test_a_version_1_store_opens_whole_and_a_newer_one_is_refused(tmp_path):
    folder = shutil.copytree(FIXTURES / "v1" / "sessions", tmp_path / "sessions")
    store = Store(folder)
    (session,) = map(store.read, store.keys())
    assert (session.participant, session.attributes["car"], session.seed) == ("P01", "van", 7)
    assert [(folder / session.id / take.audio).exists() for take in session.takes] == [True, True]
    assert session.takes[1].details["nBest"][0]["text"] == "call Alisa McGee"
    total = total_row([session])
    assert [total[key] for key in ("sentences", "IDER", "retries", "skips")] == [2, 50, 1, 1]
    sqlite3.connect(folder / "sessions.sqlite").execute(
        "PRAGMA user_version = 99"
    ).connection.close()
    with pytest.raises(spidget.SpidgetError, match="needs a newer Spidget"):
        Store(folder)
