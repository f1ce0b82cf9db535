"""Several commands in one utterance, pronouns, and a phrase's fixed values."""

import pytest

import spidget
from dialog.flow.turn_json import as_json
from recognizer.errors import ModelError
from tests.support import speech

HOME = """
version: 1
commands: [cancel]
datapool:
  devices: [fan, heater, oven, salt and pepper mill]
  people: [Bob Smith, Alisa McGee]
  level: null
talks:
  main:
    prompt: Yes?
    spidgets:
      - type: OsrCommand
        intent: switch
        phrases:
          - {say: "turn on [the] {device}", slots: {state: "on"}}
          - {say: "turn off [the] {device}", slots: {state: "off"}}
          - {say: "I am cold", slots: {state: "on", device: heater}}
        samples:
          - {say: "shut down the {device}", slots: {state: "off"}}
        slots: {device: {slotList: devices}}
        action: switch
        reply: "{device} {state}."
      - type: OsrCommand
        intent: volume
        phrases: ["volume {n}", {say: full volume, slots: {n: 10}}]
        slots: {n: {type: number, min: 0, max: 10, recognizedSlot: level}}
      - {type: OsrCommand, intent: call, phrases: ["call {person}"], slots: {person: {slotList: people}}, action: call}
      - {type: OsrCommand, intent: unlock, phrases: [unlock the door], confirm: "Unlock?", action: unlock}
      - {type: OsrCommand, intent: sleep, phrases: [go to sleep], next: asleep}
  asleep:
    spidgets: [{type: OsrCommand, intent: wake, phrases: [wake up], next: main}]
"""


@pytest.fixture
def done():
    return []


@pytest.fixture
def start(tmp_path, done):
    def start(text=HOME, saved=None, **own):
        (tmp_path / "home.yaml").write_text(text)
        actions = {
            name: lambda _, slots, name=name: done.append(" ".join(sorted(slots.values())) or name)
            for name in ("switch", "call", "unlock")
        }
        return spidget.load(tmp_path / "home.yaml", actions=actions | own, saved=saved)

    return start


@pytest.mark.parametrize(
    ("sentences", "expected"),
    [
        (["turn off the fan and the heater"], ["fan off", "heater off"]),
        (["turn off the fan, the oven and the heater"], ["fan off", "off oven", "heater off"]),
        (["turn off the fan and call Bob Smith"], ["fan off", "Bob Smith"]),
        (["please turn on the oven and then turn off the fan"], ["on oven", "fan off"]),
        (["turn on the salt and pepper mill"], ["on salt and pepper mill"]),
        (["turn off the fan and then turn it on"], ["fan off", "fan on"]),
        (["turn off the fan and feed the cat"], []),
        (["turn off the fan and don't turn off the heater"], []),
        (["turn off the fan or the heater"], []),
        (["unlock the door and turn on the fan"], []),
        (["unlock the door and turn on the fan", "yes"], ["unlock", "fan on"]),
        (["unlock the door and turn on the fan", "no"], []),
        (["unlock the door and turn on the fan", "no", "yes"], ["fan on"]),
        (["unlock the door and turn on the fan", "cancel", "yes"], []),
        (["unlock the door and turn on the fan", "call Bob Smith", "yes"], ["Bob Smith", "unlock"]),
        (["turn on the fan and unlock the door"], ["fan on"]),
        (["turn on the fan and unlock the door", "yes"], ["fan on", "unlock"]),
        (["turn off the fan", "turn it on"], ["fan off", "fan on"]),
        (
            ["call Alisa McGee", "turn off the fan", "call her"],
            ["Alisa McGee", "fan off"],
        ),
        (["call Alisa McGee", "volume 2", "volume 3", "call her"], ["Alisa McGee"]),
        (["turn off the fan and the heater", "turn them on"], ["fan off", "heater off"]),
        (["turn it on"], []),
        (["I am cold"], ["heater on"]),
        (["could you shut down the oven"], ["off oven"]),
    ],
)
def test_all_that_was_asked_is_done_and_no_more(start, done, sentences, expected):
    session = start()
    for sentence in sentences:
        session.read(sentence)
    assert done == expected


def test_the_turn_lists_the_further_commands(start):
    turn = start().read("turn off the fan and the heater")
    assert turn.prompt == "fan off. heater off."
    (further,) = as_json(turn)["following"]
    assert (further["slots"], further["complete"]) == ({"device": "heater", "state": "off"}, True)


def test_a_command_with_no_action_gets_a_turn_of_its_own(start):
    session = start()
    turn = session.read("turn off the fan and volume three")
    assert turn.prompt == "fan off. You also said: volume 3. Shall I do that?"
    assert not turn.following[0].complete and session.datapool["level"] is None
    turn = start(saved=session.save()).read("yes")
    assert (turn.intent, turn.slots, turn.complete) == ("volume", {"n": 3}, True)


def test_a_program_can_take_them_all_at_once(start):
    session = start(HOME + "settings: {severalAtOnce: true}")
    assert session.read("turn off the fan and volume three").following[0].complete
    assert session.datapool["level"] == 3


def test_after_a_failure_the_rest_needs_a_yes(start, done):
    turn = start(switch=lambda *_: 1 / 0).read("turn off the fan and call Bob Smith")
    assert turn.error and "You also said: call Bob Smith" in turn.prompt and not done


def test_a_command_that_the_next_talk_lacks_is_named(start, done):
    assert (
        "I cannot do this now: call Bob Smith"
        in start().read("go to sleep and call Bob Smith").prompt
    )
    assert not done


def test_a_pronoun_outlasts_a_restore_but_not_its_entry(start, done):
    session = start()
    session.read("call Bob Smith")
    assert start(saved=session.save()).read("call him").complete
    session.datapool["people"] = ["Alisa McGee"]
    assert not session.read("call him").complete


def test_a_fixed_value_has_its_slots_type(start):
    session = start()
    assert session.read("full volume").slots == {"n": 10} and session.datapool["level"] == 10
    with pytest.raises(ModelError, match=r"home.yaml:25: the fixed value '11' is not"):
        start(HOME.replace("{n: 10}", "{n: 11}"))


@pytest.mark.parametrize("voice", ["slt", "rms"])
def test_spoken_commands_in_a_row(start, done, voice):
    start().hear(speech("turn on the oven and then call Alisa McGee", voice), 16000)
    assert done == ["on oven", "Alisa McGee"]
