"""Whole numbers and ordinals, of which the other types are made."""

from collections.abc import Iterable
from functools import cache

from dialog.values.grammar import MAX_NUMBER
from dialog.values.patterns import (
    RARE,
    Pattern,
    chain,
    digits,
    either,
    maybe,
    rare,
    read,
    table,
    typed,
)

SCALES = {"thousand": 10**3, "million": 10**6, "billion": 10**9, "trillion": 10**12}

# Written out, because starting the spelling engine would slow the loading of every model.
_CARDINALS = """zero one two three four five six seven eight nine ten eleven twelve thirteen
    fourteen fifteen sixteen seventeen eighteen nineteen twenty thirty forty fifty sixty seventy
    eighty ninety""".split()
_ORDINALS = """zeroth first second third fourth fifth sixth seventh eighth ninth tenth eleventh
    twelfth thirteenth fourteenth fifteenth sixteenth seventeenth eighteenth nineteenth twentieth
    thirtieth fortieth fiftieth sixtieth seventieth eightieth ninetieth""".split()


def name_of(number: int, is_ordinal: bool = False) -> str:
    """A number below a hundred."""
    last = _ORDINALS if is_ordinal else _CARDINALS
    tens, units = divmod(number, 10)
    if number < 20 or not units:
        return last[number if number < 20 else 18 + tens]
    return f"{_CARDINALS[18 + tens]} {last[units]}"


def cardinals(numbers: Iterable[int]) -> Pattern:
    """Return the pattern of these numbers below a hundred, as in "twenty one"."""
    return table({name_of(number): number for number in numbers})


def ordinals(numbers: Iterable[int]) -> Pattern:
    """Return the pattern of these positions below a hundred, as in "twenty first"."""
    return table({name_of(number, is_ordinal=True): number for number in numbers})


def pairs(numbers: Iterable[int]) -> Pattern:
    """Two digits as they are said in a year or a time: "oh five", "fifty seven"."""
    said = {n: f"oh {name_of(n)}|zero {name_of(n)}" if n < 10 else name_of(n) for n in numbers}
    lettered = {f"o {name_of(n)}": n for n in said if n < 10}
    return table({text: number for number, text in said.items()}) | typed(table(lettered))


def total(*parts: int) -> int:
    """Return the sum of what a pattern has captured."""
    return sum(parts)


def ungrouped(written: str) -> str:
    """Return a numeral without the commas between its thousands."""
    return written.replace(",", "")


ONE = table({"a": 1})
ZERO = table({"zero": 0}) | rare(table({"nought|naught|nil": 0}))
DIGIT = table({"oh": 0} | {name_of(n): n for n in range(10)})
TYPED_WHOLE = digits(r"[\d,]{1,40}", lambda written: int(ungrouped(written)))
TYPED_ORDINAL = digits(r"\d{1,40}[a-z]{2}", lambda written: int(written[:-2]))
_SMALL = cardinals(range(1, 100))


def _scaled(
    count: Pattern, word: Pattern | str, scale: int, rest: Pattern | None = None
) -> Pattern:
    tail = maybe("and|", rest) if rest else chain()
    return read(lambda times, more=0: times * scale + more, count, word, tail)


@cache
def below(limit: int) -> Pattern:
    """From one to just below a hundred or a scale, in words or with digits: "3 hundred and 21"."""
    if limit == 100:
        return _SMALL | digits(r"[1-9]\d?")
    if limit == 1000:
        hundreds = _scaled(
            cardinals(range(1, 10)) | digits("[1-9]") | ONE, "hundred", 100, below(100)
        )
        return either(below(100), hundreds, digits(r"[1-9]\d\d"))
    word, scale = next(item for item in SCALES.items() if item[1] * 1000 == limit)
    return below(scale) | _scaled(below(1000) | ONE, word, scale, below(scale))


def beyond(highest: float, size: int, pattern: Pattern) -> Pattern:
    """Numbers outside a slot's range are heard too, or they would be bent into it."""
    return rare(pattern, cost=RARE / 2) if size > highest else pattern


@cache
def whole_number(highest: float) -> Pattern:
    """Any whole number from zero up. The recognizer prefers those that `highest` could allow."""
    unit, teens = cardinals(range(1, 10)), cardinals(range(10, 100))
    count = below(100) | ONE | rare(table({"": 1})) | rare(table({"a couple|a couple of": 2}))
    forms = [ZERO, unit, beyond(highest, 10, teens), TYPED_WHOLE]
    forms.append(_scaled(count, beyond(highest, 100, chain("hundred")), 100, below(100)))
    for word, scale in SCALES.items():
        forms.append(
            _scaled(count | below(1000), beyond(highest, scale, chain(word)), scale, below(scale))
        )
    indian = below(1000) | _scaled(below(100), "thousand", 1000, below(1000))
    for word, scale in {"lakh|lakhs": 10**5, "crore|crores": 10**7}.items():
        forms.append(_scaled(below(100) | ONE, beyond(highest, scale, rare(word)), scale, indian))
        indian |= forms[-1]
    return read(total, either(*forms))


@cache
def ordinal_number(highest: float) -> Pattern:
    """Return the pattern of any position. Those up to `highest` are heard more readily."""
    last = ordinals(range(1, 100))
    small = ordinals(range(1, 10)) | beyond(highest, 10, ordinals(range(10, 100)))
    forms, count = [small, TYPED_ORDINAL], below(1000) | table({"a|": 1})
    for word, scale in {"hundred": 100, **SCALES}.items():
        times = below(100) | table({"a|": 1}) if scale == 100 else count
        longer = read(lambda n, more, by=scale: n * by + more, times, word, "and|", last)
        longer |= _scaled(times, f"{word}th", scale)
        forms.append(beyond(highest, scale, longer))
        last |= longer
    return read(total, either(*forms))


@cache
def plain_numbers() -> Pattern:
    """What no value may begin or end within, as "five o'clock" would in "twenty five o'clock"."""
    # "Twenty second" may be the beginning of "twenty second timer".
    compounds = ordinals(n for n in range(21, 100) if n % 10 != 2)
    decimal = chain(maybe(whole_number(MAX_NUMBER)), "point", DIGIT)
    signs = chain(TYPED_WHOLE, "slash|dash|dot|colon|comma|caret|star", TYPED_WHOLE)
    forms = either(whole_number(MAX_NUMBER), compounds, decimal, signs)
    return read(lambda *_: 0, forms)
