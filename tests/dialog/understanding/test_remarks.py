"""Requests within longer remarks. The sentences are model-written."""

import pytest

import spidget
from dialog.flow.conversation import Conversation
from dialog.model.loading.loader import load_model
from spidget.shipped import find_model


def last_turn(name, *texts):
    model = load_model(find_model(name))
    conversation = Conversation(model, model.idle_actions())
    return [conversation.take(text) for text in texts][-1]


@pytest.mark.parametrize(("text", "intent", "slots"), [
    ("the baby's asleep, not so loud", "quieter", {}),
    ("stick on WABC, er, no, WCBS", "tune", {"station": "WCBS"}),
])  # fmt: skip
def test_the_request_is_found_and_asked_about(text, intent, slots):
    turn = spidget.load("car").read(text)
    assert (turn.intent, turn.slots, turn.needs_confirmation) == (intent, slots, True)


def test_a_repair_in_a_phrase_needs_no_question():
    turn = spidget.load("car").read("I need to get to Denver, sorry, Boston")
    assert (turn.intent, turn.slots, turn.complete) == ("navigate", {"place": "Boston"}, True)


def test_a_value_that_a_request_turns_down_is_not_taken():
    turn = last_turn("clinic", "I need to see a doctor, anyone but Tom Morgan")
    assert (turn.intent, turn.slots) == ("book", {})


def test_an_amount_with_its_currency_goes_before_a_bare_number():
    turn = last_turn("bank", "I've got a couple of bills, first is 35 dollars to the water company")
    assert str(turn.slots["amount"]) == "35.00 USD"


def test_a_pin_holds_for_the_command_that_interrupts_its_form():
    turn = last_turn("bank", "pay the dentist", "2468", "what is my balance")
    assert turn.complete and (turn.intent, turn.slots["account"]) == ("balance", "checking")


def test_another_entry_can_be_chosen_at_the_closing_question():
    turn = last_turn(
        "clinic", "book an appointment", "March 3 1985", "the first", "no, the second one"
    )
    assert turn.prompt == "Monday at 2:30 PM with Priya Raman. Shall I book it?"


@pytest.mark.parametrize("text", ["no, keep going", "none of those, I'm afraid"])
def test_asking_for_others_is_no_other_command(text):
    turn = last_turn("clinic", "book an appointment", "March 3 1985", text)
    assert turn.prompt.startswith("I have Tuesday at 4 PM")


def test_the_one_of_a_day_is_no_number():
    turn = last_turn("clinic", "book an appointment", "March 3 1985", "who is the Tuesday one with")
    assert (
        turn.prompt == "Tuesday at 11 AM with Tom Morgan: doctor Tom Morgan. Would you like that?"
    )


def test_dictated_text_can_be_given_anew():
    turn = last_turn("car", "tell Alisa McGee that I am late", "no, change it to I am early")
    assert turn.slots["message"] == "I am early"
