"""Values that are written out in words come back as themselves, and the recognizer can hear them."""

from datetime import date, datetime, time, timedelta
from decimal import Decimal
from random import Random

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from dialog.slots.typed_slot import typed_slot
from dialog.values.money import Money
from dialog.values.plain import plain
from recognizer.languages.en.normalise import normalise
from recognizer.languages.en.numbers import cardinal, ordinal
from tests.support import ENGLISH, command, speech

NOW = datetime(2030, 5, 8, 15, 10)
KINDS = [("number", -50, 50, 2), ("ordinal", 1, 50), ("digits",), ("spelling",), ("money",), ("duration",), ("time",), ("date",), ("dateTime",), ("yesNo",)]  # fmt: skip
DATES = st.dates(date(1900, 1, 1), date(2099, 12, 31))
TIMES = st.builds(time, st.integers(0, 23), st.integers(0, 59))


def whole_mention(slot, words):
    return next((m for m in slot.mentions(words, NOW, False) if m[:2] == (0, len(words))), None)


def assert_comes_back(slot, text, value):
    words = tuple(text.split())
    assert whole_mention(slot, words).values == (value,)
    assert len(words) in dict(slot.graph.prefixes(words))


def number_in_words(number):
    return "minus " * (number < 0) + cardinal(abs(number))


def digits_in_words(digits):
    return " ".join(cardinal(int(digit)) for digit in digits)


def pair_in_words(number):
    return "oh " * (number < 10) + cardinal(number)


def date_in_words(day):
    century, rest = divmod(day.year, 100)
    year = f"{cardinal(century)} {pair_in_words(rest)}" if rest else cardinal(day.year)
    return f"{day:%B} {ordinal(day.day)} {year}".lower()


def time_in_words(clock):
    minute = pair_in_words(clock.minute) if clock.minute else ""
    return f"{cardinal(clock.hour % 12 or 12)} {minute} {'am' if clock.hour < 12 else 'pm'}"


@given(st.integers(-(10**14), 10**14) | st.integers(-2000, 2000))
def test_whole_numbers(number):
    slot = typed_slot(ENGLISH, "number", -1e14, 1e14)
    assert_comes_back(slot, number_in_words(number), number)
    for text in (str(number), f"{number:,}"):
        assert whole_mention(slot, normalise(text)).values == (number,)


@given(st.integers(0, 9999), st.text("0123456789", min_size=1, max_size=4))
def test_decimals(whole, places):
    text = f"{cardinal(whole)} point {digits_in_words(places)}"
    assert_comes_back(typed_slot(ENGLISH, "number", 0, 10000, 4), text, float(f"{whole}.{places}"))


@given(st.integers(1, 10**7))
def test_ordinals(number):
    assert_comes_back(typed_slot(ENGLISH, "ordinal", 1, 10**7), ordinal(number), number)


@given(st.text("0123456789", min_size=1, max_size=16), st.text("abcuwxyz", min_size=1, max_size=9))
def test_strings(digits, letters):
    assert_comes_back(typed_slot(ENGLISH, "digits"), digits_in_words(digits), digits)
    assert_comes_back(typed_slot(ENGLISH, "spelling"), " ".join(letters), letters.upper())


@given(st.integers(0, 10**8), st.sampled_from(["USD", "GBP"]))
def test_money(cents, currency):
    money = Money(Decimal(cents) / 100, currency)
    slot = typed_slot(ENGLISH, "money", currency=currency)
    assert_comes_back(slot, " ".join(normalise(ENGLISH.say(money))), money)


@given(st.integers(0, 10**8))
def test_durations(seconds):
    length = timedelta(seconds=seconds)
    assert_comes_back(
        typed_slot(ENGLISH, "duration"), " ".join(normalise(ENGLISH.say(length))), length
    )


@settings(max_examples=50)
@given(DATES, TIMES)
def test_dates_and_times(day, clock):
    moment = datetime.combine(day, clock)
    assert_comes_back(typed_slot(ENGLISH, "date"), date_in_words(day), day)
    assert_comes_back(typed_slot(ENGLISH, "time"), time_in_words(clock), clock)
    text = f"{date_in_words(day)} at {time_in_words(clock)}"
    assert_comes_back(typed_slot(ENGLISH, "dateTime"), text, moment)
    for kind, value in (("date", day), ("time", clock), ("dateTime", moment)):
        assert whole_mention(typed_slot(ENGLISH, kind), normalise(plain(value))).values == (value,)


def test_a_number_outside_the_range_never_completes_a_command(talk):
    chance = Random(15)
    for _ in range(6):
        low = chance.choice([-30, 0, 1, 50])
        high = low + chance.choice([7, 40, 900])
        slots = {"n": {"type": "number", "min": low, "max": high}}
        for _ in range(12):
            distance = chance.randint(1, 10 ** chance.randint(1, 5))
            number = chance.choice([low - distance, high + distance])
            said = number_in_words(number)
            text = chance.choice([said, str(number), said.replace("hundred ", "hundred and ")])
            session = talk(command(["set it to {n} [degrees]"], slots=slots))
            assert not session.read(f"set it to {text}").complete, text
        assert talk(command(["set it to {n}"], slots=slots)).read(f"set it to {high}").complete


@pytest.mark.parametrize("kind", KINDS, ids=str)
def test_no_words_break_the_reader(kind):
    """The words are those of random walks through the graph, with typed notation thrown in."""
    slot, chance = typed_slot(ENGLISH, *kind), Random(8)
    notation = ["0", "00", "9" * 30, "1/0", "31st", "0th", "99:99", "1e9", ".5", "-", "0.0.0", "$1"]
    for _ in range(60):
        state, words = 0, []
        while slot.graph.arcs[state] and not (state in slot.graph.finals and chance.random() < 0.4):
            state, word, *_ = chance.choice(slot.graph.arcs[state])
            words += [chance.choice(notation) if chance.random() < 0.1 else word or ""]
        for mention in slot.mentions(normalise(" ".join(words)), NOW, False):
            assert bool(mention.values) != bool(mention.refusal)
            assert all(ENGLISH.say(value, NOW) for value in mention.values)


@pytest.mark.parametrize(
    ("slot", "said", "value"),
    [
        ({"type": "number", "min": 1, "max": 8}, "twenty two", None),
        ({"type": "number", "min": 50, "max": 90}, "a hundred and seventy", None),
        ({"type": "number", "max": 10}, "minus five", None),
        ({"type": "number", "max": 10}, "two and a half", None),
        ({"type": "number", "max": 10}, "two", 2),
        ({"type": "dateTime"}, "tomorrow evening at half past six", datetime(2030, 5, 9, 18, 30)),
    ],
)
def test_synthetic_speech_is_not_bent_into_the_range(talk, slot, said, value):
    session = talk(command(["change it to {x}"], slots={"x": slot}), load={"clock": lambda: NOW})
    turn = session.hear(speech(f"change it to {said}"), 16000)
    assert turn.n_best[0].text == f"change it to {said}"
    assert (turn.slots["x"] if turn.complete else None) == value
