"""Numbers as spreadsheets write them into cells."""

import re
from decimal import Decimal

_GROUPED = r"[1-9]\d{{0,2}}(?:{0}\d{{2,3}})*{0}\d{{3}}"
_EXPONENT = r"(?:[eE][+-]?\d{1,2})?"
_POINT_DECIMAL = re.compile(
    rf"(?:{_GROUPED.format('[, ]')}|\d+)(?:\.\d*)?{_EXPONENT}|\.\d+", re.ASCII
)
_COMMA_DECIMAL = re.compile(rf"(?:{_GROUPED.format('[. ]')}|\d+)(?:,\d+)?{_EXPONENT}", re.ASCII)


def numbers_in(cell: str) -> list[Decimal]:
    """What the cell means with a decimal point, and then with a decimal comma, if that differs."""
    text = re.sub(r"(?<=\d)[\s'’](?=\d)", " ", cell.strip().replace("−", "-"))
    sign, digits = (text[0], text[1:]) if text.startswith(("-", "+")) else ("", text)
    found = []
    if len(digits) <= 100:
        if _POINT_DECIMAL.fullmatch(digits):
            found.append(Decimal(sign + re.sub("[, ]", "", digits)))
        if _COMMA_DECIMAL.fullmatch(digits):
            found.append(Decimal(sign + re.sub("[. ]", "", digits).replace(",", ".")))
    return list(dict.fromkeys(found))
