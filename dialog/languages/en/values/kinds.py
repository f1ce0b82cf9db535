"""The English grammar of each built-in type."""

import math
from collections.abc import Callable
from dataclasses import replace
from random import Random
from string import ascii_uppercase, digits

from dialog.languages.en.replies import NO, YES
from dialog.languages.en.values.codes import code_grammar
from dialog.languages.en.values.date_words import MONTHS, WEEKDAYS
from dialog.languages.en.values.dates import date_pattern
from dialog.languages.en.values.durations import duration
from dialog.languages.en.values.periods import period_pattern
from dialog.languages.en.values.quantities import money_grammar, number_grammar, ordinal_grammar
from dialog.languages.en.values.spelling import with_known_examples, with_spelt_name
from dialog.languages.en.values.strings import digit_string, letter_string
from dialog.languages.en.values.times import date_time_pattern, time_pattern, without_day_words
from dialog.values.grammar import Range, TypeOptions, ValueGrammar
from dialog.values.patterns import Impossible, Pattern, table
from recognizer.languages.words import Words


def _string_grammar(pattern: Pattern, signs: str, unit: str, lengths: Range) -> ValueGrammar:
    def admit(text: str) -> str:
        if not lengths.low <= len(text) <= lengths.high:
            raise Impossible
        return text

    def example(chance: Random) -> str:
        length = int(min(max(chance.randint(3, 6), lengths.low), lengths.high))
        return " ".join(chance.choices(signs, k=length))

    low, high = (f"{end:g}" for end in lengths)
    count = f"at least {low}" if lengths.high == math.inf else f"{low} to {high}"
    count = high if low == high else count if lengths.low else f"at most {high}"
    return ValueGrammar(pattern, f"{count} {unit}", example, admit, " ".join)


def _digits(options: TypeOptions) -> ValueGrammar:
    return _string_grammar(digit_string(), digits, "digits", options.limits)


def _spelling(options: TypeOptions) -> ValueGrammar:
    letters = _string_grammar(letter_string(), ascii_uppercase, "letters", options.limits)
    return replace(letters, simplify=with_known_examples, other_extents=with_spelt_name)


def _yes_or_no(options: TypeOptions) -> ValueGrammar:
    answers = table({YES: True, NO: False})
    return ValueGrammar(answers, "yes or no", lambda chance: chance.choice(["yes", "no"]))


def _without_is(words: Words) -> Words:
    """Return "Friday" for the "Friday's" of "Friday's fine"."""
    days = {f"{day}'s": day for day in (*WEEKDAYS, "today", "tomorrow")}
    return tuple(days.get(word, word) for word in words)


def _date(options: TypeOptions) -> ValueGrammar:
    pattern = date_pattern(options.calendar)
    return ValueGrammar(pattern, "a day of the calendar", _some_date, simplify=_without_is)


def _time(options: TypeOptions) -> ValueGrammar:
    pattern = time_pattern(options.calendar)
    return ValueGrammar(pattern, "a time of day", _some_time, other_extents=without_day_words)


def _date_and_time(options: TypeOptions) -> ValueGrammar:
    return ValueGrammar(
        date_time_pattern(options.calendar),
        "a day of the calendar together with a time",
        lambda chance: f"{_some_date(chance)} at {_some_time(chance)}",
    )


def _period(options: TypeOptions) -> ValueGrammar:
    def example(chance: Random) -> str:
        return f"{_some_date(chance)} in the {chance.choice(['morning', 'afternoon'])}"

    return ValueGrammar(period_pattern(options.calendar), "a day or a part of one", example)


def _duration(options: TypeOptions) -> ValueGrammar:
    return ValueGrammar(duration(), "a length of time", _some_duration)


def _some_date(chance: Random) -> str:
    """With a year, so that it means the same on any day."""
    return f"{chance.choice(MONTHS).title()} {chance.randint(1, 28)}, {chance.randint(2030, 2039)}"


def _some_time(chance: Random) -> str:
    return f"{chance.randint(1, 12)}:{chance.randrange(5, 60, 5):02} {chance.choice(['am', 'pm'])}"


def _some_duration(chance: Random) -> str:
    return f"{chance.randint(2, 59)} {chance.choice(['seconds', 'minutes', 'hours'])}"


VALUE_GRAMMARS: dict[str, Callable[[TypeOptions], ValueGrammar]] = {
    "number": number_grammar,
    "ordinal": ordinal_grammar,
    "money": money_grammar,
    "digits": _digits,
    "spelling": _spelling,
    "yesNo": _yes_or_no,
    "date": _date,
    "time": _time,
    "dateTime": _date_and_time,
    "period": _period,
    "duration": _duration,
    "code": code_grammar,
}
