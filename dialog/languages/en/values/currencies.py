"""What each currency is called."""

from typing import NamedTuple


class Currency(NamedTuple):
    """The names of a currency's unit, and of its hundredth."""

    names: list[str]
    """One, several, and then whatever else people call it."""
    hundredths: list[str]


def _currency(names: str, hundredths: str = "cent|cents") -> Currency:
    return Currency(names.split("|"), hundredths.split("|") if hundredths else [])


_DOLLARS = "dollar|dollars|buck|bucks"
CURRENCY_NAMES = {
    "USD": _currency(f"{_DOLLARS}|u s dollars|us dollars|american dollars"),
    "EUR": _currency("euro|euros"),
    "GBP": _currency("pound|pounds|quid|pounds sterling|british pounds", "penny|pence|p"),
    "CAD": _currency(f"canadian dollar|canadian dollars|{_DOLLARS}"),
    "AUD": _currency(f"australian dollar|australian dollars|{_DOLLARS}"),
    "NZD": _currency(f"new zealand dollar|new zealand dollars|{_DOLLARS}"),
    "CHF": _currency("franc|francs|swiss francs", "centime|centimes"),
    "INR": _currency("rupee|rupees", "paisa|paise"),
    "MXN": _currency("peso|pesos|mexican pesos", "centavo|centavos"),
    "CNY": _currency("yuan|yuan", "fen|fen"),
    "JPY": _currency("yen|yen", ""),
}
