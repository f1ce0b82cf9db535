"""What each built-in type makes of a whole text. The clock is at Wednesday 2030-05-08 15:10."""

from datetime import date, datetime, time, timedelta
from decimal import Decimal

import pytest

from dialog.slots.typed_slot import typed_slot
from dialog.values.money import Money
from dialog.values.plain import plain
from recognizer.errors import ModelError
from recognizer.languages.en.normalise import normalise, readings
from tests.support import ENGLISH, command

NOW = datetime(2030, 5, 8, 15, 10)
REFUSED, UNREAD = "refused", None
ANY_NUMBER = typed_slot(ENGLISH, "number", -1e14, 1e14, 3)


def value_of(slot, text, now=NOW):
    """In its JSON form. Several values are a list."""
    words = normalise(text)
    for mention in slot.mentions(words, now, False):
        if mention[:2] == (0, len(words)):
            values = [plain(value) for value in mention.values]
            return REFUSED if mention.refusal else values if values[1:] else values[0]
    return UNREAD


def check(slot, cases):
    cases = {text: value for texts, value in cases.items() for text in texts.split("|")}
    assert {text: value_of(slot, text) for text in cases} == cases


def parts(slot, text):
    words = normalise(text)
    return {" ".join(words[m.start : m.end]) for m in slot.mentions(words, NOW, False)}


def test_numbers():
    check(ANY_NUMBER, {
        "0|zero|nought": 0, "-12|minus twelve|negative 12|twelve below zero|12 degrees below zero|12 below|−12": -12,
        "a hundred and five|one oh five|hundred and five|105": 105, "one fifty|1 hundred and 50": 150,
        "three zero two one|3 0 2 1": 3021, "fifty two nineteen": 5219, "1,250,003": 1_250_003,
        "twelve hundred|1.2k|1.2 thousand|one thousand two hundred|1.2e3|1,200": 1200, "1e3|a grand|a thousand": 1000,
        ".5|0.5|1/2|½|half|a half|one half|point five|oh point five|one over two|5e-1": 0.5, "-.5|-1/2|minus a half": -0.5,
        "2 1/2|2½|2-1/2|two and a half|2 and a half|two point five|2.50|five halves": 2.5, "20 1/2": 20.5,
        "three quarters|3/4|point seventy five|three fourths|three out of four": 0.75, "two thirds": 0.667,
        "a dozen|dozen|+12|plus twelve": 12, "half a dozen|a half dozen": 6, "two dozen": 24, "a dozen and a half": 18,
        "a couple|a couple of|a pair of": 2, "a couple hundred|a couple of hundred": 200, "three point one four": 3.14,
        "half a million|500k|five hundred thousand|five lakh": 500_000, "two and a half million|2.5 million|2.5m": 2_500_000,
        "4,000,000,021|four billion and twenty one|4000000021": 4_000_000_021, "one trillion": 10**12, "2^3": 8, "3 x 10^5|three lakh|3 hundred thousand": 300_000, "one lakh twenty thousand": 120_000,
        "quarter of a million|a quarter million": 250_000, "two millions": 2_000_000, "one in four|one divided by four": 0.25,
        "one two hundredth|five thousandths|five over a thousand": 0.005, "one hundred and ten fifths": 22, "three twenty fifths": 0.12,
        "a million and a half|1 500 000": 1_500_000, "1200 million": 1_200_000_000,
        "twelve dollars and fifty cents|12 dollars 50|twelve bucks fifty": 12.5, "fifty cents": 0.5,
        "- 5|– 5": [-5, 5], "- 1/2": [-0.5, 0.5], "1/0|1e99|0.0001": REFUSED,
        "3-4|5:30|5:30:20|£5|20 2|1 2|1,5|1.2.3|ten dollars|twelve euros and fifty cents|a few": UNREAD,
    })  # fmt: skip


