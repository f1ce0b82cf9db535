"""Periods, ranges, limits of dates and times, and codes. The clock is on Wednesday, May 8."""

from datetime import date, time

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import spidget
from benchmarks.conversations import NOW
from dialog.slots.source import read_whole
from dialog.slots.typed_slot import typed_slot
from dialog.values.periods import Period
from tests.support import ENGLISH, command, speech


@pytest.fixture
def read(talk):
    def read(slots, text, phrase="go {x}"):
        session = talk(
            command([phrase], slots=slots), datapool={"opens": "9:00"}, load={"clock": lambda: NOW}
        )
        return session.read(text) if isinstance(text, str) else session.hear(text, 16000)

    return read


@pytest.mark.parametrize(("text", "period"), [
    ("next week", "2030-05-13/2030-05-19"), ("Friday afternoon", "2030-05-10/2030-05-10 12:00/17:59"),
    ("after two", "14:01/23:59"), ("before 10 am tomorrow", "2030-05-09/2030-05-09 00:00/09:59"),
    ("this weekend", "2030-05-11/2030-05-12"), ("in June", "2030-06-01/2030-06-30"), ("after the 20th", "2030-05-21/.."),
    ("from Monday to Friday", "2030-05-13/2030-05-17"), ("tonight", "2030-05-08/2030-05-08 17:00/23:59"),
])  # fmt: skip
def test_periods(text, period):
    assert str(read_whole(typed_slot(ENGLISH, "period"), text, NOW)) == period


@settings(derandomize=True, deadline=None)
@given(st.none() | st.dates(), st.none() | st.dates(), st.integers(0, 23), st.integers(0, 59))
def test_a_period_comes_back_from_its_text(first, last, hour, minute):
    period = Period(first, last, time(hour, minute))
    assert Period.from_text(str(period)) == period


@pytest.mark.parametrize(("slot", "text", "value"), [
    ({"type": "date", "max": "today"}, "December 3", date(2029, 12, 3)),
    ({"type": "date", "max": "today"}, "next Monday", None),
    ({"type": "date", "min": "tomorrow"}, "today", None),
    ({"type": "date", "max": "{today + 30 days}"}, "June 7", date(2030, 6, 7)),
    ({"type": "date", "max": "{today + 30 days}"}, "June 8", None),
    ({"type": "time", "min": "{opens}", "max": "6 pm"}, "five", time(17)),
    ({"type": "time", "min": "{opens}", "max": "6 pm"}, "eight", None),
    ({"type": "dateTime", "min": "now"}, "today at 9 am", None),
])  # fmt: skip
def test_limits(read, slot, text, value):
    turn = read({"x": slot}, f"go {text}")
    assert turn.slots.get("x") == value and ("is not possible" in turn.prompt) == (value is None)


@pytest.mark.parametrize(("slot", "fault"), [
    ({"type": "date", "max": "soon"}, "a limit is no date"), ({"type": "time", "min": "6 pm", "max": "9 am"}, "is after max"),
    ({"type": "number", "max": "today"}, "must be a number"), ({"type": "code"}, "needs a `pattern`"),
    ({"type": "date", "min": "{nobody}"}, "nobody"),
])  # fmt: skip
def test_a_limit_that_cannot_work_is_named(read, slot, fault):
    with pytest.raises(spidget.ModelError, match=fault):
        read({"x": slot}, "go")


@pytest.mark.parametrize(("texts", "ends"), [
    (["book a room from Monday to Monday"], ["2030-05-13", "2030-05-20"]),
    (["book a room from the 28th to the 2nd of July"], ["2030-06-28", "2030-07-02"]),
    (["book a room", "tomorrow", "the next day"], ["2030-05-09", "2030-05-10"]),
    (["reserve the studio from 9 to 5"], ["09:00:00", "17:00:00"]),
    (["reserve the studio from 10pm to 2am", "yes"], ["22:00:00", "02:00:00"]),
    (["block the calendar from tomorrow at 2 to 4pm"], ["2030-05-09 14:00:00", "2030-05-09 16:00:00"]),
])  # fmt: skip
def test_the_ends_of_a_range_are_read_together(desk, texts, ends):
    turn = desk(*texts)
    assert (turn.complete, [*map(str, turn.slots.values())]) == (True, ends)


@pytest.mark.parametrize("texts", [
    ["book a room from June 10 to June 3"], ["book a room from Friday to tomorrow"], ["reserve the studio from 5pm to 3pm"],
    ["reserve the studio from 10pm to 2am"], ["keep the heat between 70 and 60"], ["book a room", "I leave on June 3", "June 10"],
])  # fmt: skip
def test_no_range_ends_before_it_begins_unasked(desk, texts):
    assert not desk(*texts).complete


def test_a_bare_hour_corrects_a_time_within_its_half_of_the_day(desk):
    assert desk("book a table at 7 pm", "no, make it 6:30").slots == {"time": time(18, 30)}


def test_a_move_is_no_range(read):
    slots = {"a": {"type": "date"}, "b": {"type": "date"}}
    turn = read(slots, "move it from Monday to Friday", "move it from {a} to {b}")
    assert turn.slots == {"a": date(2030, 5, 13), "b": date(2030, 5, 10)}


CODE = {"x": {"type": "code", "pattern": "AA-9999"}}


@pytest.mark.parametrize(("text", "code"), [
    ("A B twelve thirty four", "AB-1234"), ("ab1234", "AB-1234"), ("AB-1234", "AB-1234"), ("A B oh oh seven one", "AB-0071"),
    ("alpha bravo one two double three", "AB-1233"), ("K T one thousand two hundred and four", "KT-1204"),
    ("double S twenty twenty one", "SS-2021"), ("A B 123", None), ("A B C 1234", None), ("1234 A B", None),
])  # fmt: skip
def test_codes(read, text, code):
    turn = read(CODE, f"go {text}")
    assert (turn.slots["x"] if turn.complete else None) == code


@pytest.mark.parametrize("voice", ["slt", "rms", "awb"])
def test_a_code_in_synthetic_speech(read, voice):
    assert read(CODE, speech("go K R twelve thirty four", voice)).slots == {"x": "KR-1234"}


@settings(derandomize=True, deadline=None, max_examples=60)
@given(st.from_regex(r"[A-Z]{2}[0-9]{4}", fullmatch=True), st.sampled_from(["", " "]))
def test_any_code_comes_back_however_it_is_spaced(code, gap):
    source = typed_slot(ENGLISH, "code", patterns=("AA9999",))
    assert read_whole(source, gap.join(code), NOW) == code
