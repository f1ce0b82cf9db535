"""Every word is accounted for, or the dialog does not act. All of this is typed."""

import pytest
from hypothesis import given
from hypothesis import strategies as st

import spidget
from benchmarks.conversations import NOW, cases_in, play
from dialog.flow.conversation import Conversation
from dialog.model.loading.loader import load_model
from tests.support import FIXTURES, command

HOUSE = load_model(FIXTURES / "house.yaml")


def said(text):
    return Conversation(HOUSE, clock=lambda: NOW).take(text)


@pytest.mark.parametrize(
    "case", [*cases_in(FIXTURES / "meaning.yaml")], ids=lambda c: "; ".join(c.say)
)
def test_the_right_thing_is_done_or_nothing(case):
    assert play(case, FIXTURES / "house.yaml", spidget.Session.read)[0] == "right"


NOT_JUST_A_COMMAND = """
can I unlock the front door; shall we turn on the oven; have you turned off the oven
why did you call Bob Smith; is it safe to turn on the heater; how do I unlock the garage door
who can unlock the front door; will it turn on the fan; do I call Bob Smith; Bob Smith called
I turned on the fan; he unlocked the front door; I never said unlock the front door
remind me to call Alisa McGee; call Alisa McGee later; call Alisa McGee if; call Alisa McGee at work
turn on the fan when I leave; turn on the oven for an hour; turn off the heater unless it is cold
turn on the fan until six; turn on the oven in a bit; never unlock the front door; lock the front door
don't turn on the oven; do not call Bob Smith; stop calling Bob Smith; turn the fan; turn up the fan
order a pizza with no onions; order a pizza without ham; order a pizza with ham no onions
order a pizza with anything but olives; order a pizza with ham or olives; volume down two
volume by two; turn up the heat to three degrees; turn on the fan or not; unlock the garage floor
maybe unlock the front door; I might call Bob Smith; you should not unlock the front door
turn on all but the fan; call Bob Smith's wife; unlock the front door no wait; call Bob Smith never mind
wait and then unlock the front door; wait then turn on the oven; oh wait, and then call Bob Smith
turn on the oven, wait, then the fan; call Bob Smith, sorry, and Alisa McGee
"""


@pytest.mark.parametrize(
    "text", [t.strip() for t in NOT_JUST_A_COMMAND.strip().replace("\n", ";").split(";")]
)
def test_words_that_change_the_meaning_are_never_dropped(text):
    assert not said(text).complete


@pytest.mark.parametrize("text", [
    "please turn off the fan", "hey can you turn off the fan", "would you mind turning off the fan",
    "I'd like you to turn off the fan, thank you very much", "turn off my fan right now",
    "do me a favor and turn off the fan", "I was wondering if you could turn off the fan",
    "turn off the, uh, fan", "turn off turn off the fan", "just turn off the fan, will you",
    "okay so let's turn off the fan", "turn off the fan if you don't mind", "turn off the fan, thanks a lot",
    "good morning, could you possibly turn off the fan for me please", "sorry, turn off the fan",
    "turn on, I mean off, the fan", "turn off the oven, no wait, the fan", "turn off the oven sorry fan",
    "turn on the oven, scratch that, turn off the fan", "turn off the heater or rather the fan",
])  # fmt: skip
def test_politeness_is_free_and_a_repair_is_followed(text):
    turn = said(text)
    assert (turn.intent, turn.slots, turn.complete, turn.leftover) == (
        "switchOff",
        {"device": "fan"},
        True,
        (),
    )


def test_a_repair_keeps_the_slots_that_it_does_not_touch():
    assert said("pay Bob Smith ten dollars I mean Cordell Meza").slots == {
        "person": "Cordell Meza",
        "amount": 10,
    }
    assert said("set the thermostat to seventy two, sorry, sixty").slots == {"degrees": 60}


def test_the_question_says_what_would_be_done_and_the_turn_what_is_left_over():
    turn = said("call Alisa McGee at work")
    assert (turn.leftover, turn.needs_confirmation) == (("at", "work"), True)
    assert turn.prompt == "Did you mean: call Alisa McGee?"
    turn = said("pay Bob Smith ten dollars weekly")
    assert (turn.leftover, turn.prompt) == (("weekly",), "Pay Bob Smith 10 dollars?")


def test_the_opposite_of_a_command_is_not_even_offered():
    turn = said("turn down the heat by three degrees")
    assert turn.intent is None and "down" in turn.leftover


@given(
    st.sampled_from("up by to or if not until after except maybe was zebra under".split()),
    st.integers(0, 4),
)
def test_no_word_is_dropped_for_being_short_or_unknown(word, place):
    words = "unlock the front door".split()
    turn = said(" ".join([*words[:place], word, *words[place:]]))
    assert not turn.complete and word in turn.leftover


@pytest.mark.parametrize("text", [
    "did you actually unlock the front door", "don't actually unlock the front door",
    "should I rather call Bob Smith", "I can't wait to call Bob Smith", "do not wait call Bob Smith",
    "should I, sorry, unlock the front door", "if it rains actually turn on the heater",
    "tomorrow make that turn on the oven", "why would you actually turn off the fan",
    "never, I mean, unlock the front door", "he said sorry call Bob Smith", "I'd rather not call Bob Smith",
    "when I leave, oh, turn off the oven", "there is no call Bob Smith", "maybe actually turn on the oven",
])  # fmt: skip
def test_an_editing_term_does_not_erase_a_question_or_a_prohibition(text):
    assert not said(text).complete


def test_a_group_of_digits_may_be_said_in_thousands():
    turn = said("open account one thousand two hundred thirty four five six seven eight")
    assert turn.slots == {"account": "12345678"}


@pytest.mark.parametrize(
    ("day", "named"), [("May 20", "May 20?"), ("May 20, 2033", "May 20, 2033?")]
)
def test_a_question_names_the_year_of_a_distant_day(day, named):
    assert said(f"should I show the agenda for {day}").prompt.endswith(named)


@pytest.mark.parametrize("top", [{"language": "de"}, {}])
@pytest.mark.parametrize(("phrase", "text"), [
    ("die Tür aufschließen", "die Tür abschließen"), ("Licht einschalten", "Licht einschlafen"),
    ("Heizung anschalten", "Heizung abschalten"), ("Heizung anschalten", "Heizung ausschalten"),
    ("das Fenster aufmachen", "das Fenster ausmachen"), ("augmente le volume", "augmenté pas le volume"),
])  # fmt: skip
def test_a_typo_is_not_assumed_where_the_spelling_cannot_be_judged(talk, top, phrase, text):
    session = talk(command([phrase]), **top)
    assert session.read(phrase).complete
    assert not session.read(text).complete


def test_in_another_language_a_name_that_is_only_near_is_asked_about(calling):
    session = calling(["Wohnzimmerlampe", "Kühlschrank"], language="de")
    assert session.read("call Kühlschrank").complete
    assert not session.read("call Wohnzimmerrampe").complete
