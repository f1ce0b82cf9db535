"""Confirmations, corrections and interruptions."""

from datetime import date

import pytest

import spidget
from benchmarks.conversations import NOW
from tests.support import FIXTURES, command

PAY = "pay Bob Smith ten dollars"


def last(*texts):
    session = spidget.load(FIXTURES / "house.yaml", clock=lambda: NOW)
    return [session.read(text) for text in texts][-1]


@pytest.mark.parametrize("yes", [
    "yes", "yep", "yes please", "sure, go ahead", "okay do it", "that's correct", "yes it is", "absolutely",
    "um yes thanks", "yeah that sounds great", "of course", "please do", "confirm", "yes yes", "fine",
])  # fmt: skip
def test_a_yes_confirms(yes):
    assert last(PAY, yes).complete


@pytest.mark.parametrize("other", [
    "is that right", "is that okay", "right?", "are you sure", "not sure", "yes tomorrow", "yes if he agrees",
    "I don't know", "maybe", "wait", "that's not right", "yeah no", "thanks", "okay but", "was that correct",
    "sure, why would I", "yes or no", "don't do it", "should I go ahead", "that can't be right", "not okay",
])  # fmt: skip
def test_nothing_else_does(other):
    assert not last(PAY, other).complete


@pytest.mark.parametrize("answers", [
    ["yes but make it twenty"], ["no, twenty dollars"], ["change the amount to 20"], ["no", "twenty"],
    ["no the amount", "twenty"], ["no", "the amount is wrong", "20 dollars"], ["actually twenty instead"],
    ["no", "nothing", "make that twenty"], ["two thousand dollars", "twenty"],
])  # fmt: skip
def test_a_correction_is_confirmed_again(answers):
    turn = last(PAY, *answers)
    assert (turn.prompt, turn.complete) == ("Pay Bob Smith 20 dollars?", False)


def test_a_slot_without_a_question_of_its_own_can_be_named():
    assert last(PAY, "no", "the person").prompt == "What should the person be?"
    assert last(PAY, "no", "the name", "Cordell Meza").prompt == "Pay Cordell Meza 10 dollars?"


def test_a_slot_can_be_named_after_a_no_has_dropped_the_command(talk):
    session = talk(
        command(
            ["volume {level}"], slots={"level": {"type": "number", "max": 9}}, confirm="{level}?"
        )
    )
    turns = [session.read(text) for text in ("volume 5", "no", "the level", "3")]
    assert (turns[1].intent, turns[3].prompt) == ("cancel", "3?")


def test_a_correction_of_a_doubted_command_is_asked_about_too():
    turn = last("book a table for two tomorrow", "yes but make it four")
    assert not turn.complete and turn.prompt.endswith("Did you mean: book a table for 4?")


def test_a_value_out_of_range_is_said_back_and_asked_for_again():
    turn = last("set the thermostat to a hundred and seventy")
    assert (turn.intent, turn.prompt) == (
        None,
        "170 is not possible. I need a number from 50 to 90. To how many degrees?",
    )
    assert last("book a table for twenty two people", "for six people").slots == {"guests": 6}


@pytest.mark.parametrize("noise", ["purple", "the usual", "Zed Quux", "", "no, to Zed"])
def test_a_misunderstood_answer_loses_no_slot(noise):
    again = ["Bob Smith"] if noise.startswith("no") else []
    assert last("pay Bob Smith", noise, *again, "ten").prompt == "Pay Bob Smith 10 dollars?"


def test_a_form_asks_again_for_an_unlisted_name():
    assert last("pay Zed ten dollars").prompt == "I could not find Zed. What should the person be?"


@pytest.mark.parametrize(
    "answer", ["in the morning", "morning", "corner", "Austin", "albums", "tomorrow"]
)
def test_an_answer_of_the_wrong_kind_is_no_list_entry(answer):
    assert "town" not in last("plan a trip", answer).slots


def test_a_form_resumes_after_another_command_and_its_question():
    assert last("plan a trip to Boston", "turn off the fan").prompt == "On which day?"
    turn = last("plan a trip to Boston", PAY, "yes", "on Friday")
    assert (turn.slots, turn.complete) == ({"town": "Boston", "day": date(2030, 5, 10)}, True)
    assert not last("plan a trip to Boston", PAY, "cancel", "on Friday").complete


def test_no_before_an_entry_is_not_taken_as_asking_for_it(talk):
    slots = {"topping": {"slotList": "toppings", "ask": "With what?"}}
    session = talk(command(["a pizza"], slots=slots), datapool={"toppings": ["onions"]})
    assert not [session.read(text) for text in ("a pizza", "no onions")][-1].complete
