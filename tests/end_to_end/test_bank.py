"""The bank's phone line, by script, over HTTP and in an evaluation session."""

import io

import pytest
import soundfile
from fastapi.testclient import TestClient

from dialog.authoring.scripts import run_scripts
from dialog.model.loading.loader import load_model
from evaluation_ui.sessions.conductor import Conductor
from evaluation_ui.sessions.store import Store
from recognizer.sound.audio import read_audio
from spidget.servers.http_server import create_api
from spidget.servers.limits import Limits
from tests.support import ROOT, command, speech


@pytest.fixture(scope="module")
def bank():
    return load_model(ROOT / "models/bank.yaml")


def client_of(model):
    return TestClient(create_api(model, Limits(8, 60), None), base_url="http://127.0.0.1")


def opened(client, **body):
    path = f"/v1/sessions/{client.post('/v1/sessions', json=body).json()['id']}"
    return path, lambda route, **body: client.post(f"{path}/{route}", json=body).json()


def test_its_scripts_pass(bank):
    results = list(run_scripts(bank, ROOT / "models/bank.test.yaml"))
    assert results and not [result.failure for result in results if result.failure]


@pytest.mark.parametrize(("step", "failure"), [
    ({"press": "0", "error": "down"}, "lacks 'down'"), ({"press": "0", "called": []}, "called are"),
    ({"press": "0", "host": {"pay": {}}}, "'pay' was not called"), ({"press": "1", "complete": True}, "not complete"),
    ({"press": "0", "host": {"requestAdviser": {"fails": "down"}}}, "down"), ({"event": "x"}, "no event"),
])  # fmt: skip
def test_a_script_can_fail(bank, write, step, failure):
    (result,) = run_scripts(bank, write({"scripts": [{"name": "one", "steps": [step]}]}))
    assert failure in result.failure


def test_an_http_client_can_be_the_host(bank):
    client = client_of(bank)
    path, post = opened(client, waitFor=["pay"])
    post("text", text="pay the dentist")
    assert post("events", name="adviserFree", items={"department": "loans"})["talk"] == "adviser"

    saved, client = client.get(f"{path}/saved").json(), client_of(bank)
    path, post = opened(client, waitFor=["pay"], saved=saved)
    assert post("keys", keys="1")["actions"] == ["connect"]
    call = post("keys", keys="2468#")["call"]
    assert (call["action"], call["slots"]["pin"]) == ("checkPin", "2468")
    assert client.get(f"{path}/saved").status_code == 409
    assert "no such call" in post("calls/other")["detail"]
    assert post(f"calls/{call['id']}", returns="Blocked.")["prompt"].startswith("Blocked.")
    for keys in ("2468", "12*50"):
        turn = post(f"calls/{post('keys', keys=keys)['call']['id']}")
    assert turn["prompt"].startswith("Pay 12 dollars and 50 cents")
    call = post("text", text="yes")["call"]
    assert (call["action"], call["slots"]["amount"]) == ("pay", "12.50 USD")
    turn = post(f"calls/{call['id']}", datapool={"checking": "7.00 USD"})
    assert turn["complete"] and "leaves 7 dollars" in turn["prompt"]
    assert client.post("/v1/sessions", json={"saved": {"version": 1}}).status_code == 400


def test_a_late_http_result_changes_nothing(write):
    spidgets = [command(["go"], action="act", timeout=0.05)]
    client = client_of(
        load_model(write({"datapool": {"n": 0}, "talks": {"a": {"spidgets": spidgets}}}))
    )
    path, post = opened(client, waitFor=["act"])
    call = post("text", text="go")["call"]
    while client.get(f"{path}/saved").status_code == 409:
        pass
    assert "timed out" in post(f"calls/{call['id']}", datapool={"n": 1})["error"]
    assert client.get(f"{path}/datapool").json() == {"n": 0}


def test_an_evaluation_session_stores_no_secret(write, tmp_path):
    slots = {"pin": {"type": "digits", "secret": True}}
    spidgets = [command(["my code is {pin}"], slots=slots), command(["hello there"], "greet")]
    model = load_model(write({"talks": {"main": {"spidgets": spidgets}}}))
    conductor = Conductor(model, Store(tmp_path / "store"))
    key, wav = conductor.start("P1", {}, 5, 0), io.BytesIO()
    soundfile.write(wav, speech("my code is seven three nine one"), 16000, format="WAV")
    conductor.record(key, 0, wav.getvalue())
    session = conductor.session(key)
    assert {sentence.intent for sentence in session.sentences} == {"greet"}
    (take,) = session.takes
    assert take.outcome.slots == {"pin": "****"}
    assert "seven" not in str(take) and "'7391'" not in str(take)
    assert not read_audio(conductor.audio_path(take.audio)).any()
