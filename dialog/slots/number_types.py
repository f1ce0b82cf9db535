"""Patterns and readers for numbers, ordinals, digit strings and spelling."""

import re
from string import ascii_lowercase

from dialog.slots.patterns import (
    Pattern,
    Tags,
    cardinals,
    chain,
    either,
    maybe,
    ordinals,
    pairs,
    repeated,
    say,
    table,
)
from recognizer.language.numbers import cardinal

MAX_NUMBER = 999_999_999
_DIGIT_WORDS = {"zero|oh": 0} | {cardinal(n): n for n in range(1, 10)}
_DIGIT = table("digits", _DIGIT_WORDS)


def sum_of_parts(highest: float, last: Pattern | None = None) -> Pattern:
    """Such as "two thousand and five". `last` replaces the final part, for ordinals."""
    small = cardinals("add", range(1, 100 if highest > 9 else 10))
    if highest < 100:
        return last or small

    def below_thousand(tail: Pattern) -> Pattern:
        hundreds = chain(either(small, table("add", {"a": 1})), table("times", {"hundred": 100}))
        return either(tail, chain(hundreds, maybe(maybe(say("and")), tail)))

    pattern = below_thousand(last or small)
    for word, scale in (("thousand", 1000), ("million", 1_000_000)):
        if highest >= scale:
            count = either(below_thousand(small), table("add", {"a": 1}))
            rest = maybe(maybe(say("and")), pattern)
            pattern = either(pattern, chain(count, table("times", {word: scale}), rest))
    return pattern


def number_pattern(lowest: float, highest: float, decimals: int) -> Pattern:
    size = max(abs(lowest), abs(highest))
    places = len(str(int(size)))
    forms = [sum_of_parts(size), table("add", {"zero": 0})]
    if places > 1:
        digits = _DIGIT
        for _ in range(places - 2):
            digits = chain(_DIGIT, maybe(digits))
        forms.append(chain(_DIGIT, digits))
    if places > 2:  # "One fifty", "fifty two nineteen".
        head = cardinals("digits", range(1, 100 if places > 3 else 10))
        forms.append(chain(head, pairs("digits", range(1, 100))))
    sign = maybe(table("sign", {"minus|negative": -1})) if lowest < 0 else chain()
    fraction = chain()
    for _ in range(decimals):
        fraction = chain(table("decimal", _DIGIT_WORDS), maybe(fraction))
    return chain(sign, either(*forms), maybe(say("point"), fraction) if decimals else chain())


def ordinal_pattern(highest: float) -> Pattern:
    last = ordinals("last", range(1, 100 if highest > 9 else 10))
    rounds = {"hundredth": 100, "thousandth": 1000}
    round_ones = chain(maybe(cardinals("add", range(1, 10))), table("lastTimes", rounds))
    return either(sum_of_parts(highest, last), round_ones) if highest >= 100 else last


def digits_pattern() -> Pattern:
    runs = {
        f"{prefix} {word}": str(digit) * count
        for prefix, count in (("double", 2), ("triple", 3))
        for words, digit in _DIGIT_WORDS.items()
        for word in words.split("|")
    }
    groups = {cardinal(n): n for n in range(10, 100)} | {"hundred": "00", "thousand": "000"}
    return repeated(table("digits", _DIGIT_WORDS | runs | groups))


def spelling_pattern() -> Pattern:
    letters = {letter: letter for letter in ascii_lowercase} | {"zed": "z"}
    doubles = {f"double {letter}": letter * 2 for letter in ascii_lowercase if letter != "u"}
    return repeated(table("digits", letters | doubles | {cardinal(n): n for n in range(10)}))


def read_digits(tags: Tags) -> str:
    groups = " ".join(value for tag, value in tags if tag == "digits")
    # "Twenty three" is 23, never 20 and 3.
    return re.sub(r"\b([2-9])0 ([1-9])\b", r"\1\2", groups).replace(" ", "")


def read_number(tags: Tags) -> int | float:
    total = group = 0
    for tag, value in tags:
        if tag in ("add", "last"):
            group += int(value)
        elif tag in ("times", "lastTimes"):
            group = max(group, 1) * int(value)
            if int(value) > 100:
                total, group = total + group, 0
    whole = int(read_digits(tags) or total + group)
    fraction = "".join(value for tag, value in tags if tag == "decimal")
    return (float(f"{whole}.{fraction}") if fraction else whole) * int(dict(tags).get("sign", 1))
