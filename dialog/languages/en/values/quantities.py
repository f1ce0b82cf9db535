"""The types that have a range: number, ordinal and money."""

import math
import re
from decimal import Decimal
from fractions import Fraction
from operator import neg

from dialog.languages.en.values.counting import SCALES, ordinal_number, whole_number
from dialog.languages.en.values.currencies import CURRENCY_NAMES
from dialog.languages.en.values.money import Sum, money, with_cents
from dialog.languages.en.values.numbers import signed, unsigned
from dialog.values.grammar import Range, TypeOptions, ValueGrammar
from dialog.values.money import CURRENCY_DECIMALS, Money
from dialog.values.patterns import Choices, Impossible, apart, choices_of, rare, read
from recognizer.languages.en.numbers import ordinal

_MAX_DECIMALS = 12


def _decimal(number: Fraction | int, places: int) -> Decimal:
    return Decimal(f"{round(number * 10**places)}e-{places}")


def _never_ends(number: Fraction | int) -> bool:
    return bool(10**100 % number.denominator)


def _say_number(number: Fraction | int) -> str:
    text = f"{_decimal(number, 2 if _never_ends(number) else _MAX_DECIMALS):f}"
    return text.rstrip("0").rstrip(".").replace("-", "minus ")


def _say_range(limits: Range) -> str:
    low, high = (_say_number(Fraction(str(min(end, 1e300)))) for end in limits)
    return f"from {low} to {high}" if limits.high < math.inf else f"of at least {low}"


def _say_ordinal(number: int) -> str:
    suffix = {1: "st", 2: "nd", 3: "rd"}.get(number % 10 * (number % 100 // 10 != 1), "th")
    return f"{number}{suffix}"


def number_grammar(options: TypeOptions) -> ValueGrammar:
    """Return the grammar of a number. With two decimals, it may be said as a price too."""
    limits, decimals, claimed = options.limits, options.decimals, options.claimed
    named = (code for code, known in CURRENCY_NAMES.items() if known.names[1] in claimed)
    currency = next(named, "USD")

    def admit(number: Fraction | int) -> int | float:
        if decimals >= 2 and _never_ends(number):  # A third is as near as the slot can tell it.
            number = round(Fraction(number), decimals)
        limits.check(number)
        if (number * 10**decimals).denominator != 1:
            places = f"a number with at most {decimals} decimal{'s' * (decimals > 1)}"
            raise Impossible(f"{places if decimals else 'a whole number'} {_say_range(limits)}")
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
    return ValueGrammar(
        signed(size, limits.low, claimed),
        f"a number {_say_range(limits)}",
        lambda chance: str(limits.some(chance)),
        admit,
        _say_number,
    )


def ordinal_grammar(options: TypeOptions) -> ValueGrammar:
    """Return the grammar of a position, such as "third"."""
    limits = options.limits

    def admit(number: int) -> int:
        limits.check(number)
        return number

    first, last = _say_ordinal(max(math.ceil(limits.low), 1)), _say_ordinal(int(limits.high))
    counted = limits._replace(low=max(limits.low, 1))
    return ValueGrammar(
        ordinal_number(limits.high),
        f"one from the {first} to the {last}",
        lambda chance: ordinal(counted.some(chance)),
        admit,
        _say_ordinal,
    )


def money_grammar(options: TypeOptions) -> ValueGrammar:
    """Return the grammar of an amount. With no currency set, a bare number is in dollars."""
    limits, currency = options.limits, options.currency

    def admit(said: Sum) -> Money:
        places = CURRENCY_DECIMALS[said.currency]
        if (said.amount * 10**places).denominator != 1 or currency not in (None, said.currency):
            raise Impossible
        limits.check(said.amount)
        return Money(_decimal(said.amount, places), said.currency)

    def say(said: Sum) -> str:
        return f"{_say_number(said.amount)} {CURRENCY_NAMES[said.currency].names[said.amount != 1]}"

    own = currency or "USD"
    amount = apart(money(limits.high, own))
    debt = read(lambda said: Choices(map(neg, choices_of(said))), "minus|negative", amount)
    unit = CURRENCY_NAMES[own].names[1]
    usual = limits._replace(high=min(limits.high, limits.low + 500))
    return ValueGrammar(
        read(lambda said: said, amount | rare(debt)),
        f"an amount {_say_range(limits)}{f' {unit}' if currency else ''}",
        lambda chance: f"{usual.some(chance)} {unit}",
        admit,
        say,
    )


_CLAIMABLE = frozenset(
    {"minus", "negative", "dozen", "hundred", "cents", *SCALES}
    | {currency.names[1] for currency in CURRENCY_NAMES.values()}
)
_SLOT_AND_SLOT = re.compile(r"\} and (a |\[a\] )?\{")
"""As in "{hours} and a {fraction} hours", where a whole number ends before the "and"."""


def claimed_words(templates: str, has_decimals: bool) -> frozenset[str]:
    """Return the words of a number that these templates use for their own ends."""
    words = re.findall("[a-z]+", re.sub("{.*?}|<.*?>", " ", templates).lower())
    claims_and = not has_decimals and _SLOT_AND_SLOT.search(templates)
    return _CLAIMABLE.intersection(words) | ({"and"} if claims_and else set())
