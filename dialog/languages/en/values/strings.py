"""Strings of digits and of letters. Each is read to its end, however long the slot wants it."""

import re
from string import ascii_lowercase

from dialog.languages.en.values.alphabets import EXAMPLES, NATO, OTHER_SPELLINGS
from dialog.languages.en.values.counting import cardinals, name_of, ungrouped, whole_number
from dialog.values.grammar import MAX_NUMBER
from dialog.values.patterns import (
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
_NEXT_DIGIT, _NEXT_LETTER = 2.3, 3.3
"""In nats: the choice among 10 or 26. If that were free, every long vowel would be heard twice."""
_BARE_LETTER = 1.5
"""More for a letter alone, which fits into any gap between longer words."""


def _repeats(signs: dict[str, str], **counts: int) -> dict[str, str]:
    return {f"{how} {word}": sign * n for how, n in counts.items() for word, sign in signs.items()}


def _join_digits(*groups: str) -> Choices:
    """ "Eight hundred twenty two" may be 822 or 80022. The slot's length often tells which."""
    text = " ".join(groups)
    merged = re.sub(rf"{_HUNDRED} (?=[1-9]\d\b)|000 (?=[1-9] {_HUNDRED})", "", text)
    return Choices(t.replace(_HUNDRED, "00").replace(" ", "") for t in (merged, text))


def digit_string() -> Pattern:
    """Return the pattern of digits, one by one or in groups."""
    singles = _DIGITS | {"oh": "0"}
    tens = {name_of(n): str(n) for n in range(10, 100)}
    group = either(
        table(_DIGITS | _repeats(singles, double=2, triple=3)),
        rare(table(tens | {"oh": "0"})),
        table({"hundred": _HUNDRED, "thousand": "000"}),
        rare(read(lambda n: f"{n:02}", "hundred and", cardinals(range(1, 100)))),
        digits(r"[\d,]+|\d+\.\d+", lambda written: ungrouped(written).replace(".", "")),
    )
    more = chain(
        maybe(rare("dash") | typed("dot|slash|comma|um|uh|er")), group | typed(table({"o": "0"}))
    )
    run = read(_join_digits, group, maybe(Repeated(rare(more, cost=_NEXT_DIGIT), to_the_end=True)))
    # As one number, "fifteen thousand two hundred" is 15200. Typed noughts in front must stay.
    number = rare(read(str, whole_number(MAX_NUMBER)))
    return read(lambda text: text, digits(r"\d+", str) | number | run)


def _initials(*words: str) -> Pattern:
    return table({word.replace("-", " "): word[0].upper() for word in words})


def _explained(letters: dict[str, str]) -> Pattern:
    """Heard, a letter and its example must agree, which makes both easier to hear."""
    examples = [word.replace("-", " ") for word in (*NATO, *EXAMPLES)]
    agreeing = []
    for name, sign in letters.items():
        own = "|".join(word for word in examples if word[0] == name[0])
        agreeing.append(chain(table({name: sign}), "as in|for|like", own))
    by_example = read(lambda *said: said[-1], table(letters), "as in", _initials(*examples))
    return either(*agreeing, typed(by_example))


def one_letter() -> Pattern:
    """Return the pattern of a letter, by its name or with an example word."""
    letters = {letter: letter.upper() for letter in ascii_lowercase} | {"zed": "Z"}
    code_word = _initials(*NATO) | typed(_initials(*OTHER_SPELLINGS))
    by_name = rare(table(letters | {"double u": "W"}), cost=_NEXT_LETTER)
    return either(by_name, _explained(letters), rare(code_word, cost=_NEXT_LETTER))


def letter_string() -> Pattern:
    """Return the pattern of letters and digits, with example words too."""
    letters = {letter: letter.upper() for letter in ascii_lowercase} | {"zed": "Z"}
    doubles = _repeats({k: v for k, v in letters.items() if k != "u"} | _DIGITS, double=2)
    doubles["double u"] = "W"
    code_word = _initials(*NATO) | typed(_initials(*OTHER_SPELLINGS))
    explained = _explained(letters)
    twice = read(lambda letter: 2 * letter, "double", explained | code_word)
    others = either(
        table(doubles | _DIGITS), digits(r"\d+", str), explained, rare(code_word), rare(twice)
    )
    # The "a" of "book a b c" may be the phrase's.
    first = table({k: v for k, v in letters.items() if k not in ("a", "i")}) | others
    first |= loose(table({"a": "A", "i": "I"}))
    marks = rare("space|dash|hyphen|apostrophe")
    sign = chain(
        maybe(marks), maybe(rare("capital")), rare(table(letters), cost=_BARE_LETTER) | others
    )
    more = Repeated(rare(sign, cost=_NEXT_LETTER), to_the_end=True)
    return read(lambda *parts: "".join(parts), maybe(rare("capital")), first, maybe(more))
