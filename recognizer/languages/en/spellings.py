"""How the text decoder may write a spoken word: "twelve ounce" comes out as "12 oz" too."""

from functools import cache
from string import ascii_lowercase

from recognizer.languages.en.normalise import ABBREVIATIONS
from recognizer.languages.en.numbers import cardinal, ordinal
from recognizer.languages.language import Spelling


@cache
def _table() -> dict[str, list[Spelling]]:
    small, round_tens = range(1, 10), range(20, 100, 10)
    units = frozenset(say(n) for n in small for say in (cardinal, ordinal))
    tens = frozenset(say(n) for n in (*range(10, 20), *round_tens) for say in (cardinal, ordinal))
    digits = units | tens | {"oh", "zero"}
    table = {cardinal(n): [Spelling(str(n))] for n in (*range(20), *round_tens)}
    for n in (*range(1, 20), *round_tens):
        suffix = {1: "st", 2: "nd", 3: "rd"}.get(n, "th")
        table[ordinal(n)] = [Spelling(f"{n}{suffix}"), Spelling(str(n))]
    for n in round_tens:
        table[cardinal(n)].append(Spelling(str(n // 10), units))
    table |= {
        "oh": [Spelling("0"), Spelling("o")],
        "o'clock": [Spelling("00")],
        "point": [Spelling("", digits)],
        "and": [Spelling("", digits)],
        "hundred": [Spelling("00"), Spelling("0", units | {"and"}), Spelling("", tens | {"and"})],
        "thousand": [
            Spelling("000"),
            Spelling("00", units),
            Spelling("0", tens),
            Spelling("", units),
        ],
        "double": [Spelling(letter, frozenset([letter])) for letter in ascii_lowercase]
        + [Spelling(str(n), frozenset([cardinal(n), "oh"])) for n in range(10)],
        "triple": [Spelling(2 * str(n), frozenset([cardinal(n), "oh"])) for n in range(10)],
    }
    for short, words in ABBREVIATIONS.items():
        for word in words:
            if short.isalpha() and short != word:
                table.setdefault(word, []).append(Spelling(short))
    return table


def other_spellings(word: str) -> list[Spelling]:
    """Return the ways to write a word besides spelling it out."""
    return _table().get(word, [])
