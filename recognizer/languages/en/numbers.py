"""The ways people read digits aloud, the commonest first."""

import re
from functools import cache, lru_cache

from unicode_rbnf import RbnfEngine

_LONGEST_CARDINAL = 9
"""More digits than this are a code, such as a telephone number."""


@cache
def _engine() -> RbnfEngine:
    return RbnfEngine.for_language("en")


@lru_cache(maxsize=8192)
def _spell(number: int, ruleset: str) -> str:
    text = _engine().format_number(number, ruleset_names=[ruleset]).text
    return " ".join(re.findall("[a-z]+", text))


def cardinal(number: int) -> str:
    """Return a number in words, such as "twenty one"."""
    return _spell(number, "spellout-cardinal")


def ordinal(number: int) -> str:
    """Return a position in words, such as "twenty first"."""
    return _spell(number, "spellout-ordinal")


def _digit_by_digit(digits: str) -> list[str]:
    plain = " ".join(cardinal(int(digit)) for digit in digits)
    with_oh = plain.replace("zero", "oh")
    return [plain, with_oh, re.sub(r"\b(\w+) \1\b", r"double \1", with_oh)]


def _last_pair(digits: str) -> str:
    return f"oh {cardinal(int(digits))}" if digits[0] == "0" else cardinal(int(digits))


def _whole(digits: str) -> list[str]:
    if len(digits) > _LONGEST_CARDINAL or digits[0] == "0":
        return _digit_by_digit(digits)
    readings = [cardinal(int(digits))]
    if len(digits) in (3, 4):
        tail = "hundred" if digits.endswith("00") else _last_pair(digits[-2:])
        readings.append(f"{cardinal(int(digits[:-2]))} {tail}")
    if len(digits) > 2:
        readings.append(re.sub(r"hundred (?!thousand|million)", "hundred and ", readings[0]))
    return readings + _digit_by_digit(digits)


def number_readings(token: str) -> list[str]:
    """Read "102.7", "1,200", ".5", "12:30", "3rd" or "007"."""
    token = token.lower().replace(",", "")
    if token[-1].isalpha():
        digits = token[:-2]
        readings = [ordinal(int(digits))] if len(digits) <= _LONGEST_CARDINAL else _whole(digits)
    elif ":" in token:
        hours, *rest = token.split(":")
        hour, minutes = cardinal(int(hours)), " ".join(map(_last_pair, rest))
        readings = [f"{hour} o'clock", hour] if rest == ["00"] else [f"{hour} {minutes}"]
    elif token[0] == ".":
        after = [*_digit_by_digit(token[1:])[:2], *_whole(token[1:])]
        readings = [f"{point}{digits}" for point in ("point ", "") for digits in after]
    elif "." in token:
        whole, fraction = token.split(".")
        fractions = _digit_by_digit(fraction)[:2] + _whole(fraction)[:1]
        readings = [
            f"{before}{point}{after}"
            for point in (" point ", " ")
            for before in _whole(whole)
            for after in fractions
        ]
    else:
        readings = _whole(token)
    return list(dict.fromkeys(readings))
