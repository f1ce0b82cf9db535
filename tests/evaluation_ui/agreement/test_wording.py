"""Every way to say a value agrees with it, and no way to say another does."""

from datetime import date, time

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from dialog.slots.slot_list import SlotList
from evaluation_ui.agreement.wording import word_errors
from recognizer.languages.en.numbers import cardinal, ordinal
from tests.support import ENGLISH


def pair(number):
    return f"oh {cardinal(number)}" if number < 10 else cardinal(number)


def times(at):
    hour, minute, half = at.hour % 12 or 12, at.minute, "ap"[at.hour > 11]
    written = [f"{hour}:{minute:02} {half}m", f"{hour}:{minute:02}{half.upper()}.M."]
    written += [f"{at:%H:%M}"] * (at.hour > 12)
    clock = f"{cardinal(hour)} {pair(minute) if minute else ''}"
    spoken = [f"{clock} {half} m"]
    if 1 <= at.hour <= 10 or 13 <= at.hour <= 16:
        part = "in the morning" if half == "a" else "in the afternoon"
        named = {15: "quarter past", 30: "half past", 10: "ten past"}.get(minute)
        spoken += [f"{clock} {part}", *[f"{named} {cardinal(hour)} {part}"] * bool(named)]
        spoken += [f"quarter to {cardinal(hour + 1)} {half} m"] * (minute == 45)
    return written, spoken


def dates(day):
    nth, month = ordinal(day.day), f"{day:%B}"
    years = [f"twenty {pair(day.year % 100)}", cardinal(day.year)]
    written = [f"{month} {day.day}, {day.year}", f"{day.month}/{day.day}/{day.year}", str(day)]
    ways = [f"{month} {nth}", f"the {nth} of {month}", f"{month} the {nth}"]
    return written, [f"{way} {year}" for way in ways for year in years]


def numbers(tenths):
    whole, tenth = divmod(abs(tenths), 10)
    sign, plain = "-" * (tenths < 0), cardinal(whole)
    written = [sign + f"{whole:{group}}" + f".{tenth}" * bool(tenth) for group in ("", ",")]
    ways = {plain, plain.replace("hundred ", "hundred and ") if whole < 1000 else plain}
    ways |= {f"a{plain[3:]}"} if 100 <= whole < 200 else set()
    ends = [
        f" point {cardinal(tenth)}" * bool(tenth),
        *[" and a half"] * (tenth == 5 < whole < 100),
    ]
    signs = ["minus ", "negative "] if sign else [""]
    return written, [f"{sign}{way}{end}" for sign in signs for way in sorted(ways) for end in ends]


def sums(amount):
    (units, cents), (sign, code, name, small) = divmod(amount[0], 100), amount[1]
    written = [f"{sign}{units:,}.{cents:02}", f"{units}.{cents:02} {code}"]
    whole = f"{cardinal(units)} {name}"
    ways = [f"{whole} and {cardinal(cents)} {small}", f"{whole} {cardinal(cents)} {small}"]
    return written, ways + [f"{whole} {cardinal(cents)}"] * (cents > 9) if cents else [whole]


def codes(digits):
    plain = " ".join(cardinal(int(digit)) for digit in digits)
    doubled = plain.replace("five five", "double five")
    return [digits, f"{digits[:3]}-{digits[3:]}"], [plain, plain.replace("zero", "oh"), doubled]


def letters(word):
    spelt = " ".join(word.lower())
    return [word, ".".join(word), "-".join(word)], [spelt, spelt.replace("q q", "double q")]


def lengths(minutes):
    hours, rest = divmod(minutes, 60)
    split = f"{cardinal(hours)} hours" + f" and {cardinal(rest)} minutes" * bool(rest)
    return [f"{minutes} min", f"{minutes} minutes"], [f"{cardinal(minutes)} minutes", *[split] * (hours > 1)]  # fmt: skip


