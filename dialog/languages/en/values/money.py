"""Amounts of money. They are read as an exact fraction and a currency code."""

from fractions import Fraction
from math import prod
from typing import NamedTuple

from dialog.languages.en.values.counting import (
    ONE,
    SCALES,
    TYPED_WHOLE,
    below,
    cardinals,
    pairs,
    whole_number,
)
from dialog.languages.en.values.currencies import CURRENCY_NAMES
from dialog.languages.en.values.numbers import SHORT_SCALE, TYPED_DECIMAL, unsigned
from dialog.values.patterns import (
    Choices,
    Pattern,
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

_SMALL = cardinals(range(1, 100))
_HUNDREDTHS = _SMALL | table({"zero": 0}) | digits(r"\d\d?")


class Sum(NamedTuple):
    """An amount as it was said, before a slot has admitted it."""

    amount: Fraction
    currency: str

    def __neg__(self) -> "Sum":
        return Sum(-self.amount, self.currency)


def _names(own: str) -> tuple[Pattern, Pattern]:
    """Units and their hundredths. A name that several currencies share means the slot's own."""
    units: dict[str, str] = {}
    cents: dict[str, str] = {}
    for code in (own, *CURRENCY_NAMES):
        currency = CURRENCY_NAMES[code]
        for name in currency.names:
            units.setdefault(name, code)
        for name in currency.hundredths:
            cents.setdefault(name, code)
    codes = typed(table({code.lower(): code for code in CURRENCY_NAMES}))
    common = table({name: code for name, code in units.items() if code == own})
    return either(common, rare(table(units)), codes), table(cents)


def _with_cents(units: int, code: str, cents: int, cents_code: str | None = None) -> Sum:
    if cents_code and not set(CURRENCY_NAMES[code].hundredths) & set(
        CURRENCY_NAMES[cents_code].hundredths
    ):
        raise ValueError("two currencies")
    return Sum(units + Fraction(cents, 100), code)


def with_cents(whole: Pattern, own: str, claims_cents: bool = False) -> Pattern:
    """Such as "twelve dollars and fifty cents", "twelve dollars fifty" or "fifty cents"."""
    unit, cent = _names(own)
    cents = either(chain("and|", _HUNDREDTHS, cent), loose(pairs(range(1, 100)) | _HUNDREDTHS))
    modest = below(1000) | TYPED_WHOLE | ONE
    alone = read(lambda n, code: Sum(Fraction(n, 100), code), modest, cent)
    return either(
        read(_with_cents, whole | ONE, unit, cents),
        read(lambda n, code: _with_cents(n, code, 50), whole | ONE, unit, rare("and a half")),
        loose(alone) if claims_cents else alone,
    )


def _two_groups(units: int, cents: int, code: str) -> Choices:
    return Choices([_with_cents(units, code, cents), Sum(Fraction(units * 100 + cents), code)])


def money(highest: float, own: str) -> Pattern:
    """Return the pattern of an amount. A bare number is in the slot's `own` currency."""
    size = unsigned(highest, True)
    unit, _ = _names(own)
    # The normaliser makes "5 dollars million" of "$5 million".
    scale = typed(table(SCALES) | SHORT_SCALE)
    written = TYPED_WHOLE | TYPED_DECIMAL
    bare = table({"": own})
    return either(
        read(
            lambda n, code, *by: Sum(Fraction(prod(by, start=n)), code),
            size,
            unit | bare,
            maybe(scale),
        ),
        read(lambda n, code: Sum(Fraction(n), code), ONE, unit),
        typed(read(lambda code, n: Sum(Fraction(n), code), unit, written)),
        with_cents(whole_number(highest), own),
        # "Twelve fifty" is a price of 12.50 more often than of 1,250.
        read(_two_groups, _SMALL, pairs(range(1, 100)), unit | bare),
    )
