"""Numbers with signs, points and fractions. They are read as exact fractions."""

from fractions import Fraction
from functools import cache
from math import prod
from operator import add

from dialog.languages.en.values.counting import (
    DIGIT,
    ONE,
    SCALES,
    TYPED_WHOLE,
    below,
    beyond,
    cardinals,
    name_of,
    pairs,
    ungrouped,
    whole_number,
)
from dialog.values.patterns import (
    AFTER_DASH,
    RARE,
    Choices,
    Impossible,
    Pattern,
    Repeated,
    apart,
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

_MAX_EXPONENT = 30
# Without those that end in "second", which would take "one thirty second timer" for a fraction.
_PARTS = {name_of(n, is_ordinal=True): n for n in range(3, 100) if n % 10 != 2 or n == 12}
_PARTS |= {"quarter": 4, "hundredth": 100, "thousandth": 1000, "millionth": 10**6}
_COMMON_PARTS = {"half": 2, "third": 3, "quarter": 4}

TYPED_DECIMAL = digits(r"[\d,]{0,40}\.\d{1,40}", lambda written: Fraction(ungrouped(written)))
SHORT_SCALE = table({"k": 10**3, "m|mil|mln|mn": 10**6, "b|bil|bln|bn": 10**9, "tn|tril": 10**12})
COUPLE = table({"a couple|a couple of|couple of": 2})


def product(*factors: Fraction | int) -> Fraction | int:
    """Return the product of what a pattern has captured."""
    return prod(factors)


def _side_by_side(*groups: int) -> int:
    return int("".join(map(str, groups)))


def _after_point(*groups: int) -> Fraction:
    return Fraction("0." + "".join(map(str, groups)))


def _power(factor: Fraction, base: Fraction, exponent: int) -> Fraction:
    if abs(exponent) > _MAX_EXPONENT:
        raise Impossible
    return factor * Fraction(base) ** exponent


def _proper(whole: int, part: Fraction) -> Fraction:
    if part >= 1 or (whole >= 1000 and whole % 1000 == 0 and part == Fraction(1, 2)):
        raise ValueError('two numbers, or one like "a million and a half"')
    return whole + part


_TIMES_TEN_TO = table({"e": 10}) | chain("x|star", digits("10"), "caret")
_ONE_PART = ONE | table({"one|an": 1}) | digits("1")
TYPED_FRACTION = typed(read(Fraction, TYPED_WHOLE, "slash", TYPED_WHOLE))
COMMON_FRACTION = either(
    read(Fraction, _ONE_PART, table(_COMMON_PARTS)),
    table({"half": Fraction(1, 2), "two thirds": Fraction(2, 3)}),
    read(Fraction, table({"three": 3}) | digits("3"), table({"quarters|quarter|fourths": 4})),
    TYPED_FRACTION,
)
"""The few that lengths of time are told in."""
PORTION = COMMON_FRACTION | table({"quarter": Fraction(1, 4)})
"""Before a unit, a quarter needs no article."""
DECIMALS = read(_after_point, "point", Repeated(DIGIT | digits(r"\d+", str), to_the_end=True))


def mixed(whole: Pattern, fraction: Pattern, decimals: Pattern = DECIMALS) -> Pattern:
    """Such as "two and a half", "2 1/2" or "two point five"."""
    return either(
        read(_proper, whole, "and", fraction),
        read(_proper, TYPED_WHOLE, "dash|", TYPED_FRACTION),
        read(add, whole | table({"oh|": 0}), decimals),
        TYPED_DECIMAL,
    )


@cache
def amount(highest: float, has_decimals: bool, claimed: frozenset[str] = frozenset()) -> Pattern:
    """A number without a sign. `claimed` words may belong to the phrase: "{n} dozen eggs"."""
    whole, small = whole_number(highest), cardinals(range(1, 100))
    modest = below(1000) | TYPED_WHOLE
    plural = table({f"{word}s": n for word, n in _PARTS.items()} | {"halves": 2})
    simple_plural = table({f"{word}s": n for word, n in _PARTS.items() if " " not in word})
    round_part = table({"hundredth|hundredths": 100, "thousandth|thousandths": 1000})
    large_part = rare(read(product, cardinals(range(1, 10)), round_part), cost=3 * RARE)
    fraction = either(
        COMMON_FRACTION,
        read(Fraction, _ONE_PART, rare(table(_PARTS))),
        read(Fraction, small | TYPED_WHOLE, rare(plural)),
    )
    unusual = chain() if has_decimals else rare("")
    with_part = mixed(whole, chain(unusual, apart(fraction)), chain(unusual, DECIMALS))
    broken = either(
        loose(with_part) if "and" in claimed else with_part,
        chain(unusual, fraction),
        read(
            lambda n, tens: n + _after_point(tens),
            whole | table({"oh|": 0}),
            "point",
            rare(cardinals(range(10, 100))),
        ),
        read(Fraction, whole, rare(simple_plural, cost=2 * RARE)),
        read(Fraction, cardinals(range(1, 20)) | ONE, apart(large_part)),
        loose(read(Fraction, whole, rare("over|out of|in|divided by"), apart(whole))),
    )
    units = {"dozen|dozens": 12}
    scales = {"hundred": 100, "lakh": 10**5, "crore": 10**7} | SCALES
    scale = table(scales)
    short = loose(table({"k|grand": 1000}) | typed(SHORT_SCALE))
    few = either(small, ONE, COUPLE, TYPED_WHOLE)
    part = either(mixed(modest, COMMON_FRACTION), chain(PORTION, "a|of a|"))
    dozens = chain(few | part | table({"": 1}), table(units), maybe(table({"and a half": 0})))
    written = TYPED_WHOLE | TYPED_DECIMAL
    exponent = read(product, maybe(table({"minus": -1, "plus": 1})), TYPED_WHOLE)
    multiples = either(
        read(lambda n, unit, half=None: (n + Fraction(half is not None, 2)) * unit, dozens),
        beyond(highest, 1000, read(product, part, scale)),
        beyond(highest, 1000, read(product, small | ONE | TYPED_WHOLE | TYPED_DECIMAL, short)),
        read(lambda n, unit: (n + Fraction(1, 2)) * unit, few, table(SCALES), "and a half"),
        typed(read(product, TYPED_WHOLE | TYPED_DECIMAL, scale, maybe(scale))),
        read(product, modest, rare(table({f"{word}s": n for word, n in scales.items()}))),
    )
    return either(
        whole,
        broken,
        rare(COUPLE | table({"a pair|a pair of": 2})),
        rare(loose(multiples) if claimed & {"dozen", "hundred", *SCALES} else multiples),
        typed(read(_power, written, _TIMES_TEN_TO, exponent)),
        typed(read(_power, table({"": 1}), written, "caret", exponent)),
    )


@cache
def _by_digits(highest: float) -> Pattern:
    """Such as "one fifty", "fifty two nineteen", "three zero two one" or "12 000"."""
    pair = pairs(range(1, 100))

    def with_pair(heads: range) -> Pattern:
        return read(lambda head, tail: head * 100 + tail, cardinals(heads), pair)

    one_typed, thousands = digits(r"\d"), Repeated(digits(r"\d{3}", str), to_the_end=True)
    forms = [
        (100, with_pair(range(1, 10))),
        (1000, with_pair(range(10, 100))),
        (10, read(_side_by_side, DIGIT, DIGIT)),
        (100, read(_side_by_side, DIGIT, DIGIT, Repeated(DIGIT, to_the_end=True))),
        (0, read(lambda *groups: int("".join(groups)), digits(r"[1-9]\d?\d?", str), thousands)),
        (0, read(_side_by_side, one_typed, one_typed, Repeated(one_typed, to_the_end=True))),
    ]
    # They cost more than other strays, because "to two" and "for four" sound just like them.
    return either(*(rare(form, cost=2 * RARE) if size > highest else form for size, form in forms))


@cache
def unsigned(highest: float, has_decimals: bool, claimed: frozenset[str] = frozenset()) -> Pattern:
    """Return the pattern of a number with no sign, also said digit by digit."""
    by_digits = read(lambda n, part=0: n + part, _by_digits(highest), maybe(DECIMALS))
    return amount(highest, has_decimals, claimed) | loose(by_digits)


def signed(size: Pattern, lowest: float, claimed: frozenset[str]) -> Pattern:
    """Return the pattern of a size with a sign before or after it, or with none."""

    def sign(*said: int | Fraction) -> int | Fraction:
        if len(said) > 2:
            raise ValueError("two signs")
        return product(*said)

    minus = table({"minus|negative": -1})
    minus = loose(minus) if claimed & {"minus", "negative"} else minus
    before = (minus if lowest < 0 else rare(minus)) | rare("plus")
    after = table({"below zero": -1, "above zero": 1}) | loose(table({"below": -1}))
    unsure = typed(read(lambda number: Choices([-number, number]), AFTER_DASH, size))
    sure = read(sign, maybe(before), apart(size), maybe(rare("degrees|degree|", after)))
    return read(lambda number: number, unsure | sure)
