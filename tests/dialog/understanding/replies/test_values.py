"""Values that are given, changed or refused in people's own words. The sentences are model-written."""

import pytest

from tests.support import command

TABLE = ("book a table", "four", "tomorrow")


def slots_of(turn):
    return {name: str(value) for name, value in turn.slots.items()}


@pytest.mark.parametrize(("texts", "slots"), [
    (["book a table", "there will be six of us"], {"guests": "6"}),
    (["book a table", "a party of eight on Friday around half past six in the evening"], {"guests": "8", "day": "2030-05-10", "time": "18:30:00"}),
    (["book a ticket", "I'm leaving from York and going to Dover"], {"origin": "York", "destination": "Dover"}),
    (["book a ticket", "I need to get to Dover"], {"destination": "Dover"}),
    (["book a room", "leaving June fifth, arriving June third"], {"arrive": "2030-06-03", "leave": "2030-06-05"}),
    (["book a room", "we get in on June third and check out on June fifth"], {"arrive": "2030-06-03", "leave": "2030-06-05"}),
    ([*TABLE, "five people actually"], {"guests": "5", "day": "2030-05-09"}),
    ([*TABLE, "not four, five"], {"guests": "5", "day": "2030-05-09"}),
    (["book a ticket from York to Dover", "Leeds instead of York"], {"origin": "Leeds", "destination": "Dover"}),
    (["book a ticket", "York", "Dover", "sorry, I start in Leeds"], {"origin": "Leeds", "destination": "Dover"}),
    (["book a visit with Priya Raman", "Monday's no good, how about Tuesday"], {"person": "Priya Raman", "day": "2030-05-14"}),
    (["book a visit with Priya Raman", "why not Monday"], {"person": "Priya Raman", "day": "2030-05-13"}),
    (["book a visit with Priya Raman on Friday", "March 3 1985", "yes but make it Monday"], {"person": "Priya Raman", "day": "2030-05-13", "born": "1985-03-03"}),
])  # fmt: skip
def test_each_value_reaches_its_slot(desk, texts, slots):
    turn = desk(*texts)
    assert (slots_of(turn), turn.choices) == (slots, ())


@pytest.mark.parametrize("text", [
    "I can't do Monday", "I'm away on Monday", "Monday is out", "any day except Monday",
    "I'd hate Monday", "I'm busy tomorrow", "neither Monday nor Tuesday",
])  # fmt: skip
def test_a_refused_value_is_not_taken(desk, text):
    turn = desk("book a visit with Priya Raman", text)
    assert (turn.slots, turn.prompt) == ({"person": "Priya Raman"}, "All right. On which day?")


def test_refusing_a_value_that_the_form_holds_asks_for_it_again(desk):
    turn = desk("book a visit with Priya Raman on Friday", "oh, I can't come on Friday")
    assert (turn.slots, turn.prompt) == ({"person": "Priya Raman"}, "All right. On which day?")


@pytest.mark.parametrize(
    "text", ["sure", "the nice one", "I don't know her name", "whoever is free"]
)
def test_everyday_words_are_no_name(desk, text):
    turn = desk("book a visit on Friday", text)
    assert not turn.unlisted and "person" not in turn.slots


@pytest.mark.parametrize(("text", "changes"), [
    ("no, make it four nights", {"days": 4}), ("no, I am staying two weeks", {"days": 14}),
    ("no, for five people in three rooms", {"rooms": 3}), ("no, one day and two rooms", {"days": 1, "rooms": 2}),
])  # fmt: skip
def test_a_number_goes_by_its_unit(talk, text, changes):
    slots = {
        name: {"type": "number", "max": 30, "ask": f"How many {name}?"}
        for name in ("days", "rooms")
    }
    session = talk(command(["stay {days} {rooms}"], slots=slots, confirm="Shall I book it?"))
    session.read("stay 3 1")
    assert session.read(text).slots == {"days": 3, "rooms": 1} | changes


def test_a_change_is_said_back(desk):
    assert desk(*TABLE, "sorry I meant five").prompt == "I have changed 4 to 5. At what time?"


def test_a_number_that_is_said_twice_is_asked_about(desk):
    turn = desk("book a table tomorrow at 7 pm", "two adults and two kids")
    assert (turn.complete, turn.leftover) == (False, ("two",))


def test_alternatives_are_offered(desk):
    texts = "book a visit with Priya Raman", "Monday or Tuesday"
    assert desk(*texts).choices == ("Monday, May 13", "Tuesday, May 14")
    assert slots_of(desk(*texts, "the second"))["day"] == "2030-05-14"


@pytest.mark.parametrize(("pick", "slots"), [
    ("the origin", ["Leeds", "Dover"]), ("two", ["York", "Leeds"]), ("neither", ["York", "Dover"]),
])  # fmt: skip
def test_a_value_that_two_slots_could_take_is_asked_about(desk, pick, slots):
    texts = "book a ticket from York to Dover", "sorry, Leeds"
    assert desk(*texts).prompt == "Is Leeds for 1, the origin; or 2, the destination?"
    assert desk(*texts, pick).slots == dict(zip(("origin", "destination"), slots, strict=True))


def test_a_doubt_is_folded_into_the_closing_question(talk):
    slots = {"count": {"type": "number", "max": 50, "ask": "How many?"}}
    session = talk(command(["order {count} lamps"], slots=slots, confirm="Shall I go ahead?"))
    assert session.read("order 3 lamps weekly").prompt == "I have: order 3 lamps. Shall I go ahead?"
    assert session.read("yes").complete


def test_prompts_use_labels(talk):
    slots = {"n": {"type": "number", "max": 50, "label": "number of copies"}}
    session = talk(command(["print {n}"], "prn", slots=slots, label="print the report"))
    prompt = session.read("print 3 tomorrow").prompt
    assert prompt == "Did you mean: print the report, number of copies 3?"
