"""How the text decoder may write a spoken word: "twelve ounce" comes out as "12 oz" too."""

from functools import cache
from string import ascii_lowercase
from typing import NamedTuple

from recognizer.language.lexicon import UNKNOWN, spelling_of
from recognizer.language.normalise import ABBREVIATIONS
from recognizer.language.numbers import cardinal, ordinal


class Spelling(NamedTuple):
    letters: str
    only_before: frozenset[str] | None = None
    """The words one of which must follow: "twenty" is written "2" only before "one" to "nine"."""


@cache
def _other_spellings() -> dict[str, list[Spelling]]:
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
    }
    for short, words in ABBREVIATIONS.items():
        for word in words:
            if short.isalpha() and short != word:
                table.setdefault(word, []).append(Spelling(short))
    return table


def spellings(word: str) -> list[Spelling]:
    if spelling_of(word) == UNKNOWN:
        return [Spelling("")]
    return [Spelling(spelling_of(word).replace("'", "")), *_other_spellings().get(word, ())]