def test_ordinals_and_strings():
    check(typed_slot(ENGLISH, "ordinal", None, 200), {
        "3rd|third": 3, "twenty first|21st": 21, "one hundred second|a hundred and second": 102, "hundredth|one hundredth": 100,
        "two hundred and first|thousandth|201st": REFUSED, "five": UNREAD,
    })  # fmt: skip
    check(typed_slot(ENGLISH, "digits", 3, 10), {
        "double oh seven|007": "007", "15236|fifteen thousand two hundred thirty six": "15236", "0171 23": "017123",
        "1234 5678|1234-5678|twelve thirty four fifty six seventy eight|1,2,3,4,5,6,7,8": "12345678", "1000 5": "10005", "20 20 1": "20201",
        "(555) 010-2000|555.010.2000|five five five oh one oh two thousand": "5550102000", "eight hundred five five five": "800555",
        "four hundred twenty three": "423", "one two|12345678901": REFUSED,
    })  # fmt: skip
    check(typed_slot(ENGLISH, "digits", 6, 6), {"one hundred twenty three four five six": "123456"})
    check(
        typed_slot(ENGLISH, "spelling"),
        {"a double n e": "ANNE", "b two b|B2B": "B2B", "x 20 5": "X205"},
    )
    check(typed_slot(ENGLISH, "yesNo"), {"yeah": True, "no thanks": False})


def test_money():
    check(typed_slot(ENGLISH, "money"), {
        "$12.50|12.50|12.5 dollars|twelve dollars and fifty cents|twelve dollars fifty|12.50 USD|USD 12.50|twelve and a half bucks": "12.50 USD",
        "£5|five pounds|five quid": "5.00 GBP", "€3.20|3.20€|three euros twenty|three euros and twenty cents": "3.20 EUR",
        "fifty pence|50p": "0.50 GBP", "99 cents|99¢|$.99": "0.99 USD", "a dollar": "1.00 USD", "a dollar and a half|a dollar fifty": "1.50 USD",
        "$2 million|$2m|two million dollars|$2,000,000": "2000000.00 USD", "five grand|$5k": "5000.00 USD", "¥500": "500 JPY",
        "twelve fifty": ["12.50 USD", "1250.00 USD"], "-$5|$-5|minus five dollars|$1.005": REFUSED, "five pounds and ten cents": UNREAD,
    })  # fmt: skip
    check(typed_slot(ENGLISH, "money", 1, 100, currency="EUR"), {
        "ten|ten euros": "10.00 EUR", "twelve fifty": "12.50 EUR", "ten dollars|101|fifty cents": REFUSED,
    })  # fmt: skip
    check(
        typed_slot(ENGLISH, "money", currency="CAD"), {"$5": "5.00 CAD", "five us dollars": REFUSED}
    )


def test_durations():
    check(typed_slot(ENGLISH, "duration"), {
        "an hour and a half|1h30|1h 30m|1.5 hours|90 min|one and a half hours|1 1/2 hrs|hour and a half|an hour thirty|1:30:00|1:30 hours|1hr30min": 5400,
        "an hour and a quarter|one hour fifteen minutes|one and a quarter hours": 4500, "2 hours and 5 minutes|2 hours, 5 minutes": 7500,
        "half an hour|a half hour|1/2 hour|1/2 an hour|.5 h|30-minute": 1800, "a quarter of an hour|quarter of an hour|a quarter hour": 900,
        "three quarters of an hour": 2700, "two and a half minutes|2m30s|2 min 30": 150, "a couple of minutes|a couple minutes": 120,
        "half a minute|thirty second|30 secs": 30, "1.5 seconds": 1.5, "two weeks|a fortnight|2 wks": 14 * 86400, "all day|a whole day": 86400,
        "a month": 30 * 86400, "a year and two days": 367 * 86400, "one thousand two hundred seconds": 1200, "1:30": [90, 5400],
        "1:75|99999999999999 years": REFUSED, "five minutes ten minutes|a few minutes|twenty|3-4 minutes": UNREAD,
    })  # fmt: skip


