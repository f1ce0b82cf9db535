"""Task sessions and corrections, with synthetic speech and no browser."""

import csv
import shutil

import pytest
import yaml
from fastapi.testclient import TestClient

import spidget
from dialog.authoring.scripts import run_scripts
from dialog.model.loading.loader import load_model
from evaluation_ui.sessions.goals import draw_goals
from evaluation_ui.sessions.sound import as_wav
from evaluation_ui.sessions.store import Store
from evaluation_ui.web.app import create_app
from recognizer.sound.audio import read_audio
from spidget.shipped import find_model
from tests.support import FIXTURES, speech

MODEL = """
    version: 1
    settings: {freeWording: false}
    datapool: {payees: [{value: the landlord, say: [my rent]}]}
    talks:
      main:
        prompt: Hello.
        spidgets:
          - type: OsrCommand
            intent: pay
            phrases: ["pay {payee} [{amount}]"]
            slots:
              payee: {slotList: payees}
              amount: {type: money, max: 500, ask: "How much?"}
              pin: {type: digits, min: 4, max: 4, secret: true, ask: "Your PIN?"}
            confirm: "Pay {amount}?"
            reply: Paid.
"""


class Sitting:
    def __init__(self, model, folder):
        self.model, self.folder = model, folder
        self.restart()

    def restart(self):
        app = create_app(self.model, Store(self.folder))
        self.http = TestClient(app, base_url="http://127.0.0.1/api")

    def start(self, kind="tasks"):
        new = {"participant": "p", "kind": kind, "count": 2}
        self.state = self.http.post("sessions", json=new).json()
        self.key = self.state["id"]

    def step(self, name, content=None):
        answer = self.http.post(f"sessions/{self.key}/{self.state['position']}/{name}", content=content)  # fmt: skip
        self.state = answer.json() if answer.is_success else self.state
        return answer

    def say(self, text):
        self.step("take", as_wav(speech(text)))
        return self.state["task"] and self.state["task"]["turns"][-1]["prompt"]

    def correct(self, take, text, intent="pay", **slots):
        given = {"text": text, "intent": intent, "slots": slots}
        return self.http.put(f"review/{self.key}/takes/{self.key}-{take}.wav", json=given)

    def export(self, by):
        return list(csv.DictReader(self.http.get("export", params={"by": by}).text.splitlines()))

    def failures(self, form):
        return self.http.get("failures", params={"form": form})

    def stored_bytes(self):
        files = [*self.folder.rglob("*.sqlite*"), *self.folder.rglob("*.csv")]
        return b"".join(path.read_bytes() for path in files)


@pytest.fixture
def sitting(write, tmp_path):
    write("intent,goal,slot:amount\npay,You owe $20 to {payee}.,$20\n", "model.tasks.csv")
    return Sitting(load_model(write(MODEL)), tmp_path / "sessions")


def test_a_task_outlives_a_restart_and_keeps_its_secret(sitting):
    sitting.start()
    assert sitting.state["sentence"]["text"] == "You owe $20 to the landlord."
    assert sitting.say("pay my rent") == "How much?"
    sitting.restart()
    assert sitting.say("twenty dollars") == "Your PIN?"
    assert sitting.say("seven three nine one") == "Pay 20 dollars?"
    assert not sitting.state["task"]["reached"]
    assert sitting.say("yes").startswith("Paid.") and sitting.state["task"]["reached"]
    assert sitting.step("take", as_wav(speech("yes"))).status_code == 409
    sitting.correct("001-3", "7391", payee="my rent", amount="20", pin="7391").raise_for_status()
    sitting.http.post(f"review/{sitting.key}/accept")
    (task,), (total,) = sitting.export("tasks"), sitting.export("total")
    assert (task["success"], task["turns"], task["wrongActions"]) == ("1", "4", "0")
    assert [total[key] for key in ("SER", "SDER", "asked", "doneRightly")] == ["0", "0", "1", "3"]
    assert b"7391" not in sitting.stored_bytes().replace(sitting.key.encode(), b"")
    assert b"seven" not in sitting.stored_bytes()
    assert not read_audio(sitting.folder / sitting.key / f"{sitting.key}-001-3.wav").any()


