import pytest

import spidget
from dialog.authoring.diagram import as_dot, as_mermaid
from dialog.authoring.lint import lint
from dialog.model.loading.loader import load_model
from spidget.shipped import find_model
from tests.support import command


def prompts(session, *texts):
    return [session.read(text).prompt for text in texts]


def test_only_the_active_talk_and_those_around_it_listen():
    session = spidget.load("car")
    assert session.read("hang up").intent is None
    session.read("call Alisa McGee")
    assert (session.read("volume 2").intent, session.talk) == ("setVolume", "calling")
    assert (session.read("hang up").intent, session.talk) == ("hangUp", "main")


def test_help_repeat_and_back():
    session = spidget.load("car")
    calling, _, repeated, helped, back = prompts(
        session, "call Alisa McGee", "purple monkeys", "say that again", "help", "go back"
    )
    assert repeated == calling
    assert "You can call" in helped
    assert (back, session.talk) == ("What can I do for you?", "main")


def test_a_form_takes_slots_in_any_order_and_steps_back():
    session = spidget.load("kiosk")
    assert prompts(session, "I need a train", "tomorrow to Boston", "Albany", "go back") == [
        "Where are you going?", "Where are you leaving from?", "At what time?",
        "Where are you leaving from?",
    ]  # fmt: skip
    assert prompts(session, "from Atlantis") == [
        "I could not find Atlantis. Where are you leaving from?"
    ]
    turn = session.read("from Denver at 9 pm")
    assert (turn.needs_confirmation, turn.complete, session.datapool["day"]) == (True, False, None)
    assert prompts(session, "no") == ["What should I change?"]
    assert "From Albany to Boston" in session.read("from Albany").prompt
    assert session.read("yes").complete


def test_middling_confidence_is_confirmed(calling):
    session = calling(["Marcelino Esquivel"], settings={"confirmBelow": 0.95})
    assert prompts(session, "call marcelina esquivel", "no", "call marcelina esquivel", "yes") == [
        "Did you say: call Marcelino Esquivel?", "Cancelled.",
        "Did you say: call Marcelino Esquivel?", "Calling Marcelino Esquivel.",
    ]  # fmt: skip


def test_namesakes_are_both_kept(calling):
    session = calling([{"value": "Ann", "number": "555 01"}, {"value": "Ann", "number": "555 02"}])
    assert session.read("call Ann").choices == ("Ann (555 01)", "Ann (555 02)")
    assert session.read("2").details == {"name": {"number": "555 02"}}


def test_prompts_escalate_and_then_give_up():
    session = spidget.load("kiosk")
    first, second, third, again = prompts(session, "bananas", "bananas", "bananas", "bananas")
    assert first == again == "Sorry, where would you like to travel?"
    assert second.startswith("Sorry again.")
    assert third.startswith("Please ask at the ticket counter.")


def test_guards_and_assignments(talk):
    session = talk(
        command(["open"], "open", when=["not locked", "tries < 3"], set={"state": "open {tries}"}),
        command(["unlock"], "unlock", set={"locked": False}),
        datapool={"locked": True, "tries": 0, "state": None},
    )
    assert [session.read(text).intent for text in ("open", "unlock", "open")] == [
        None,
        "unlock",
        "open",
    ]
    assert session.datapool["state"] == "open 0"
    session.datapool["tries"] = 10
    assert session.read("open").intent is None


def test_a_failing_action_changes_nothing(write):
    def dial(datapool, slots):
        datapool["names"].clear()
        datapool["status"] = f"dialling {slots['name']}"
        if not line_is_up:
            raise OSError("no network")

    slots = {"name": {"slotList": "names", "recognizedSlot": "callee"}}
    path = write({
        "datapool": {"names": ["Ann"], "callee": None, "status": "idle"},
        "talks": {
            "main": {"spidgets": [command(["call {name}"], slots=slots, action="dial", next="end")]},
            "end": {"prompt": "{status}"},
        },
    })  # fmt: skip
    session, line_is_up = spidget.load(path, actions={"dial": dial}), False
    turn = session.read("call Ann")
    assert (turn.error, turn.complete, turn.talk) == ("OSError: no network", False, "main")
    assert dict(session.datapool) == {"names": ["Ann"], "callee": None, "status": "idle"}
    line_is_up = True
    assert (session.read("call Ann").prompt, session.finished) == ("dialling Ann", True)
    assert "not registered" in spidget.load(path).read("call Ann").error


def test_a_value_is_never_read_as_a_template(calling):
    assert calling(["{names} Ann"]).read("call names ann").prompt == "Calling {names} Ann."


def test_check_warns(write):
    slots = {"name": {"slotList": "names"}}
    path = write({
        "datapool": {"names": ["Jon Reed", "John Read", "Zhivorad"]},
        "talks": {
            "main": {"spidgets": [
                command(["(call|get) {name}"], "call", slots=slots),
                command(["[please] get {name}"], "show", slots=slots),
            ]},
            "island": {},
        },
    })  # fmt: skip
    warnings = "\n".join(lint(load_model(path)))
    for expected in (
        "'island' can never",
        "phrase 'get {name}'",
        "Jon Reed / John Read",
        ": Zhivorad",
    ):
        assert expected in warnings


@pytest.mark.parametrize(
    ("draw", "edge"),
    [
        (as_dot, '"enquiry" -> "found" [label="findTrain if train"]'),
        (as_mermaid, 't0 -->|"findTrain if train"| t1'),
    ],
)
def test_diagrams(draw, edge):
    assert edge in draw(load_model(find_model("kiosk")))
