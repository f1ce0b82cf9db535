"""A language is one folder, and nothing else knows of it."""

from pathlib import Path

import pytest

import dialog.languages
import spidget
from dialog.model.shapes.settings import MessagesShape
from tests.support import ENGLISH

MODEL = """
version: 1
language: zo-ZZ
commands: [cancel]
datapool: {fruits: [bola, kiri]}
talks:
  main:
    prompt: Olo!
    spidgets:
      - type: OsrCommand
        intent: order
        phrases: ["gim [{count}] [{fruit}]"]
        slots:
          fruit: {slotList: fruits, ask: "Ke pom?"}
          count: {type: number, min: 1, max: 4, ask: "Ke lot?"}
        confirm: "{count} {fruit} ke?"
        reply: Tak.
"""


@pytest.fixture
def load(monkeypatch, write):
    folders = [*dialog.languages.__path__, str(Path(__file__).with_name("made_up"))]
    monkeypatch.setattr(dialog.languages, "__path__", folders)
    return lambda text=MODEL, **options: spidget.load(write(text), **options)


def test_a_form_with_a_number_and_a_yes(load):
    session = load()
    turns = [session.read(text) for text in ("gim", "kiri", "tal", "ruk", "ha")]
    assert [turn.prompt for turn in turns] == [
        "Ke pom?", "Ke lot?", "tal nu. 1 go 4. Ke lot?", "3 kiri ke?", "Tak.",
    ]  # fmt: skip
    assert turns[-1].complete and turns[-1].slots == {"fruit": "kiri", "count": 3}


def test_a_no_a_correction_and_a_saved_session(load):
    session = load()
    assert [session.read(text).prompt for text in ("gim mimi bola", "nu")] == [
        "2 bola ke?",
        "Ke nu?",
    ]
    session = load(saved=session.save())
    assert [session.read(text).prompt for text in ("kiri", "fin")] == ["2 kiri ke?", "Finna. Olo!"]


@pytest.mark.parametrize("english", ["yes", "okay", "three", "cancel", "ha please"])
def test_no_english_is_understood(load, english):
    session = load()
    session.read("gim mimi bola")
    turn = session.read(english)
    assert (turn.rejection, turn.prompt) == ("noMatch", "Wob? 2 bola ke?")


def test_a_type_that_the_language_lacks_is_named(load):
    with pytest.raises(
        spidget.ModelError, match=r"model.yaml:\d+.*'zo' has no words for the type date"
    ):
        load(MODEL.replace("type: number, min: 1, max: 4", "type: date"))


def test_english_has_every_message():
    assert ENGLISH.messages.keys() == {field.alias for field in MessagesShape.model_fields.values()}
