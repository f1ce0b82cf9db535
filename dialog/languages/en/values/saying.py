"""Puts dates, periods, lengths of time and money into English words."""

from datetime import date, datetime, time, timedelta

from dialog.languages.en.values.currencies import CURRENCY_NAMES
from dialog.languages.en.values.periods import PARTS_OF_DAY
from dialog.values.money import Money
from dialog.values.periods import END_OF_DAY, START_OF_DAY, Period

_LONG_UNITS = ((365, "year"), (7, "week"), (1, "day"))


def _say_hour(value: time) -> str:
    rest = f":{value:%M:%S}" if value.second else f":{value:%M}" if value.minute else ""
    return f"{value.hour % 12 or 12}{rest} {'AM' if value.hour < 12 else 'PM'}"


def _say_length(value: timedelta) -> str:
    # Up to two days are told in hours, and weeks and years only where they come out even.
    days = value.days if abs(value.days) >= 2 or not value.seconds else 0
    minutes, seconds = divmod((value - timedelta(days)).total_seconds(), 60)
    size, name = next((n, name) for n, name in _LONG_UNITS if days % n == 0)
    counts = (days // size, *divmod(minutes, 60), round(seconds, 6))
    parts = zip(counts, (name, "hour", "minute", "second"), strict=True)
    return " ".join(f"{n:.10g} {unit}{'s' * (n != 1)}" for n, unit in parts if n) or "0 seconds"


def _say_money(value: Money) -> str:
    names, hundredths = CURRENCY_NAMES[value.currency]
    units, cents = divmod(int(abs(value.amount) * 100), 100)
    parts = [f"{units} {names[units != 1]}"] if units or not cents else []
    parts += [f"{cents} {hundredths[cents != 1]}"] if cents else []
    return "minus " * (value.amount < 0) + " and ".join(parts)


def _say_day(day: date, now: datetime | None) -> str:
    is_near = now is None or day.year == now.year or 0 <= (day - now.date()).days < 183
    return f"{day:%A, %B} {day.day}" + ("" if is_near else f", {day.year}")


def _say_days(period: Period, now: datetime | None) -> str:
    first, last = (_say_day(day, now) if day else "" for day in (period.first_day, period.last_day))
    if first == last:
        return first
    return " ".join(filter(None, [first and f"from {first}", last and f"up to {last}"]))


def _say_hours(period: Period) -> str:
    """Return such as "in the morning" or "after 2 PM". The ends are rounded as they were said."""
    start = datetime.combine(date.min, period.earliest)
    end = datetime.combine(date.min, period.latest) + timedelta(minutes=1)
    hours = tuple((edge - datetime.min) / timedelta(hours=1) for edge in (start, end))
    if name := next((name for name, part in PARTS_OF_DAY.items() if part == hours), None):
        return f"in the {name}"
    if period.earliest == period.latest:
        return f"at {_say_hour(period.earliest)}"
    is_after, is_before = start.minute % 5 == 1, end.minute % 5 == 0
    first = _say_hour((start - timedelta(minutes=is_after)).time())
    last = _say_hour(end.time() if is_before else period.latest)
    if period.latest == END_OF_DAY:
        return f"{'after' if is_after else 'from'} {first}"
    if period.earliest == START_OF_DAY:
        return f"{'before' if is_before else 'by'} {last}"
    return f"between {first} and {last}"


def say_typed(value: date | timedelta | Money | Period, now: datetime | None) -> str:
    """Return the value in words. A date that is far from `now` has its year."""
    if isinstance(value, Period):
        return f"{_say_days(value, now)} {_say_hours(value) if value.has_hours else ''}".strip()
    if isinstance(value, datetime):
        return f"{_say_day(value.date(), now)} at {_say_hour(value.time())}"
    if isinstance(value, date):
        return _say_day(value, now)
    return _say_length(value) if isinstance(value, timedelta) else _say_money(value)
