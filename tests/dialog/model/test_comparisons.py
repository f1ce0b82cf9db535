"""A limit holds however its author has written it, or else the check fails."""

from datetime import datetime

import pytest

from tests.support import command

NUMBER, MONEY = {"type": "number", "min": -100, "max": 100_000, "decimals": 1}, {"type": "money"}
DATE, TIME, DURATION = {"type": "date"}, {"type": "time"}, {"type": "duration"}


@pytest.fixture
def checking(talk):
    def checking(slot, that):
        slots = {"n": slot | {"validate": {"that": that}}}
        items = {"lim": 2500, "written": "5,000", "vague": "lots", "last": "2030-05-10"}
        load = {"clock": lambda: datetime(2030, 5, 6, 8)}
        return talk(command(["take {n}"], slots=slots), datapool=items, load=load)

    return checking


@pytest.mark.parametrize(("slot", "that", "passes", "fails"), [
    *((NUMBER, that, "600", "40000") for that in [
        "n <= 5,000", "n <= '5,000'", "n <= five thousand", "n <= 5,000.50", "n <= 5 thousand", "n <= $5000",
        "n <= lim * 2", "n <= lim*2", "n <= {lim} * 2", "n <= {1000 * 5}", "n <= 1000 * 5", "n <= {5000}", "n <= lim",
        "n <= written", "n <= {written}", "n > 0 and n <= written", "not n > 5,000", "n != 40,000", "n < max(lim, 700)",
        "n == lim - 1900",
    ]),
    (NUMBER, "n >= minus five", "minus 3", "minus 20"),
    *((MONEY, that, "60 dollars", "4000 dollars") for that in [
        "n <= 500 dollars", "n <= $500", "n <= $1,000.00", "n <= 500 USD", "n <= five hundred bucks", "n <= 1,000",
        "n <= lim", "n <= {money(500)}",
    ]),
    (MONEY | {"currency": "CAD"}, "n <= 500 dollars", "60 dollars", "4000 dollars"),
    (MONEY | {"currency": "EUR"}, "n <= €500", "60 euros", "4000 euros"),
    *((DURATION, that, "90 minutes", "5 hours") for that in ["n <= 2 hours", "n <= 7200", "n <= 2 * 3600"]),
    *((TIME, that, "8:30 am", "10:30 am") for that in ["n <= 9:00", "n <= 09:00", "n <= 9 am"]),
    (TIME, "n < noon", "11 am", "1 pm"),
    *((DATE, that, "May 7", "June 1") for that in [
        "n <= 2030-05-10", "n <= tomorrow", "n <= May 10, 2030", "n <= last", "n < 2030-06",
    ]),
])  # fmt: skip
def test_a_limit_is_read_as_it_is_meant(checking, caplog, slot, that, passes, fails):
    session = checking(slot, that)
    assert session.read(f"take {passes}").complete
    refused = session.read(f"take {fails}")
    assert refused.prompt.startswith("That is not possible") and not refused.complete
    assert not caplog.text


@pytest.mark.parametrize(("slot", "that", "said"), [
    *((NUMBER, that, "600") for that in [
        "n <= lots", "n >= lots", "not n > lots", "n <= limm", "n <= limm * 2", "n <= {vague}", "n <= 5,00,0",
        "n > 0 and n <= 'lots'", "n <= tomorrow", "vague >= n",
    ]),
    (MONEY, "n <= 500 dolars", "60 dollars"), (DATE, "n <= soon", "May 7"), (TIME, "n <= lunch", "9 am"),
    (DURATION, "n <= a while", "5 minutes"),
])  # fmt: skip
def test_a_limit_that_cannot_be_read_warns_and_lets_nothing_pass(
    checking, caplog, slot, that, said
):
    session = checking(slot, that)
    assert "model.yaml:1: " in caplog.text and "cannot be read as" in caplog.text
    turn = session.read(f"take {said}")
    assert not turn.complete and that in turn.error


def test_find_passes_over_an_entry_whose_key_is_no_number(talk):
    rooms = [
        {"value": "A", "seats": "ask"},
        {"value": "B", "seats": 9},
        {"value": "C", "seats": "1,200"},
    ]
    find = {"list": "rooms", "atLeast": {"seats": 50}, "into": "room"}
    session = talk(
        command(["go"], find=find, reply="{room}"), datapool={"rooms": rooms, "room": None}
    )
    assert session.read("go").prompt == "C"
