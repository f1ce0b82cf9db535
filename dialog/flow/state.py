"""All that a conversation remembers, beside its datapool and its talk. saving.py stores it."""

from collections import deque
from dataclasses import dataclass, field, replace

from dialog.flow.pending import Doubt, Pending
from dialog.flow.voice import Voice
from dialog.values.entries import Entry

MAX_INTERRUPTED = 8
MAX_VISITED = 50
RECENT_TURNS = 2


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

    def doubt_further(self) -> None:
        """Once the talk has strayed from their utterance, further commands need a yes."""
        for index, waiting in enumerate(list(self.interrupted)):
            if waiting.is_further:
                self.interrupted[index] = replace(waiting, doubt=waiting.doubt or Doubt())


@dataclass
class State:
    agenda: Agenda = field(default_factory=Agenda)
    suspended: deque[tuple[str, Agenda]] = field(
        default_factory=lambda: deque(maxlen=MAX_INTERRUPTED)
    )
    """The talks that events have interrupted, the latest last."""
    failures: int = 0
    """Silences and rejections in a row."""
    name_failures: int = 0
    """Tries in a row in which no listed name was found, or the one found was declined."""
    refusals: dict[str, int] = field(default_factory=dict)
    """By slot, the values in a row that failed its checks. Cancelling does not reset it."""
    recent: list[dict[str, Entry]] = field(default_factory=list)
    """For each of the last turns that carried something out, its entries by their source."""
    secret_is_due: bool = False
    """Whether a secret was asked for, and nothing has been understood since.

    The caller may still give it, though an event or giving up has ended the question.
    """
    voice: Voice = field(default_factory=Voice)
    prompt: str = ""
    last_answer: str = ""
    """What "repeat" says: the last prompt that was no apology."""

    def remember(self, entries: dict[str, Entry], is_further: bool) -> None:
        """After "the fan and the heater", no pronoun stands for just one of them."""
        if is_further and self.recent:
            earlier = self.recent.pop()
            several = {key for key, entry in entries.items() if earlier.get(key, entry) != entry}
            self.recent = [{k: one[k] for k in one.keys() - several} for one in self.recent]
            entries = {
                key: entry for key, entry in (earlier | entries).items() if key not in several
            }
        self.recent = [*self.recent, entries][-RECENT_TURNS:]