# Few parts, so that two values often differ in just one.
SMALL = st.sampled_from([1, 2, 5, 12, 15, 20, 21, 50])
CURRENCY = st.sampled_from([("$", "USD", "dollars", "cents"), ("£", "GBP", "pounds", "pence")])
KINDS = {
    times: st.builds(time, st.integers(0, 23), st.sampled_from([0, 5, 10, 15, 30, 45, 50])),
    dates: st.builds(date, st.sampled_from([2005, 2020, 2031]), st.integers(1, 12), st.integers(1, 28)),
    numbers: st.builds(lambda a, b, c: a * b + c, SMALL, st.sampled_from([-10, 1, 10, 100, 1000, 10_000]), st.sampled_from([0, 5, 50])),
    sums: st.tuples(st.builds(lambda a, b: 100 * a + b, SMALL | st.integers(2, 5000), SMALL | st.just(0)), CURRENCY),
    codes: st.text("0157", min_size=5, max_size=8),
    letters: st.text("KQLAI", min_size=2, max_size=8),
    lengths: st.integers(2, 400),
}  # fmt: skip


def errors_both_ways(first, second):
    first, second = (f"make it {text} please" for text in (first, second))
    return word_errors(first, second, ENGLISH), word_errors(second, first, ENGLISH)


@pytest.mark.parametrize("forms", KINDS)
@settings(max_examples=10)
@given(data=st.data())
def test_the_forms_of_a_value_agree_and_those_of_another_never_do(forms, data):
    value, other = data.draw(st.lists(KINDS[forms], min_size=2, max_size=2, unique=True))
    written, spoken = forms(value)
    text, same = (data.draw(st.sampled_from(ways)) for ways in (written, spoken + written))
    different = data.draw(st.sampled_from([way for ways in forms(other) for way in ways]))
    assert errors_both_ways(text, same) == (0, 0)
    assert all(errors_both_ways(text, different) + errors_both_ways(same, different))


@pytest.mark.parametrize(
    ("written", "said"),
    [
        ("12:00 pm", "noon"), ("6:00", "six"), ("04:15", "oh four fifteen"),
        ("August 20, 2030 8:10 am", "august twentieth twenty thirty eight ten a m"),
        ("Jan. 3rd", "january third"), ("$12.50", "twelve fifty"), ("$1", "a dollar"),
        ("1,200 dollars", "twelve hundred bucks"), ("1/2", "one half"), ("0.5", "point five"),
        ("one hundred five", "a hundred and five"), ("the 101st", "the one hundred and first"),
        ("(212) 555-0100", "two one two five five five oh one hundred"), ("007", "double oh seven"),
        ("90 minutes", "an hour and a half"), ("kqql", "k q q l"), ("AB12", "a b one two"),
        ("Elm St.", "elm street"), ("Dr. Lee", "doctor lee"), ("Henry VIII", "henry the eighth"),
        ("1 km", "one kilometer"), ("5 mph", "five miles per hour"), ("e-mail", "email"),
    ],
)  # fmt: skip
def test_more_ways_to_say_the_same(written, said):
    assert errors_both_ways(written, said) == (0, 0)


@pytest.mark.parametrize(
    ("written", "heard"),
    [
        ("4:15 am", "four fifteen"), ("at 4:15 pm", "four fifteen p m"), ("12", "noon"),
        ("May 3, 2031", "may third"), ("monday", "today"), ("next Friday", "friday"),
        ("$5", "five"), ("$12.50", "1250 dollars"), ("2.5", "two five"), ("22", "20 2"),
        ("120", "1:20"), ("1600", "sixteen"), ("2005", "two hundred five"), ("3", "third"),
        ("007", "seven"), ("1/2", "twelve"), ("I am", "i a m"), ("one", "a"), ("two", "to"),
        ("20 minutes", "twenty"), ("the first", "first"), ("5-10", "five hundred ten"),
    ],
)  # fmt: skip
def test_a_mishearing_still_counts(written, heard):
    assert all(errors_both_ways(written, heard))


def test_only_the_misheard_words_count():
    assert word_errors("Remind me at 4:15 pm on May 3", "remind we at four fifteen p m on may third", ENGLISH) == 1  # fmt: skip


def test_an_entry_agrees_with_its_other_names():
    lists = [
        SlotList("payees", [{"value": "the landlord", "say": ["my rent"]}, "the dentist"], ENGLISH)
    ]
    assert word_errors("pay my rent", "pay the landlord", ENGLISH, lists) == 0
    assert word_errors("pay my rent", "pay the dentist", ENGLISH, lists) == 2
    assert word_errors("pay my rent", "pay the landlord", ENGLISH) == 2
