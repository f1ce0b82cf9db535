"""The time of the turn that is under way, so that all parts of a turn agree on "today"."""

from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from datetime import datetime

TIME_OF_TURN: ContextVar[datetime] = ContextVar("the time of the turn that is under way")


def time_of_turn() -> datetime:
    """Return the time of the turn to the minute. Outside of a turn, it is the system's."""
    return (TIME_OF_TURN.get(None) or datetime.now()).replace(second=0, microsecond=0)


@contextmanager
def at_time(now: datetime) -> Iterator[None]:
    """Within the block, formulas and prompts go by this time."""
    earlier = TIME_OF_TURN.set(now)
    try:
        yield
    finally:
        TIME_OF_TURN.reset(earlier)
