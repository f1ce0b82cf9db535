"""What each stretch of a text could be a way to say: a value, other words, or some letters."""

import re
from collections import defaultdict
from collections.abc import Iterator
from functools import cache, lru_cache
from typing import Any

from dialog.languages.en.values.counting import plain_numbers
from dialog.languages.en.values.currencies import CURRENCY_NAMES
from dialog.languages.en.values.kinds import VALUE_GRAMMARS
from dialog.values.calendar import Calendar
from dialog.values.grammar import MAX_NUMBER, Range, TypeOptions, ValueGrammar
from dialog.values.reader import PatternReader, ValueReading, whole
from dialog.values.spans import COMPARISON_CLOCKS, WordingSpan
from recognizer.languages.en.dictionary import look_up
from recognizer.languages.en.normalise import normalise, readings
from recognizer.languages.en.numbers import number_readings
from recognizer.languages.words import Numeral, Words, to_ascii

_NO_PART_OF_A_VALUE = frozenset("at on in for by about around".split())
_MONEY_WORDS = frozenset(
    name for currency in CURRENCY_NAMES.values() for name in (*currency.names, *currency.hundredths)
) - {"p"}
_UNIT_NAMES = {
    "%": "per cent", "km": "kilometer|kilometre", "kg": "kilogram|kilo", "cm": "centimeter",
    "mm": "millimeter", "mi": "mile", "ft": "foot", "lb": "pound", "lbs": "pound",
    "ml": "milliliter", "mg": "milligram", "mph": "miles per hour|miles an hour",
    "mhz": "megahertz", "khz": "kilohertz", "tsp": "teaspoon", "tbsp": "tablespoon",
    "apt": "apartment", "etc": "et cetera", "ms": "miz",
}  # fmt: skip
_UNITS = {
    short: {tuple(f"{name}{plural}".split()) for name in names.split("|") for plural in ("", "s")}
    for short, names in _UNIT_NAMES.items()
}
_LONGEST_NAME = 8
_SHORTEST_GROUPED_CODE = 5


@cache
def _grammars(day_first: bool) -> dict[str, ValueGrammar]:
    any_size = Range(-MAX_NUMBER, MAX_NUMBER)
    options = {
        "number": TypeOptions(any_size, decimals=12),
        "ordinal": TypeOptions(Range(0, MAX_NUMBER)),
        "digits": TypeOptions(),
        "money": TypeOptions(any_size),
        "date": TypeOptions(calendar=Calendar(day_first)),
        "time": TypeOptions(calendar=Calendar(looks="forward")),
        "duration": TypeOptions(),
    }
    return {kind: VALUE_GRAMMARS[kind](own) for kind, own in options.items()}


def _values(grammar: ValueGrammar, reading: ValueReading) -> list[Any]:
    return grammar.values_of(reading.value)[0]


def _numerals(words: Words) -> list[str]:
    return [word.written for word in words if isinstance(word, Numeral)]


def _is_code(said: Words, digits: str) -> bool:
    """A telephone number may be written in groups, but "1.5" and "20 2" are no 15 and 202."""
    written = _numerals(said)
    if not all(map(str.isdigit, written)) or {"slash", "comma"} & set(said):
        return False
    is_spelt = "dash" not in said and all(len(group) == 1 for group in written)
    return len(written) < 2 or is_spelt or len(digits) >= _SHORTEST_GROUPED_CODE


def _strictly(kind: str, said: Words, values: list[Any], as_number: list[Any]) -> list[Any]:
    """A slot may guess from its question what bare words mean. A comparison may not."""
    written, has_unit = _numerals(said), bool(_MONEY_WORDS & set(said))
    if said[0] in _NO_PART_OF_A_VALUE or said in (("a",), ("an",)):
        return []
    if kind == "number":  # Neither "five dollars" nor "005" is five.
        return [] if has_unit or any(re.match(r"0\d", w) for w in written) else values[:1]
    if kind == "digits":
        # "Two hundred five" might be 2005 within a telephone number, but not on its own.
        is_number = as_number and {"hundred", "thousand"} & set(said) and not written
        return [v for v in (map(str, as_number) if is_number else values) if _is_code(said, v)]
    if kind == "money" and not has_unit:  # Only a price such as "twelve fifty".
        return [v for v in values if v.amount % 1 and not written and "point" not in said]
    if kind == "time" and as_number and any(len(w) > 2 for w in written):
        return []
    return values


