"""An amount of money, and the currencies that it can be in."""

from dataclasses import dataclass
from decimal import Decimal

CURRENCY_DECIMALS = {
    "USD": 2, "EUR": 2, "GBP": 2, "CAD": 2, "AUD": 2, "NZD": 2, "CHF": 2, "INR": 2, "MXN": 2,
    "CNY": 2, "JPY": 0,
}  # fmt: skip
"""By ISO 4217 code, how many digits follow the point."""


@dataclass(frozen=True)
class Money:
    """An exact amount in one currency."""

    amount: Decimal
    currency: str
    """Its ISO 4217 code, such as "USD"."""

    def __str__(self) -> str:
        return f"{self.amount} {self.currency}"
