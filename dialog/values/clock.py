"""The time of the turn that is under way, so that all parts of a turn agree on "today"."""

from contextvars import ContextVar
from datetime import datetime

TIME_OF_TURN: ContextVar[datetime] = ContextVar("the time of the turn that is under way")
