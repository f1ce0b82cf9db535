"""Every type of slot takes a spoken answer, whichever optional keys it has."""

import random
from datetime import date, datetime, time, timedelta
from decimal import Decimal

import pytest

from dialog.values.money import Money
from tests.support import command, speech

ANSWERS = [
    ({"slotList": "fruits"}, "banana", "banana", {"pick": 2, "gives": "none", "repeat": 1, "where": {"kind": {"not": "x"}}}),
    ({"type": "number", "max": 99}, "forty two", 42, {"min": 2, "decimals": 1}),
    ({"type": "ordinal", "max": 30}, "the seventh", 7, {"min": 2}),
    ({"type": "digits"}, "seven three nine one", "7391", {"min": 4, "max": 4, "secret": True}),
    ({"type": "spelling"}, "hotel oscar tango", "HOT", {"min": 3, "max": 6, "secret": True}),
    ({"type": "yesNo"}, "yes please", True, {}),
    ({"type": "date"}, "tomorrow", date(2030, 5, 7), {"looks": "forward", "dayFirst": True}),
    ({"type": "time"}, "nine thirty in the morning", time(9, 30), {"looks": "forward"}),
    ({"type": "dateTime"}, "tomorrow at noon", datetime(2030, 5, 7, 12), {"looks": "forward", "dayFirst": True}),
    ({"type": "duration"}, "twenty minutes", timedelta(minutes=20), {}),
    ({"type": "money"}, "twenty five dollars", Money(Decimal("25.00"), "USD"), {"currency": "USD", "min": 1, "max": 500}),
    ({"type": "dictation"}, "the printer is broken", "the printer is broken", {"secret": True}),
]  # fmt: skip
FOR_ANY_TYPE = {
    "phrases": ["let it be {x}"],
    "recognizedSlot": "kept",
    "requiredWhen": "fruits",
    "validate": {"that": "x"},
}


def key_sets(optional):
    """None of the keys, all of them, and a seeded half with the other half."""
    half = random.Random(0).sample(sorted(optional), len(optional) // 2)
    return [
        {},
        optional,
        {k: optional[k] for k in half},
        {k: v for k, v in optional.items() if k not in half},
    ]


@pytest.mark.parametrize(("slot", "text", "value"), [
    pytest.param(slot | keys, text, value, id=f"{slot.get('type', 'list')}-{'-'.join(keys)}")
    for slot, text, value, own in ANSWERS for keys in key_sets(own | FOR_ANY_TYPE)
])  # fmt: skip
def test_a_spoken_answer(talk, slot, text, value):
    spidget = command(["go"], slots={"x": slot | {"ask": "Which?"}})
    items = {"fruits": ["apple", "banana"], "kept": None}
    session = talk(spidget, datapool=items, load={"clock": lambda: datetime(2030, 5, 6, 8)})
    session.read("go")
    found = session.hear(speech(text), 16000).slots["x"]
    if slot.get("type") == "dictation":
        found = found.lower().rstrip(".")
    assert found == ([value] if "repeat" in slot else value)


def test_forty_dollars_are_not_taken_for_fourteen(talk):
    session = talk(command(["go"], slots={"x": {"type": "money", "ask": "How much?"}}))
    session.read("go")
    turn = session.hear(speech("forty dollars"), 16000)
    assert not turn.complete or turn.slots["x"].amount == 40
