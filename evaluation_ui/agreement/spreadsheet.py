"""Turns a slot's cells, however a spreadsheet saved them, into the form that results have."""

import re
from collections.abc import Iterable
from dataclasses import dataclass
from datetime import date, datetime, time, timedelta
from decimal import Decimal

from dialog.files.cells import numbers_in
from dialog.model.shapes.slot import SlotShape
from dialog.values.money import CURRENCY_DECIMALS
from dialog.values.plain import plain

_DAY_ZERO = datetime(1899, 12, 30)
"""Spreadsheets count days from here."""
_SERIAL = re.compile(r"(\d{5}|0)([.,]\d+)?")
_FIGURES = re.compile(r"(\d{1,2})([./-]) ?(\d{1,2})\2 ?(\d{4}|\d\d)(?![\d:])")
_YEAR_FIRST = re.compile(r"(\d{4})[./-](\d\d?)[./-](\d\d?)")
_MONTH_NAME = re.compile(r"(\d\d?)[- ]([A-Za-z]{3})[a-z]*[- ](\d{4}|\d\d)(?![\d:])")
_MONTHS = "jan feb mar apr may jun jul aug sep oct nov dec".split()
_HOUR = re.compile(
    r"(\d\d?):(\d\d)(?::(\d\d)(?:[.,]\d+)?)?\s*(?:([ap])\.? ?m\.?)?(?:Z|[+-]\d\d:?\d\d)?", re.I
)
_DAY_OF_A_TIME = re.compile(r"(1899-12-3[01]|1900-01-0[01]|1/0/1900|12/3[01]/1899)[ T]")
_LENGTH = re.compile(r"(?:(\d+) days?, )?(\d+):(\d\d):(\d\d(?:\.\d+)?)")
_ISO_LENGTH = re.compile(r"P(?=T?\d)(?:(\d+)D)?T?(?:(\d+)H)?(?:(?<=[TH])(\d+)M)?(?:(\d+)S)?")
_SIGNS = {"$": None, "€": "EUR", "£": "GBP", "¥": "JPY", "₹": "INR"}
_DOLLARS = ("USD", "CAD", "AUD", "NZD")
_CURRENCY = re.compile("|".join([*map(re.escape, _SIGNS), *CURRENCY_DECIMALS]), re.I)
_TRUTHS = {
    **dict.fromkeys("true 1 y wahr vrai verdadero vero waar".split(), "yes"),
    **dict.fromkeys("false 0 n falsch faux falso onwaar".split(), "no"),
}
_YEARS_AHEAD = 20


@dataclass(frozen=True)
class Habits:
    """How one file writes what could be read in two ways."""

    day_first: bool | None = None
    """None if no date in it tells."""
    decimal_comma: bool = False

    @classmethod
    def of(cls, dates: Iterable[str], numbers: Iterable[str], separator: str) -> "Habits":
        found = [match for cell in dates if (match := _FIGURES.match(cell))]
        orders = {int(m[1]) > 12 for m in found if max(int(m[1]), int(m[3])) > 12}
        orders = orders or {True for match in found if match[2] == "."}
        if len(orders) > 1 and any(is_ambiguous_date(match[0]) for match in found):
            raise ValueError("some dates have the day first, and some the month. Write 2031-06-23")
        marks = {
            match[1]
            for cell in numbers
            if (match := re.search(r"\d([.,])(\d\d?|\d{4,})(?![\d.,])", cell))
        }
        decimal_comma = marks == {","} or (not marks and separator == ";")
        return cls(orders.pop() if len(orders) == 1 else None, decimal_comma)


def is_ambiguous_date(cell: str) -> bool:
    match = _FIGURES.match(cell)
    return bool(match and 12 >= int(match[1]) != int(match[3]) <= 12)


def plain_cell(cell: str, slot: SlotShape, habits: Habits) -> str:
    """Words, such as "tomorrow", stay as they are. Raises ValueError for impossible figures."""
    text = " ".join(cell.removeprefix("'").split())
    match slot.type:
        case "date" | "dateTime":
            return _plain_moment(text, slot, habits)
        case "time":
            return _plain_time(text)
        case "duration":
            return _plain_length(text, habits)
        case "number" | "ordinal":
            number = _number(text.removesuffix("%"), habits)
            return text if number is None else f"{number.normalize():f}"
        case "money":
            return _plain_money(text, slot, habits)
        case "digits":
            return _plain_digits(text, slot)
        case "yesNo":
            return _TRUTHS.get(text.lower(), text)
    return cell