def _value_spans(words: Words, day_first: bool) -> Iterator[WordingSpan]:
    first, second = (PatternReader(words, clock) for clock in COMPARISON_CLOCKS)
    plain = first.readings(plain_numbers())
    numbers: dict[tuple[int, int], list[Any]] = {}
    counted: set[tuple[int, int]] = set()
    for kind, grammar in _grammars(day_first).items():
        found = first.readings(grammar.pattern)
        wholes = {reading[:2] for reading in whole(found, plain)}
        by_the_clock = kind in ("date", "time")
        later = {
            r[:2]: _values(grammar, r) for r in second.readings(grammar.pattern) if by_the_clock
        }
        for reading in found:
            place, said = reading[:2], words[reading.start : reading.end]
            values = _strictly(kind, said, _values(grammar, reading), numbers.get(place, []))
            is_bare = not _MONEY_WORDS & set(said) if kind == "money" else place in counted
            if kind == "number":
                numbers[place] = values
            if values and kind in ("number", "ordinal", "digits"):
                counted.add(place)
                is_bare = False
            if values and by_the_clock:
                values = [(*values, *later.get(place, ()))]
            for value in values:
                yield WordingSpan(
                    *place, kind, value, bool(_numerals(said)), place in wholes, is_bare
                )


def _forms_in(text: str) -> dict[Words, set[Words]]:
    """By their plainest reading, the other readings of abbreviations and hyphenated words."""
    forms: dict[Words, set[Words]] = defaultdict(set)
    for token in set(re.findall(r"[A-Za-z]+(?:-[A-Za-z]+)*|%", to_ascii(text))):
        forms[normalise(token)].add(("".join(normalise(token)),))
        for part in token.split("-"):
            forms[normalise(part)].update(readings(part), _UNITS.get(part.lower(), ()))
    return forms


def _other_readings(text: str, words: Words) -> Iterator[WordingSpan]:
    forms, capitals = _forms_in(text), {w.lower() for w in re.findall(r"[A-Z]{2,}", text)}
    for start, word in enumerate(words):
        if isinstance(word, Numeral):
            for way in number_readings(word.written):
                if "." not in word.written or "point" in way:  # Or 2.5 would be said like 25.
                    yield WordingSpan(
                        start, start + len(word.words), "words", tuple(way.split()), True
                    )
        elif word in capitals or not look_up(word):  # "A m" is no way to say the verb "am".
            yield WordingSpan(start, start + 1, "letters", word)
        for end in range(start + 1, min(start + _LONGEST_NAME, len(words)) + 1):
            said = words[start:end]
            for form in forms.get(said, set()) - {said}:
                yield WordingSpan(start, end, "words", form)
            if not _numerals(said):
                yield WordingSpan(start, end, "words", said, is_bare=True)


def _spelt(words: Words) -> Iterator[WordingSpan]:
    for start in range(len(words)):
        letters, times = "", 1
        for end, word in enumerate(words[start:], start + 1):
            if word in ("double", "triple") and times == 1:
                times = 2 + (word == "triple")
            elif len(word) == 1 or word in ("zed", "zee"):
                letters, times = letters + word[0] * times, 1
                yield WordingSpan(start, end, "letters", letters)
            else:
                break


@lru_cache(maxsize=4096)
def spans_of(text: str, day_first: bool) -> tuple[WordingSpan, ...]:
    """Return the spans of a text. Their places count the normalised words."""
    words = normalise(text)
    within = {
        at + offset
        for at, word in enumerate(words)
        if isinstance(word, Numeral)
        for offset in range(1, len(word.words))
    }
    found = [*_value_spans(words, day_first), *_other_readings(text, words), *_spelt(words)]
    return tuple(span for span in found if not {span.start, span.end} & within)


_CODED_SUM = re.compile(rf"(\d) ?({'|'.join(CURRENCY_NAMES)})\b")


def with_currency_names(text: str) -> str:
    """Return a text with "12 dollars" for "12 USD"."""
    return _CODED_SUM.sub(lambda found: f"{found[1]} {CURRENCY_NAMES[found[2]].names[1]}", text)