def test_times():
    check(typed_slot(ENGLISH, "time"), {
        "5:05 pm|5.05 p.m.|five oh five pm|five past five in the afternoon|17:05|1705|505pm|17h05|seventeen oh five hours": "17:05",
        "quarter to nine|a quarter of nine|eight forty five|fifteen minutes before nine|8 45": "08:45", "twelve thirty am|half past midnight": "00:30",
        "noon|twelve noon|12 pm|midday|12:00 noon": "12:00", "midnight|12 midnight|12am|twelve at night|24:00": "00:00", "now": "15:10",
        "18:00|tonight at six|six tonight|this evening at 6|6p|eighteen hundred|six o'clock in the evening|6 pm sharp|evening 6:00": "18:00",
        "six|six o'clock|oh six hundred|6 a.m.|0600|six this morning": "06:00", "half past six|half six|six thirty": "06:30",
        "ten at night|late at night at ten|ten ish tonight": "22:00", "quarter to one": "12:45", "quarter to one at night": "00:45", "mid-morning": "10:00", "one at night|1 in the morning|1h|one o'clock midnight": "01:00", "in the afternoon at five": "17:00", "5:30:20": "05:30:20",
        "quarter to midnight|quarter to twelve at night": "23:45", "quarter to twelve in the morning|quarter to noon": "11:45",
        "in twenty minutes|20 minutes from now|in 20 min": "15:30", "in an hour and a half": "16:40", "an hour ago": "14:10", "in ten hours": "01:10",
        "25:00|6:75|six seventy|15 am|six pm in the morning|in thirty hours": REFUSED, "twenty minutes|in the morning|3-4": UNREAD,
    })  # fmt: skip
    check(typed_slot(ENGLISH, "time", looks="forward"), {"six": "18:00", "two": "02:00", "six am|06:00": "06:00", "three ten": "15:10"})  # fmt: skip
    check(
        typed_slot(ENGLISH, "time", looks="back"),
        {"six": "06:00", "two": "14:00", "twelve": "12:00"},
    )


def test_dates():
    check(typed_slot(ENGLISH, "date"), {
        "today|tonight|Wednesday|this evening": "2030-05-08", "tomorrow|tmrw|Thursday|the 9th|in a day": "2030-05-09", "yesterday|last night": "2030-05-07",
        "the day after tomorrow|in two days|in a couple of days|this Friday|Fri|Friday the tenth|this coming Friday|two days from now": "2030-05-10",
        "last Friday|this past Friday|Friday last week|five days ago": "2030-05-03", "the day before yesterday": "2030-05-06",
        "next Monday|Monday": "2030-05-13", "next Wednesday|in a week|a week from today|in a week's time": "2030-05-15", "a week from tomorrow": "2030-05-16",
        "Friday next week|next week on Friday|Friday of next week|Friday in a week|a week on Friday|the Friday after next": "2030-05-17",
        "this Monday": ["2030-05-13", "2030-05-06"], "last Monday": ["2030-05-06", "2030-04-29"], "first Sunday": ["2030-06-02", "2030-05-05"], "tomorrow the 20th": ["2030-05-09", "2030-05-20"],
        "next Friday the 17th|two Fridays from now|Friday 17|5-17": "2030-05-17", "the Friday before last|two Fridays ago": "2030-04-26",
        "next Friday": ["2030-05-10", "2030-05-17"], "Monday May 10": ["2030-05-10", "2030-05-13"], "Friday the 3rd": "2030-05-03",
        "the ninth of next month|next month on the 9th|June 9|9 June|jun-9|6/9|a month from tomorrow": "2030-06-09", "the 3rd of May|May 3 next year": "2031-05-03",
        "Oct. 2|October the second|2nd Oct|Oct/2|2-Oct-30|10/2/30|2030-10-02|20301002|Wed, Oct 2, 2030|Oct 2,2030|October second twenty thirty": "2030-10-02",
        "May 20 2031|May twentieth two thousand and thirty one": "2031-05-20", "the twentieth|20th|the 20": "2030-05-20",
        "march seven nineteen sixty seven|three seven sixty seven": "1967-03-07", "11/27/57": "1957-11-27", "21/04/2031|21.4.2031|4-21-2031": "2031-04-21",
        "3/4/2031": "2031-03-04", "3.4.2031": ["2031-04-03", "2031-03-04"], "february 29": "2032-02-29", "the 3rd of last May": "2029-05-03",
        "the first Monday of July|1st Monday in July|the first of July|the start of July": "2030-07-01", "the last Friday of the month": "2030-05-31",
        "end of the month|the last day of May": "2030-05-31", "the end of next month": "2030-06-30", "the end of the year|New Year's Eve": "2030-12-31",
        "Christmas|Christmas Day": "2030-12-25", "last Christmas": "2029-12-25", "two days before Christmas|the Monday before Christmas": "2030-12-23",
        "Easter": "2031-04-13", "Easter 2038": "2038-04-25", "Good Friday this year": "2030-04-19", "Thanksgiving": "2030-11-28", "St. Patrick's Day": "2031-03-17",
        "a year and two months ago": "2029-03-08", "a month after January 31": "2031-02-28",
        "february 30|13/13/2031|the thirty second of May|Feb 29 2031|in 9999 years": REFUSED, "next week|May|May 2031|3-4|six|22": UNREAD,
    })  # fmt: skip
    check(typed_slot(ENGLISH, "date", day_first=True), {"3/4/2031|3.4.31|three four thirty one|3/4": "2031-04-03", "4/21/2031": "2031-04-21"})  # fmt: skip
    check(typed_slot(ENGLISH, "date", looks="back"), {
        "Friday|the third": "2030-05-03", "June 9": "2029-06-09", "Christmas": "2029-12-25", "1/2/45": "1945-01-02", "tomorrow": "2030-05-09",
    })  # fmt: skip