def test_the_wrong_slots_reach_no_goal(sitting, write):
    sitting.start()
    for text in ("pay my rent twelve dollars", "seven three nine one", "yes"):
        sitting.say(text)
    assert not sitting.state["task"]["over"] and sitting.export("tasks") == []
    sitting.step("next")
    sitting.step("next")
    (total,) = sitting.export("total")
    columns = ("tasks", "taskSuccess", "wrongActions", "skips", "unchecked", "SER", "meanTurns")
    assert [total[key] for key in columns] == ["1", "0", "1", "1", "3", "", ""]
    script = sitting.failures("script").text.replace("****", "1234")
    (result,) = run_scripts(sitting.model, write(script, "failures.yaml"))
    assert "the slots are" in result.failure
    sitting.http.put(f"review/{sitting.key}/tasks/0", json={"succeeded": True})
    assert [(t["success"], t["overruled"]) for t in sitting.export("tasks")] == [("1", "1")]


def test_a_correction_is_checked_exported_and_undone(sitting, write):
    sitting.start()
    sitting.say("what is the weather like")
    assert sitting.failures("samples").status_code == 400
    assert "no money" in sitting.correct("001-1", "x", amount="lots").text
    assert "Did you mean 'pay'" in sitting.correct("001-1", "x", "pat").text
    sitting.correct("001-1", "Wire $20 for my rent!", payee="the landlord", amount="20")
    assert sitting.export("total")[0]["IDER"] == "100"
    assert yaml.safe_load(sitting.failures("samples").text) == {
        "spidgets": [{"intent": "pay", "samples": ["wire {amount} for {payee}"]}]
    }
    script = write(sitting.failures("script").text, "failures.yaml")
    assert [bool(result.failure) for result in run_scripts(sitting.model, script)] == [True]
    mended = MODEL.replace('phrases: ["', 'phrases: ["wire {amount} for {payee}", "')
    assert [result.failure for result in run_scripts(load_model(write(mended)), script)] == [None]
    sitting.http.delete(f"review/{sitting.key}/takes/{sitting.key}-001-1.wav")
    assert sitting.export("total")[0]["IDER"] == ""


def test_a_misread_sentence_is_scored_by_what_was_said(sitting):
    sitting.start("sentences")
    sitting.say("pay the landlord seven dollars")
    assert sitting.export("total")[0]["doneWrongly"] == "1"
    sitting.correct("001-1", "pay the landlord $7", payee="the landlord", amount="$7")
    (total,) = sitting.export("total")
    assert (total["SER"], total["doneRightly"]) == ("0", "1")
    assert "7 USD" in (sitting.folder / sitting.key / "manifest.csv").read_text()


def test_a_secret_that_only_the_experimenter_notices_is_erased(sitting):
    sitting.start()
    sitting.say("pay my rent ninety dollars")
    sitting.correct("001-1", "pay my rent, 9090", payee="my rent", pin="9090")
    stored = sitting.stored_bytes().replace(sitting.key.encode(), b"")
    assert not any(part in stored for part in (b"9090", b"ninety", b"90.00"))
    assert not read_audio(sitting.folder / sitting.key / f"{sitting.key}-001-1.wav").any()


@pytest.mark.parametrize("name", ["car", "kiosk", "bank", "pizza", "lights", "barista"])
def test_goals_are_seeded_and_show_their_values(name):
    model = load_model(find_model(name))
    goals = draw_goals(model, model.new_datapool(), 12, 1)
    assert goals == draw_goals(model, model.new_datapool(), 12, 1)
    for goal in goals:
        assert "{" not in goal.text and "pin" not in goal.slots
        listed = goal.slots.keys() & {"contact", "station", "destination", "payee", "room", "size"}
        assert all(goal.slots[slot] in goal.text for slot in listed)


@pytest.mark.parametrize(
    ("line", "cause"),
    [("pai,x", "Did you mean 'pay'"), ("pay,{pin}", "secret"), ("pay,{sum}", "only the slots")],
)
def test_a_bad_goal_names_its_row(write, line, cause):
    write(f"intent,goal\n{line}\n", "model.tasks.csv")
    model = load_model(write(MODEL))
    with pytest.raises(spidget.ModelError, match=rf"tasks\.csv:2: .*{cause}"):
        draw_goals(model, model.new_datapool(), 1, 1)


def test_a_version_2_store_opens_whole(tmp_path):
    folder = shutil.copytree(FIXTURES / "v2", tmp_path / "v2")
    sitting = Sitting(load_model(folder / "model.yaml"), folder / "sessions")
    (task,), (total,) = sitting.export("tasks"), sitting.export("total")
    assert (task["success"], task["overruled"], task["turns"]) == ("1", "1", "1")
    assert (total["SDER"], total["unchecked"]) == ("100", "0")