def _number(text: str, habits: Habits) -> Decimal | None:
    negative = re.fullmatch(r"\((.*)\)", text.strip())
    numbers = numbers_in(f"-{negative[1].strip()}" if negative else text)
    return numbers[-habits.decimal_comma] if numbers else None


def _serial(text: str) -> datetime | None:
    if not _SERIAL.fullmatch(text):
        return None
    return _DAY_ZERO + timedelta(seconds=round(float(text.replace(",", ".")) * 86400))


def _hour(text: str) -> time | None:
    if not (match := _HOUR.fullmatch(text)):
        return None
    hour, half = int(match[1]), (match[4] or "").lower()
    if half and hour > 12:
        raise ValueError("the hour does not suit AM or PM")
    hour = hour % 12 + 12 * (half == "p") if half else hour
    return time(0 if text.startswith("24:00") else hour, int(match[2]), int(match[3] or 0))


def _plain_time(text: str) -> str:
    if re.fullmatch(r"0[.,]\d{3,}|0[.,]\d", text) and (moment := _serial(text)):
        return str(plain(moment.time()))
    hour = _hour(_DAY_OF_A_TIME.sub("", text))
    return text if hour is None else str(plain(hour))


def _full_year(written: str, slot: SlotShape) -> int:
    latest = date.today().year + (0 if slot.looks == "back" else _YEARS_AHEAD)
    return int(written) if len(written) == 4 else latest - (latest - int(written)) % 100


def _day(text: str, slot: SlotShape, habits: Habits) -> tuple[date, str] | None:
    """The day that the text begins with, and the rest."""
    if match := _YEAR_FIRST.match(text):
        day = date(*map(int, match.groups()))
    elif match := _FIGURES.match(text):
        first, second = int(match[1]), int(match[3])
        day_first = slot.day_first if habits.day_first is None else habits.day_first
        if first > 12 or (day_first and second <= 12):
            first, second = second, first
        day = date(_full_year(match[4], slot), first, second)
    elif (match := _MONTH_NAME.match(text)) and match[2].lower() in _MONTHS:
        day = date(_full_year(match[3], slot), _MONTHS.index(match[2].lower()) + 1, int(match[1]))
    else:
        return None
    return day, text[match.end() :].lstrip(", T")


def _plain_moment(text: str, slot: SlotShape, habits: Habits) -> str:
    moment = None if text.startswith("0") else _serial(text)
    if found := _day(text, slot, habits):
        # A spreadsheet drops midnight from a moment, and adds it to a day.
        hour = _hour(found[1]) if found[1] else time()
        if hour is None:
            return f"{found[0]} {found[1]}"
        moment = datetime.combine(found[0], hour)
    if moment is None:
        return text
    if slot.type == "date" and moment.time() != time():
        raise ValueError("a date has no time of day")
    return str(plain(moment.date() if slot.type == "date" else moment))


def _plain_length(text: str, habits: Habits) -> str:
    if match := _LENGTH.fullmatch(text) or _ISO_LENGTH.fullmatch(text):
        days, hours, minutes, seconds = (float(part or 0) for part in match.groups())
        return str(plain(timedelta(days, seconds, hours=hours, minutes=minutes)))
    number = _number(text, habits)
    return text if number is None else f"{number.normalize():f}"


def _plain_money(text: str, slot: SlotShape, habits: Habits) -> str:
    marks = [mark.upper() for mark in _CURRENCY.findall(text)]
    amount = _number(re.sub(r"^([-(]?) ", r"\1", _CURRENCY.sub("", text)), habits)
    if amount is None:
        return text
    own = slot.currency or "USD"
    dollars = own if own in _DOLLARS else "USD"
    codes = [mark for mark in marks if mark in CURRENCY_DECIMALS] or [
        _SIGNS[m] or dollars for m in marks
    ]
    return f"{amount:f} {codes[0] if codes else own}"


def _plain_digits(text: str, slot: SlotShape) -> str:
    if re.fullmatch(r"\d([.,]\d+)?E\+\d+", text, re.I):
        raise ValueError("the spreadsheet has rounded it. Format the column as text")
    digits = re.sub(r"^(\d+)[.,]0$", r"\1", text)
    if not re.fullmatch(r'(=")?[\d ()+,./-]*\d"?', digits, re.ASCII):
        return text
    digits = re.sub(r"\D", "", digits)
    # A spreadsheet drops noughts in front. Where the length is fixed, they can be put back.
    is_fixed = slot.min is not None and slot.min == slot.max and text[0] in "123456789"
    return digits.zfill(int(slot.min or 0)) if is_fixed and text.isdigit() else digits
