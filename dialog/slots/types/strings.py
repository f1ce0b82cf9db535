"""Strings of digits and of letters. Each is read to its end, however long the slot wants it."""

import re
from string import ascii_lowercase

from dialog.slots.types.counting import MAX_NUMBER, cardinals, name_of, ungrouped, whole_number
from dialog.slots.types.patterns import (
    Choices,
    Pattern,
    Repeated,
    chain,
    digits,
    either,
    loose,
    maybe,
    rare,
    read,
    table,
    typed,
)

_DIGITS = {name_of(n): str(n) for n in range(10)}
_HUNDRED = "h"


def _repeats(signs: dict[str, str], **counts: int) -> dict[str, str]:
    return {f"{how} {word}": sign * n for how, n in counts.items() for word, sign in signs.items()}


def _join_digits(*groups: str) -> Choices:
    """ "Eight hundred twenty two" may be 822 or 80022. The slot's length often tells which."""
    text = " ".join(groups)
    merged = re.sub(rf"{_HUNDRED} (?=[1-9]\d\b)", "", text)
    return Choices(t.replace(_HUNDRED, "00").replace(" ", "") for t in (merged, text))


def digit_string() -> Pattern:
    singles = _DIGITS | {"oh": "0"}
    tens = {name_of(n): str(n) for n in range(10, 100)}
    group = either(
        table(singles | tens | _repeats(singles, double=2, triple=3)),
        table({"hundred": _HUNDRED, "thousand": "000"}),
        rare(read(lambda n: f"{n:02}", "hundred and", cardinals(range(1, 100)))),
        digits(r"[\d,]+|\d+\.\d+", lambda written: ungrouped(written).replace(".", "")),
    )
    more = chain(maybe(rare("dash") | typed("dot|slash|comma")), group | typed(table({"o": "0"})))
    run = read(_join_digits, group, maybe(Repeated(more, to_the_end=True)))
    # As one number, "fifteen thousand two hundred" is 15200. Typed noughts in front must stay.
    return read(lambda text: text, digits(r"\d+", str) | read(str, whole_number(MAX_NUMBER)) | run)


def letter_string() -> Pattern:
    letters = {letter: letter.upper() for letter in ascii_lowercase}
    doubles = _repeats({k: v for k, v in letters.items() if k != "u"}, double=2)
    signs = letters | {"zed": "Z"} | doubles | _DIGITS
    sign = table(signs) | digits(r"\d+", str)
    # The "a" of "book a b c" may be the phrase's.
    first = table({k: v for k, v in signs.items() if k not in ("a", "i")}) | digits(r"\d+", str)
    first |= loose(table({"a": "A", "i": "I"}))
    return read(lambda *parts: "".join(parts), first, maybe(Repeated(sign, to_the_end=True)))
