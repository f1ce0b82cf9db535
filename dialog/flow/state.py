"""All that a conversation remembers, beside its datapool and its talk. saving.py stores it."""

from collections import deque
from dataclasses import dataclass, field

from dialog.flow.pending import Pending
from dialog.flow.voice import Voice

MAX_INTERRUPTED = 8
MAX_VISITED = 50


@dataclass
class Agenda:
    """The commands that wait in a talk. An event sets them aside together."""

    pending: Pending | None = None
    interrupted: deque[Pending] = field(default_factory=lambda: deque(maxlen=MAX_INTERRUPTED))
    declined: Pending | None = None
    """What a "no" has just dropped. Naming one of its slots takes it up again."""
    visited: deque[str] = field(default_factory=lambda: deque(maxlen=MAX_VISITED))

    def drop_commands(self) -> None:
        self.pending = self.declined = None
        self.interrupted.clear()


@dataclass
class State:
    agenda: Agenda = field(default_factory=Agenda)
    suspended: deque[tuple[str, Agenda]] = field(
        default_factory=lambda: deque(maxlen=MAX_INTERRUPTED)
    )
    """The talks that events have interrupted, the latest last."""
    failures: int = 0
    """Silences and rejections in a row."""
    refusals: dict[str, int] = field(default_factory=dict)
    """By slot, the values in a row that failed its checks. Cancelling does not reset it."""
    voice: Voice = field(default_factory=Voice)
    prompt: str = ""
    last_answer: str = ""
    """What "repeat" says: the last prompt that was no apology."""
