"""Values in the form that files hold, which is the same in every language."""

from datetime import date, datetime, time, timedelta
from typing import Any

from dialog.values.entries import Entry
from dialog.values.money import Money
from dialog.values.periods import Period


def plain(value: Any) -> Any:
    """Return a slot value as JSON and CSV files hold it."""
    if isinstance(value, list):
        return [plain(item) for item in value]
    if isinstance(value, dict):
        return {key: plain(item) for key, item in value.items()}
    if isinstance(value, time | datetime):
        return value.isoformat(timespec="seconds" if value.second else "minutes")
    if isinstance(value, date):
        return value.isoformat()
    if isinstance(value, timedelta):
        return value.total_seconds() if value.microseconds else int(value.total_seconds())
    return str(value) if isinstance(value, Entry | Money | Period) else value
