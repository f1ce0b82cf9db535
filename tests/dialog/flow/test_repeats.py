"""Slots and groups that repeat, and later turns that change them."""

import json
import random

import pytest

import spidget
from dialog.flow.turn_json import as_json
from recognizer.errors import ModelError
from recognizer.languages.en.numbers import cardinal

SANDWICH = """
version: 1
datapool: {fillings: [ham, cheese, olives, onions, sweet and sour sauce], breads: [rye, wheat], last: null}
talks:
  main:
    spidgets:
      - type: OsrCommand
        intent: sandwich
        phrases: ["a [{bread}] sandwich [[with] {fillings}]"]
        slots:
          bread: {slotList: breads, default: wheat}
          fillings: {slotList: fillings, repeat: 3, exclusions: without, ask: "With what?", recognizedSlot: last}
        confirm: "{bread} with {list(fillings)}, without {list(without)}?"
"""


def session_of(text, tmp_path):
    (tmp_path / "model.yaml").write_text(text)
    return spidget.load(tmp_path / "model.yaml")


def after(session, *sentences):
    return [session.read(sentence) for sentence in sentences][-1]


@pytest.mark.parametrize(
    ("sentences", "fillings", "without"),
    [
        (["a sandwich with ham, cheese and olives"], ["ham", "cheese", "olives"], None),
        (["a sandwich with sweet and sour sauce and ham"], ["sweet and sour sauce", "ham"], None),
        (["a sandwich with ham but no onions or olives"], ["ham"], ["onions", "olives"]),
        (["a sandwich without onions but with ham"], ["ham"], ["onions"]),
        (["a sandwich", "ham and cheese"], ["ham", "cheese"], None),
        (["a sandwich with ham", "add cheese"], ["ham", "cheese"], None),
        (["a sandwich with ham", "and olives too"], ["ham", "olives"], None),
        (["a sandwich with ham", "add ham"], ["ham"], None),
        (["a sandwich with ham and cheese", "remove the ham"], ["cheese"], None),
        (["a sandwich with ham and cheese", "no ham"], ["cheese"], ["ham"]),
        (["a sandwich with ham and cheese", "olives instead of ham"], ["olives", "cheese"], None),
        (
            ["a sandwich with ham and cheese", "replace the cheese with onions"],
            ["ham", "onions"],
            None,
        ),
        (["a sandwich with ham and cheese", "just olives"], ["olives"], None),
        (["a sandwich with ham", "no", "cheese"], ["cheese"], None),
        (["a sandwich with ham, no onions", "add onions"], ["ham", "onions"], None),
        (["a sandwich with ham", "add cheese", "rye"], ["ham", "cheese"], None),
    ],
)
def test_a_row_is_said_and_changed(tmp_path, sentences, fillings, without):
    session = session_of(SANDWICH, tmp_path)
    turn = after(session, *sentences, "yes")
    assert turn.complete
    assert (turn.slots["fillings"], turn.slots.get("without")) == (fillings, without)
    assert session.datapool["last"] == fillings


def test_an_item_past_the_limit_is_left_over(tmp_path):
    turn = session_of(SANDWICH, tmp_path).read("a sandwich with ham, cheese, olives and onions")
    assert turn.leftover == ("onions",)
    assert turn.needs_confirmation and "onions" not in turn.prompt


@pytest.mark.parametrize("edit", ["remove the onions", "add onions", "ham instead of onions"])
def test_an_edit_that_cannot_be_made_changes_nothing(tmp_path, edit):
    session = session_of(SANDWICH, tmp_path)
    assert after(session, "a sandwich with ham, cheese and olives", edit).rejection == "noMatch"
    assert session.read("yes").slots["fillings"] == ["ham", "cheese", "olives"]


@pytest.mark.parametrize(
    ("edit", "order"),
    [
        ("make the second one large", "2 large pizzas with ham and 1 large pizza with olives"),
        ("make them all medium", "2 medium pizzas with ham and 1 medium pizza with olives"),
        ("make the small one medium", "2 large pizzas with ham and 1 medium pizza with olives"),
        ("change the first one to three", "3 large pizzas with ham and 1 small pizza with olives"),
        ("remove the first one", "1 small pizza with olives"),
        ("cancel the one with olives", "2 large pizzas with ham"),
        ("take the last one off", "2 large pizzas with ham"),
        ("remove the olives", "2 large pizzas with ham and 1 small pizza"),
        ("no ham on the first", "2 large pizzas without ham and 1 small pizza with olives"),
        (
            "put basil on the large ones",
            "2 large pizzas with ham and basil, and 1 small pizza with olives",
        ),
        ("tuna instead of ham", "2 large pizzas with tuna and 1 small pizza with olives"),
        (
            "extra ham on the first one",
            "2 large pizzas with extra ham and 1 small pizza with olives",
        ),
        (
            "replace the second one with a medium calzone",
            "2 large pizzas with ham and 1 medium calzone pizza",
        ),
        ("and a cola", "2 large pizzas with ham, 1 small pizza with olives and 1 cola"),
        ("I want a cola", "2 large pizzas with ham, 1 small pizza with olives and 1 cola"),
        ("no, I said one large pizza with tuna", "1 large pizza with tuna"),
    ],
)
def test_a_later_turn_changes_an_order(edit, order):
    turn = after(spidget.load("pizza"), "two large with ham and a small one with olives", edit)
    assert turn.prompt == f"That is {order}. Shall I order it?"