def test_dates_with_times():
    check(typed_slot(ENGLISH, "dateTime"), {
        "tomorrow at 5 pm|5pm tomorrow|tomorrow afternoon at five|five tomorrow afternoon|17:00 on Thursday|May 9 5pm|2030-05-09T17:00|tomorrow at five in the evening": "2030-05-09T17:00",
        "tonight at six|six|today at six|six this evening|6 pm": "2030-05-08T18:00", "tonight at one|1 am": "2030-05-09T01:00", "last night at ten": "2030-05-07T22:00",
        "tomorrow at ten|ten am": "2030-05-09T10:00", "tomorrow at twelve|noon tomorrow": "2030-05-09T12:00", "may twentieth six thirty pm": "2030-05-20T18:30",
        "tomorrow at five": ["2030-05-09T17:00", "2030-05-09T05:00"], "in twenty minutes": "2030-05-08T15:30", "now": "2030-05-08T15:10",
        "this time tomorrow|in 24 hours": "2030-05-09T15:10", "midnight tonight|tonight at midnight|midnight": "2030-05-09T00:00",
        "tomorrow|tomorrow morning|February 30 at noon|tomorrow at 25:00": REFUSED,
    })  # fmt: skip


@pytest.mark.parametrize(
    ("slot", "text", "found"),
    [
        (("number", 1, 8), "for twenty two people", {"twenty two"}),
        (("number", 50, 90), "to a hundred and seventy", {"a hundred and seventy"}),
        (("number", 0, 10), "volume to two", {"two"}),
        (("number", 0, 10), "minus five", {"minus five"}),
        (("number", 0, 10), "two and a half", {"two and a half"}),
        (("number", 0, 10), "3-4 or 5:30 or the twenty third", set()),
        (("number", 0, 20), "two twelve ounce coffees", {"two", "twelve", "two twelve"}),
        (("number", 0, 20), "2 12 ounce coffees", {"two", "twelve"}),
        (("number", 0, 60), "a twenty second timer", {"twenty"}),
        (("number", 0, 2000), "lamp 417 to 1999", {"four hundred seventeen", "one thousand nine hundred ninety nine"}),
        (("number", 0, 100, 2), "ten dollars", {"ten"}),
        (("number", 0, 100, 2), "twelve dollars and fifty cents", {"twelve dollars and fifty cents"}),
        (("digits", 8, 8), "1 2 3 4 5 6 7 8 9", {"one two three four five six seven eight nine"}),
        (("time",), "at six thirty", {"six thirty"}),
        (("time",), "from five to six", {"five", "six", "five to six"}),
        (("time",), "twenty five o'clock", set()),
        (("date",), "last Friday", {"last friday"}),
        (("date",), "may fifth ten thirty", {"may fifth", "may fifth ten"}),
        (("duration",), "two hours and five minutes", {"two hours and five minutes"}),
    ],
)  # fmt: skip
def test_only_whole_values_are_found(slot, text, found):
    assert parts(typed_slot(ENGLISH, *slot), text) == found


def test_a_number_gives_way_to_the_next_one():
    found = parts(ANY_NUMBER, "between two hundred and three hundred")
    assert {"two hundred", "three hundred"} <= found and not {"two", "three"} & found


