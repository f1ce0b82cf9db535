"""A secret that is given out of turn is shown and stored nowhere."""

import io
import re

import pytest
import soundfile

import spidget
from dialog.model.loading.loader import load_model
from evaluation_ui.sessions.conductor import Conductor
from evaluation_ui.sessions.store import Store
from recognizer.sound.audio import read_audio
from tests.support import ROOT, command, speech

PIN = re.compile(r"2,?468|2 4 6 8|24 68|four six|sixty.eight")


def bank():
    names = ["checkPin", "pay", "transfer", "requestAdviser", "connect"]
    return spidget.load("bank", actions=dict.fromkeys(names, lambda datapool, slots: None))


def shown(turn, session):
    """All that a host can see, without the scores, whose digits could be any."""
    return re.sub(r"\d\.\d{5,}", "", repr(turn) + session.save() + session.read("repeat").prompt)


@pytest.mark.parametrize(
    "before", [[], ["pay the dentist", "2468"], ["move money"]], ids=["first", "amount", "asked"]
)
@pytest.mark.parametrize("text", [
    "my pin is 2468", "pay the dentist my pin is 2468", "pin 2468", "2468 is my pin", "the pin's 2 4 6 8",
    "my pin is two four six eight", "my pin is 24 68 and pay the dentist", "PIN: 2468, pay the landlord",
    "pay the dentist 50 dollars and my pin is 2468", "what's my balance, the pin is 2468", "my pin number is 2468",
    "here is my pin, 2468", "move 20 dollars to savings with pin 2468", "pay the plumber my pin is 2468",
    "I want to pay a bill, my pin is twenty four sixty eight", "use the pin 2468 please",
])  # fmt: skip
def test_a_pin_that_is_named_is_never_another_value(before, text):
    session = bank()
    for earlier in before:
        session.read(earlier)
    assert not PIN.search(shown(session.read(text), session))


@pytest.mark.parametrize(
    "text", ["2468", "my code is 2468", "it's 2468", "the dentist, my secret is 2468"]
)
def test_a_number_that_could_be_the_pin_is_not_guessed_at(text):
    session = bank()
    assert not PIN.search(shown(session.read(text), session))


def test_the_rest_of_the_utterance_is_still_understood():
    turn = bank().read("pay the dentist 50 dollars my pin is 2468")
    assert (turn.intent, turn.slots["payee"], str(turn.slots["amount"])) == (
        "pay",
        "the dentist",
        "50.00 USD",
    )
    assert str(bank().read("pay the dentist 2468").slots["amount"]) == "2468.00 USD"


@pytest.mark.parametrize("restores", [False, True])
@pytest.mark.parametrize(
    "give",
    [
        lambda s: s.press("2468#"),
        lambda s: s.read("2468"),
        lambda s: s.hear(speech("two four six eight"), 16000),
    ],
)
@pytest.mark.parametrize("interrupt", [
    lambda s: s.raise_event("adviserFree"), lambda s: [s.press("1111#") for _ in range(3)], lambda s: [s.read("") for _ in range(3)],
])  # fmt: skip
def test_a_pin_that_comes_after_its_question_has_ended(interrupt, give, restores):
    session = bank()
    session.read("pay the dentist")
    interrupt(session)
    session = spidget.load("bank", saved=session.save()) if restores else session
    assert not PIN.search(repr(give(session)) + session.prompt)
    assert not PIN.search(shown(give(session), session))


def test_a_late_pin_is_not_taken_by_a_phrase_that_is_only_a_number(talk):
    pin = {"pin": {"type": "digits", "secret": True, "ask": "PIN?"}}
    room = command(["{n}"], "room", slots={"n": {"type": "digits"}}, reply="Room {n}.")
    session = talk(command(["log in"], slots=pin), room)
    for text in ("log in", "", "", ""):
        session.read(text)
    assert not PIN.search(repr(session.press("2468")))
    assert session.press("1200").prompt == "Room 1200."


def test_a_password_out_of_turn(talk):
    slots = {
        "passWord": {
            "type": "dictation",
            "secret": True,
            "ask": "Word?",
            "phrases": ["my password is {passWord}"],
        }
    }
    session = talk(command(["log in"], slots=slots))
    turn = session.read("log in my password is tiger lily")
    assert turn.prompt == "Word?" and "tiger" not in repr(turn) + session.save()


@pytest.mark.parametrize("voice", ["rms", "slt", "awb", "kal16"])
@pytest.mark.parametrize(
    "text", ["my pin is two four six eight", "pay the dentist my pin is twenty four sixty eight"]
)
def test_an_evaluation_session_keeps_no_pin_that_was_spoken_out_of_turn(tmp_path, text, voice):
    conductor = Conductor(load_model(ROOT / "models/bank.yaml"), Store(tmp_path))
    key, wav = conductor.start("P1", {}, 3, 0), io.BytesIO()
    soundfile.write(wav, speech(text, voice), 16000, format="WAV")
    conductor.record(key, 0, wav.getvalue())
    (take,) = conductor.session(key).takes
    assert take.is_concealed and not read_audio(conductor.audio_path(take.audio)).any()
    assert take.outcome.slots.keys() <= {"payee", "day", "account"}
    stored = [
        path.read_bytes() for path in tmp_path.rglob("*") if path.suffix in (".sqlite", ".csv")
    ]
    assert stored and not any(
        re.search(rb"2468\.00|is (2468|two four|twenty)", content) for content in stored
    )
