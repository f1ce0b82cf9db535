"""Saved sessions."""

import json
import random
from datetime import datetime
from decimal import Decimal

import pytest
from hypothesis import given
from hypothesis import strategies as st

import spidget
from benchmarks.conversations import NOW
from dialog.flow.conversation import Conversation
from dialog.flow.saving.values import decode, encode
from dialog.model.loading.loader import load_model
from dialog.values.money import Money
from tests.support import FIXTURES

FOLDER = FIXTURES / "v1/saved-session"
SAVED = (FOLDER / "session.json").read_text()


def test_a_session_of_version_1_goes_on():
    session = spidget.load(FOLDER / "model.yaml", saved=SAVED, clock=lambda: datetime(2030, 5, 6))
    assert (session.talk, session.prompt) == ("ringing", "It rings.")
    assert [session.read(text).prompt for text in ("ignore it", "kettle", "tomorrow")] == [
        "About what?",
        "In 10 minutes. When?",
        "toaster, listed at 35, on Tuesday, May 7. 50 dollars and 50 cents left.",
    ]
    assert [entry.details["price"] for entry in session.datapool["basket"]] == [20, 35]


def test_restoring_before_every_turn_makes_no_difference():
    model, chance = load_model(FIXTURES / "house.yaml"), random.Random(0)
    texts = [
        "pay Bob Smith ten dollars", "pay Bob Smith", "yes", "no", "twenty", "the amount", "back", "",
        "cancel", "repeat", "turn on the fan", "turn on the fan tomorrow", "call Bob Smith", "one",
    ]  # fmt: skip
    steady = restored = None
    for text in chance.choices(texts, k=120):
        steady = steady or Conversation(model, model.idle_actions(), lambda: NOW)
        saved = restored and restored.save()
        restored = Conversation(model, model.idle_actions(), lambda: NOW, saved)
        assert restored.take(text) == steady.take(text)


_SIMPLE = st.one_of(
    st.none(), st.booleans(), st.integers(), st.floats(allow_nan=False), st.text(), st.dates(),
    st.times(), st.datetimes(), st.timedeltas(), st.just(Money(Decimal("1.50"), "EUR")),
)  # fmt: skip


def _nested(inner):
    keys = st.sampled_from(["date", "mapping", "x", 1])
    return st.lists(inner, max_size=3) | st.tuples(inner) | st.dictionaries(keys, inner, max_size=3)


@given(st.recursive(_SIMPLE, _nested, max_leaves=8))
def test_values_come_back_as_they_were(value):
    found = decode(json.loads(json.dumps(encode(value), allow_nan=False)))
    assert found == value and type(found) is type(value)


@pytest.mark.parametrize(("saved", "fault"), [
    ("", "damaged"), (SAVED[:200], "damaged"), ("[]", "damaged"), ("[" * 100_000, "damaged"), (b"\xff\xfe\xfd", "damaged"),
    (SAVED.replace('"version":1', '"version":3'), "up to version 2, not 3"),
    (SAVED.replace('"ringing"', '"rung"'), "no talk 'rung'"), (SAVED.replace('"command":1', '"command":9'), "no spidget"),
    (SAVED.replace('"USD"', '"XXX"'), "is not a value"), (SAVED.replace('"basket"', '"cart"'), "no item 'cart'"),
    (SAVED.replace('"offer"', '"bid"'), "no slot 'bid'"), (SAVED.replace('"failures":0', '"failures":"x"'), "failures"),
], ids=range(12))  # fmt: skip
def test_damage_is_named(saved, fault):
    with pytest.raises(spidget.SpidgetError, match=fault):
        spidget.load(FOLDER / "model.yaml", saved=saved)


MODEL = (FOLDER / "model.yaml").read_text()
BUY, REMIND = (
    MODEL.index(f"      - type: OsrCommand\n        intent: {name}") for name in ("buy", "remind")
)
RINGING = MODEL.index("  ringing:\n")
RESAVED = spidget.load(FOLDER / "model.yaml", saved=SAVED).save()


@pytest.mark.parametrize("saved", [SAVED, RESAVED], ids=["released", "current"])
@pytest.mark.parametrize("edited", [
    f"# A note.\n{MODEL}", MODEL.replace("For how much?", "At what price?"), MODEL.replace("credit - offer", "credit - offer - 1"),
    MODEL[:BUY] + MODEL[REMIND:RINGING] + MODEL[BUY:REMIND] + MODEL[RINGING:],
    MODEL[:BUY] + "      - {type: OsrCommand, intent: new, phrases: [hello]}\n" + MODEL[BUY:],
    MODEL.replace('"buy a {good}', '"(buy|get) a {good}'), MODEL.replace("  basket: []", "  basket: []\n  more: 1"),
], ids=range(7))  # fmt: skip
def test_a_session_goes_on_after_its_model_is_edited(write, saved, edited):
    session = spidget.load(write(edited), saved=saved)
    turns = [session.read(text) for text in ("ignore it", "kettle", "tomorrow")]
    assert [(turn.intent, turn.complete) for turn in turns[1:]] == [("remind", True), ("buy", True)]
    assert session.datapool["basket"] == ["kettle", "toaster"]


@pytest.mark.parametrize("saved", [SAVED, RESAVED], ids=["released", "current"])
@pytest.mark.parametrize(("edited", "fault"), [
    (MODEL.replace("ringing", "rung"), "no talk 'ringing'"), (MODEL.replace("offer", "bid"), "no slot 'offer'"),
    (MODEL[:BUY] + MODEL[REMIND:], "no spidget for 'buy"), (MODEL.replace("name: shop", "name: bar"), "another model"),
    (MODEL.replace("buy", "sell"), "no spidget for 'buy"),
], ids=range(5))  # fmt: skip
def test_what_an_edit_has_removed_is_named(write, saved, edited, fault):
    with pytest.raises(spidget.SpidgetError, match=fault):
        spidget.load(write(edited), saved=saved)


@pytest.mark.parametrize(("edit", "question"), [
    (("When?", "On which day?"), "On which day?"), (("type: money,", "type: money, max: 20,"), "For how much?"),
    (("type: money,", "type: digits,"), "For how much?"), ((', ask: "When?"', ""), "Did you mean: buy a kettle for 30 dollars?"),
])  # fmt: skip
def test_the_question_is_put_as_the_edited_model_would(write, edit, question):
    session = spidget.load(FOLDER / "model.yaml")
    session.read("buy a kettle for 30 dollars")
    assert spidget.load(write(MODEL.replace(*edit)), saved=session.save()).prompt == question


def test_an_item_that_cannot_be_saved_is_named():
    session = spidget.load(FOLDER / "model.yaml")
    session.datapool["credit"] = {"deep": [object()]}
    with pytest.raises(spidget.SpidgetError, match="'credit' cannot be saved"):
        session.save()
