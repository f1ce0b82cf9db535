"""Codes such as "AB 1234", however their digits are grouped: "A B twelve thirty four"."""

import string
from collections.abc import Sequence
from itertools import groupby, product
from random import Random
from string import ascii_uppercase
from typing import Any

from dialog.languages.en.values.spelling import with_known_examples
from dialog.languages.en.values.strings import digit_string, letter_string, one_letter
from dialog.values.codes import as_code, kinds_in
from dialog.values.grammar import TypeOptions, ValueGrammar
from dialog.values.patterns import (
    Choices,
    Impossible,
    Pattern,
    Repeated,
    any_word,
    apart,
    chain,
    choices_of,
    digits,
    either,
    loose,
    maybe,
    rare,
    read,
    table,
    typed,
)

_NAMES = {
    "A": ("letter", "letters"),
    "9": ("digit", "digits"),
    "X": ("letter or digit", "letters or digits"),
}
_SIGNS = {"A": ascii_uppercase, "9": string.digits, "X": ascii_uppercase + string.digits}
_OTHER_SHAPE = 6.0
"""In nats. A code of another shape is heard too, or it would be bent into the pattern."""


def _runs(pattern: str) -> list[tuple[str, int]]:
    return [(kind, len(list(run))) for kind, run in groupby(kinds_in(pattern))]


def _joined(*groups: Any) -> Choices:
    return Choices("".join(parts) for parts in product(*map(choices_of, groups)))


def _shaped(pattern: str) -> Pattern:
    """Return the ways to say one pattern. Its runs of digits may have any length."""
    letter, gap = one_letter(), maybe(rare("dash|hyphen|slash|dot") | typed("um|uh|er"))
    doubles = table({f"double {sign.lower()}": 2 * sign for sign in ascii_uppercase if sign != "U"})
    parts: list[Pattern] = []
    for kind, count in _runs(pattern):
        if kind == "A":
            letters = chain(*[letter] * count)
            parts += [letters | rare(doubles) if count == 2 else letters, gap]
        else:
            parts += [apart(digit_string() if kind == "9" else letter_string()), gap]
    return read(_joined, *parts[:-1])


def _run_together(patterns: Sequence[str]) -> Pattern:
    """Return the pattern of a typed "ab1234", whose letters come as a word."""

    def signs(*groups: str) -> str:
        text = "".join(groups).upper()
        if text.isalpha() or not any(as_code(text, pattern) for pattern in patterns):
            raise ValueError("these are plain words, and no code")
        return text

    group = chain(maybe("dash|slash|dot"), any_word("[a-z]{1,5}") | digits(r"\d+", str))
    return typed(loose(read(signs, Repeated(group))))


def _in_words(pattern: str) -> str:
    return " and ".join(f"{count} {_NAMES[kind][count > 1]}" for kind, count in _runs(pattern))


def code_grammar(options: TypeOptions) -> ValueGrammar:
    """Return the grammar of a code that has one of the slot's patterns."""
    patterns = options.patterns

    def admit(signs: str) -> str:
        if code := next(filter(None, (as_code(signs, one) for one in patterns)), None):
            return code
        raise Impossible

    def example(chance: Random) -> str:
        return " ".join(chance.choice(_SIGNS[kind]) for kind in kinds_in(chance.choice(patterns)))

    any_shape = read(_joined, letter_string(), maybe(typed(digit_string())))
    forms = either(
        *map(_shaped, patterns), _run_together(patterns), rare(apart(any_shape), cost=_OTHER_SHAPE)
    )
    return ValueGrammar(
        read(lambda signs: signs, forms),
        ", or ".join(map(_in_words, patterns)),
        example,
        admit,
        " ".join,
        simplify=with_known_examples,
    )