def test_each_item_is_asked_for_what_it_lacks():
    session = spidget.load("pizza")
    assert "first pizza" in session.read("two pizzas with ham and one with olives").prompt
    assert "second pizza" in session.read("small").prompt
    assert "first pizza" in session.read("remove the first one").prompt
    assert session.read("large").slots == {
        "pizzas": [{"count": 1, "size": "large", "toppings": [{"name": "olives"}]}]
    }


def test_a_refused_value_is_still_asked_for_after_items_have_moved():
    session = spidget.load("pizza")
    assert "30 is not possible" in session.read("a small pizza and thirty large pizzas").prompt
    assert session.read("remove the small one").prompt == "What should the count be?"
    assert session.read("three").slots == {"pizzas": [{"count": 3, "size": "large"}]}


def test_any_order_comes_back_as_it_was_said():
    chance, session = random.Random(5), spidget.load("pizza")
    for _ in range(25):
        pizzas, parts = [], []
        for _ in range(chance.randint(1, 3)):
            *wanted, unwanted = chance.sample(
                ["ham", "goat cheese", "cheese", "olives", "basil"], chance.randint(2, 4)
            )
            pizza = {
                "count": chance.randint(2, 9),
                "size": chance.choice(["small", "large"]),
                "toppings": [{"name": n} for n in wanted],
            }
            parts.append(
                f"{cardinal(pizza['count'])} {pizza['size']} pizzas with {' and '.join(wanted)}"
            )
            if chance.random() < 0.5:
                pizza["without"] = [{"name": unwanted}]
                parts[-1] += f" but no {unwanted}"
            pizzas.append(pizza)
        turn = session.read(" and ".join(parts))
        assert json.loads(json.dumps(as_json(turn)))["slots"] == {"pizzas": pizzas}, parts
        session.read("cancel")


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        ("repeat: 3", "repeat: 51", "less than or equal to 50"),
        ("repeat: 3, ", "", "need `repeat`"),
        ("exclusions: without", "exclusions: bread", "needs a new name"),
        (
            "repeat: 3",
            "repeat: 3, default: ham",
            "cannot be secret or dictation, or have a default",
        ),
        (
            "slotList: fillings,",
            "group: {phrases: ['[{x}]'], slots: {x: {slotList: fillings}}},",
            "every word is optional",
        ),
        (
            "slotList: fillings,",
            "group: {phrases: ['{y}'], slots: {x: {slotList: fillings}}},",
            "no slot 'y'",
        ),
        (
            '["a [{bread}] sandwich [[with] {fillings}]"]',
            "[{say: a club, slots: {fillings: ham}}]",
            "cannot have a fixed value",
        ),
    ],
)
def test_a_mistake_names_its_line(tmp_path, old, new, cause):
    with pytest.raises(ModelError, match=rf"model.yaml:\d+: .*{cause}"):
        session_of(SANDWICH.replace(old, new), tmp_path)


def test_no_run_of_edits_breaks_an_order():
    chance, session = random.Random(3), spidget.load("pizza")
    starts = "add|remove|make|change|replace|take|no|and|put|just|cancel the|yes but|".split("|")
    parts = (
        "the second one|the last one|the large one|them all|it|the cola|ham|extra cheese|olives|large|small|"
        "thin crust|a cola|two|thirty|a small pizza|with|to|on|off|from|instead of|without|the one with ham|zebra"
    ).split("|")
    for _ in range(10):
        session.read("cancel")
        session.read(
            chance.choice(
                ["two large with ham and a small one and a cola", "a pizza with olives, no ham"]
            )
        )
        for _ in range(5):
            text = " ".join([chance.choice(starts), *chance.sample(parts, chance.randint(1, 4))])
            turn = session.read(text)
            assert not turn.error and (not turn.complete or turn.intent != "order"), text
            assert all(drink.get("name") for drink in turn.slots.get("drinks", ())), text
        assert spidget.load("pizza", saved=session.save()).prompt == session.prompt
