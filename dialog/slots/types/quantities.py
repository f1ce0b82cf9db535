"""The types that have a range: number, ordinal and money."""

import math
from decimal import Decimal
from fractions import Fraction
from operator import neg
from random import Random
from typing import NamedTuple

from dialog.slots.currencies import CURRENCIES, Money
from dialog.slots.types.counting import ordinal_number, whole_number
from dialog.slots.types.money import Sum, money, with_cents
from dialog.slots.types.numbers import signed, unsigned
from dialog.slots.types.patterns import Choices, Impossible, apart, choices_of, rare, read
from dialog.slots.types.slot import TypedSlot
from recognizer.language.numbers import ordinal

_MAX_DECIMALS = 12


class Range(NamedTuple):
    low: float
    high: float

    def check(self, number: Fraction | int) -> None:
        # As floats, since the limit 0.1 is not quite a tenth.
        if not -(10**300) < number < 10**300 or not self.low <= float(number) <= self.high:
            raise Impossible

    def some(self, chance: Random) -> int:
        low, high = math.ceil(self.low), math.floor(min(self.high, self.low + 10**9))
        return low + int(chance.random() * (high - low + 1))

    def __str__(self) -> str:
        low, high = (_say_number(Fraction(str(min(end, 1e300)))) for end in self)
        return f"from {low} to {high}" if self.high < math.inf else f"of at least {low}"


def _decimal(number: Fraction | int, places: int) -> Decimal:
    return Decimal(f"{round(number * 10**places)}e-{places}")


def _never_ends(number: Fraction | int) -> bool:
    return bool(10**100 % number.denominator)


def _say_number(number: Fraction | int) -> str:
    text = f"{_decimal(number, 2 if _never_ends(number) else _MAX_DECIMALS):f}"
    return text.rstrip("0").rstrip(".").replace("-", "minus ")


def _say_ordinal(number: int) -> str:
    suffix = {1: "st", 2: "nd", 3: "rd"}.get(number % 10 * (number % 100 // 10 != 1), "th")
    return f"{number}{suffix}"


def number_slot(limits: Range, decimals: int, currency: str, claimed: frozenset[str]) -> TypedSlot:
    def admit(number: Fraction | int) -> int | float:
        if decimals >= 2 and _never_ends(number):  # A third is as near as the slot can tell it.
            number = round(Fraction(number), decimals)
        limits.check(number)
        if (number * 10**decimals).denominator != 1:
            places = f"a number with at most {decimals} decimal{'s' * (decimals > 1)}"
            raise Impossible(f"{places if decimals else 'a whole number'} {limits}")
        return int(number) if number.denominator == 1 else float(number)

    def in_own_currency(said: Sum) -> Fraction:
        if said.currency != currency:
            raise ValueError("another currency")
        return said.amount

    highest = max(map(abs, limits))
    size = unsigned(highest, decimals > 0, claimed)
    if decimals >= 2:
        size |= read(
            in_own_currency, with_cents(whole_number(highest), currency, "cents" in claimed)
        )
    return TypedSlot(
        signed(size, limits.low, claimed),
        f"a number {limits}",
        lambda chance: str(limits.some(chance)),
        admit,
        _say_number,
    )


def ordinal_slot(limits: Range) -> TypedSlot:
    def admit(number: int) -> int:
        limits.check(number)
        return number

    first, last = _say_ordinal(max(math.ceil(limits.low), 1)), _say_ordinal(int(limits.high))
    counted = limits._replace(low=max(limits.low, 1))
    return TypedSlot(
        ordinal_number(limits.high),
        f"one from the {first} to the {last}",
        lambda chance: ordinal(counted.some(chance)),
        admit,
        _say_ordinal,
    )


def money_slot(limits: Range, currency: str | None) -> TypedSlot:
    """Without a currency of its own it takes any, and a bare number is in dollars."""

    def admit(said: Sum) -> Money:
        places = 2 if CURRENCIES[said.currency].hundredths else 0
        if (said.amount * 10**places).denominator != 1 or currency not in (None, said.currency):
            raise Impossible
        limits.check(said.amount)
        return Money(_decimal(said.amount, places), said.currency)

    def say(said: Sum) -> str:
        return f"{_say_number(said.amount)} {CURRENCIES[said.currency].names[said.amount != 1]}"

    own = currency or "USD"
    amount = apart(money(limits.high, own))
    debt = read(lambda said: Choices(map(neg, choices_of(said))), "minus|negative", amount)
    unit = CURRENCIES[own].names[1]
    usual = limits._replace(high=min(limits.high, limits.low + 500))
    return TypedSlot(
        read(lambda said: said, amount | rare(debt)),
        f"an amount {limits}{f' {unit}' if currency else ''}",
        lambda chance: f"{usual.some(chance)} {unit}",
        admit,
        say,
    )
