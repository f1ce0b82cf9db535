"""Talk about the dialog, and what leads up to a request. The sentences are model-written."""

import pytest

from tests.support import command

SIZE = {"size": {"type": "number", "max": 50, "ask": "Which size?"}}


@pytest.mark.parametrize(("intent", "texts"), [
    ("wait", "hang on; bear with me; one moment; give me two seconds; let me ask my wife"),
    ("repeat", "come again; huh; I didn't catch that"),
    ("help", "what are my options; I'm lost"),
    ("why", "what's that for; why do you want to know"),
    ("back", "take me back a step; undo that"),
    ("cancel", "let's not bother; stop; I don't want a table after all"),
    ("skip", "no idea; next question"),
    ("goodbye", "see you later; gotta go"),
])  # fmt: skip
def test_it_is_understood_at_a_question(desk, intent, texts):
    found = {text: desk("book a table", "four", text).intent for text in texts.split("; ")}
    assert found == dict.fromkeys(found, intent)


@pytest.mark.parametrize("text", [
    "the printer won't stop", "I had to wait an hour", "the back door is stuck", "no hot water",
    "help button is broken", "I can't cancel my order", "why is the heater so loud", "Acme",
])  # fmt: skip
def test_dictation_with_such_words_stays_dictation(desk, text):
    turn = desk("report a fault", text)
    assert (turn.complete, turn.slots) == (True, {"text": text})


def test_waiting_uses_up_no_failures(talk):
    session = talk(command(["order shoes"], slots=SIZE))
    session.read("order shoes")
    prompts = [session.read(text).prompt for text in ["hold on", "", "", "", "just a second"] * 2]
    assert set(prompts) == {"Take your time.", ""}
    assert session.read("nine").complete


@pytest.mark.parametrize("intent", ["wait", "why", "skip", "thanks", "goodbye"])
def test_a_new_command_is_complete_only_if_the_model_lists_it(talk, intent):
    text = {"wait": "hold on", "why": "why do you ask", "skip": "skip that"}.get(intent, intent)
    for commands in ([], [intent]):
        session = talk(command(["order shoes"], slots=SIZE), commands=commands)
        session.read("order shoes")
        turn = session.read(text)
        assert (turn.intent, turn.complete) == (intent, bool(commands))


def test_goodbye_drops_the_command_that_waits(desk):
    assert not desk("book a table tomorrow at 7 pm", "goodbye", "four").complete


@pytest.mark.parametrize("text", [
    "hi this is Anna Lee, could you turn on the fan", "good morning, my name is Joan Ortega, turn on the fan",
])  # fmt: skip
def test_a_greeting_costs_no_question(desk, text):
    turn = desk(text)
    assert (turn.intent, turn.complete) == ("switchOn", True)


@pytest.mark.parametrize(
    "text", ["hi this is Anna, tomorrow turn on the fan", "hello, don't turn on the fan"]
)
def test_only_the_greeting_is_cut_off(desk, text):
    assert not desk(text).complete


@pytest.mark.parametrize("wish", ["may I have", "give me", "could I please get", "I'll take"])
def test_any_wish_stands_for_the_phrases_own(talk, wish):
    session = talk(command(["I'd like a receipt"], "receipt"), command(["cancel a ticket"], "drop"))
    assert session.read(f"{wish} a receipt").complete
    assert not session.read(f"{wish} a ticket").complete


@pytest.mark.parametrize("text", ["I don't want to unsubscribe", "do not take me off the list", "no need to cancel my visit"])  # fmt: skip
def test_a_negated_request_is_not_even_offered(desk, text):
    assert desk(text).intent not in ("leaveList", "dropVisit")


def test_a_negation_like_the_samples_own_is_understood(desk):
    assert desk("I don't want your letters").intent == "leaveList"