@pytest.mark.parametrize(
    ("slot", "text", "said", "allowed"),
    [
        (("number", 50, 90), "a hundred and seventy", "170", "a number from 50 to 90"),
        (("number", -5, 0.5, 1), "-7", "minus 7", "a number from minus 5 to 0.5"),
        (("number", 1, 8), "two and a half", "2.5", "a whole number from 1 to 8"),
        (("number", 0, 9, 1), "1.25", "1.25", "a number with at most 1 decimal from 0 to 9"),
        (("ordinal", 1, 3), "twelfth", "12th", "one from the 1st to the 3rd"),
        (("digits", 4, 4), "123", "1 2 3", "4 digits"),
        (("money", None, 50), "€60", "60 euros", "an amount from 0 to 50"),
        (("date",), "2/30/2031", "2/30/2031", "a day of the calendar"),
    ],
)  # fmt: skip
def test_a_refusal_says_the_value_and_the_limits(slot, text, said, allowed):
    mentions = typed_slot(ENGLISH, *slot).mentions(normalise(text), NOW, False)
    assert {mention.refusal for mention in mentions} == {(said, allowed)}


@pytest.mark.parametrize(
    ("phrase", "slots", "text", "values"),
    [
        ("order {n} dozen eggs", {"n": {"type": "number", "max": 50}}, "order two dozen eggs", [2]),
        ("{a} minus {b}", {s: {"type": "number", "min": -9, "max": 50} for s in "ab"}, "ten minus five", [10, 5]),
        ("pay {n} dollars", {"n": {"type": "number", "max": 50, "decimals": 2}}, "pay $12.50", [12.5]),
        ("pay {n} [euros]", {"n": {"type": "number", "max": 50, "decimals": 2}}, "pay two euros and five cents", [2.05]),
        ("go {d} at {t}", {"d": {"type": "date"}, "t": {"type": "time"}}, "go tonight at six", [NOW.date(), time(18)]),
        ("go {d} {t}", {"d": {"type": "date"}, "t": {"type": "time"}}, "go May 20 5:30", [date(2030, 5, 20), time(5, 30)]),
        ("go on {d}", {"d": {"type": "date", "dayFirst": True, "looks": "back"}}, "go on 3/4", [date(2030, 4, 3)]),
        ("go {x}", {"x": {"type": "dateTime"}}, "go tomorrow at noon", [datetime(2030, 5, 9, 12)]),
        ("pay {x}", {"x": {"type": "money", "currency": "GBP"}}, "pay 3.20", [Money(Decimal("3.20"), "GBP")]),
    ],
)  # fmt: skip
def test_values_in_phrases(talk, phrase, slots, text, values):
    turn = talk(command([phrase], slots=slots), load={"clock": lambda: NOW}).read(text)
    assert (turn.complete, list(turn.slots.values())) == (True, values)


@pytest.mark.parametrize(
    ("slot", "fault"),
    [
        ({"type": "time", "dayFirst": True}, "takes no `dayFirst`"),
        ({"type": "duration", "looks": "back"}, "takes no `looks`"),
        ({"type": "money", "currency": "euro"}, "'euro' is not known. Use USD, EUR"),
    ],
)
def test_options_must_suit_the_type(talk, slot, fault):
    with pytest.raises(ModelError, match=fault):
        talk(command(["{x}"], slots={"x": slot}))


@pytest.mark.parametrize(
    ("value", "said"),
    [
        (date(2030, 5, 10), "Friday, May 10"), (date(1967, 3, 7), "Tuesday, March 7, 1967"), (date(2031, 5, 3), "Saturday, May 3, 2031"),
        (datetime(2030, 5, 9, 17), "Thursday, May 9 at 5 PM"), (datetime(2030, 5, 9, 0, 5), "Thursday, May 9 at 12:05 AM"),
        (timedelta(minutes=90), "1 hour 30 minutes"), (timedelta(hours=36), "36 hours"), (timedelta(14), "2 weeks"),
        (timedelta(3, 60), "3 days 1 minute"), (timedelta(365), "1 year"), (timedelta(seconds=1.5), "1.5 seconds"), (timedelta(), "0 seconds"),
        (Money(Decimal("12.50"), "USD"), "12 dollars and 50 cents"), (Money(Decimal("0.01"), "GBP"), "1 penny"), (1e-05, "0.00001"),
    ],
)  # fmt: skip
def test_values_are_said_as_people_say_them(value, said):
    assert ENGLISH.say(value, NOW) == said


def test_names_with_signs_are_said_and_typed_as_before(calling):
    names = ["AC/DC", "24/7", "Kiss 102.7", "7-11", ".38 Special", "1.2.3", "A$AP Rocky"]
    session = calling(names)
    assert [session.read(f"call {name}").slots["name"] for name in names] == names
    assert session.read("call twenty four seven").slots["name"] == "24/7"
    assert ("thirty", "eight", "special") in readings(".38 Special")
