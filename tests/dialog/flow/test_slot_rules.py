"""Defaults, conditions, checks and secrets."""

import pytest

import spidget
from dialog.flow.alone import decide_alone
from dialog.model.loading.loader import load_model
from tests.support import command

NUMBER = {"type": "number", "max": 99}
PIN = {"type": "digits", "min": 4, "max": 4, "secret": True, "ask": "PIN?"}


def test_a_default_follows_the_slot_that_it_names(talk):
    slots = {"a": NUMBER | {"ask": "A?"}, "b": NUMBER | {"default": "{a and a + 1}"}}
    session = talk(command(["go [{a}] [to {b}]"], slots=slots, confirm="{a} to {b}?"))
    prompts = [session.read(text).prompt for text in ("go", "5", "the a is 7", "to 20")]
    assert prompts == ["A?", "5 to 6?", "7 to 8?", "7 to 20?"]


def test_a_default_has_its_type_and_keys_also_without_a_conversation(write):
    slots = {"n": NUMBER | {"default": "two"}, "p": {"slotList": "people", "default": "ann"}}
    model = load_model(
        write({
            "datapool": {"people": [{"value": "Ann", "town": "Ayr"}]},
            "talks": {"main": {"spidgets": [command(["go [{n}] [{p}]"], slots=slots)]}},
        })
    )  # fmt: skip
    found = decide_alone("go", model, model.new_datapool()).slots
    assert (found["n"].value, found["p"].value.details) == (2, {"town": "Ayr"})


@pytest.mark.parametrize(("slot", "fault"), [
    (NUMBER | {"default": 100}, "the default '100' is not a number"), (NUMBER | {"secret": True}, "type digits"),
    (NUMBER | {"validate": {"message": "No."}}, "`that` or `action`"), (NUMBER | {"requiredWhen": "y"}, "no datapool item"),
])  # fmt: skip
def test_faults_of_a_slot(talk, slot, fault):
    with pytest.raises(spidget.ModelError, match=fault):
        talk(command(["go {x}"], slots={"x": slot}))


def test_a_slot_is_required_under_a_condition(talk):
    slots = {"a": NUMBER, "b": {"type": "yesNo", "requiredWhen": "a > 10", "ask": "So many?"}}
    session = talk(command(["go {a}"], slots=slots))
    assert session.read("go 10").complete
    assert session.read("go 11").prompt == "So many?"


def test_a_check_waits_for_the_other_slot_and_holds_after_a_correction(talk):
    check = {"that": "high > {low}", "message": "Not above {low}."}
    slots = {"high": NUMBER | {"ask": "High?", "validate": check}, "low": NUMBER | {"ask": "Low?"}}
    session = talk(command(["go [{high}]"], slots=slots, confirm="Sure?"))
    prompts = [session.read(text).prompt for text in ("go 5", "7", "9", "the low is 12")]
    assert prompts == ["Low?", "Not above 7. High?", "Sure?", "Not above 12. High?"]


@pytest.mark.parametrize(("answer", "prompt"), [
    (None, "Sure?"), (True, "Sure?"), (False, "That is not possible. N?"), ("Taken.", "Taken. N?"),
    (0, "Sorry, that did not work."),
])  # fmt: skip
def test_the_host_validates_a_value_once(talk, answer, prompt):
    calls = []
    slots = {"n": NUMBER | {"ask": "N?", "validate": {"action": "check"}}}
    actions = {"check": lambda _, slots: calls.append(slots) or answer}
    session = talk(command(["go {n}"], slots=slots, confirm="Sure?"), load={"actions": actions})
    assert session.read("go 5").prompt == prompt
    assert session.read("yes").complete == (prompt == "Sure?")
    assert calls == [{"n": 5}]


@pytest.mark.parametrize("texts", [
    ["pay 50", "7391", "yes"], ["pay 50 with pin 7391", "yes"], ["pay 50", "73915"], ["pay 50", "739"],
    ["pay 50", "seven three nine one on the blue card", "7391"], ["pay 50", "it could be 7391 or not"],
    ["pay 50 with pin 7391 next year", "7391"], ["pay 50 and my code is 7391"], ["7391"],
    ["pay 500 with pin 7391"], ["pay 50 with pin 73915"], ["pay 50", "7391", "no 7391", "repeat"],
    ["pay 50", "don't use 7391"], ["pay 50", "7391", "back"], ["pay 50", "seventy three ninety one"],
])  # fmt: skip
@pytest.mark.parametrize("fails", [False, True])
def test_a_secret_shows_nowhere(talk, caplog, texts, fails):
    def act(datapool, slots):
        assert slots["pin"] == "7391"
        if fails:
            raise ValueError(f"bad PIN {slots['pin']}")

    slots = {"n": NUMBER, "pin": PIN | {"recognizedSlot": "kept"}}
    pay = command(
        ["pay {n} [with pin {pin}]"], slots=slots, utterance="said", nBestList="heard",
        confirm="{n} {pin}?", action="act", reply="{kept} {said} {heard}",
    )  # fmt: skip
    session = talk(
        pay, datapool=dict.fromkeys(["kept", "said", "heard"]), commands=["repeat", "back"],
        load={"actions": {"act": act}},
    )  # fmt: skip
    shown = [f"{session.read(text)} {session.datapool} {session.save()}" for text in texts]
    everything = " ".join([*shown, caplog.text])
    assert "AssertionError" not in everything
    for form in ("739'", '739"', " 739", "7391", "7 3 9", "seven", "ninety"):
        assert form not in everything.replace(session._conversation.model.fingerprint, "")


def test_a_secret_in_doubt_is_asked_for_again(talk):
    session = talk(command(["log in"], slots={"pin": PIN}))
    session.read("log in")
    assert session.read("7391 backwards").prompt.endswith("PIN?")
    assert session.read("1937").slots == {"pin": "1937"}
