"""What a conversation remembers beside its stack, its talk and its datapool."""

from dataclasses import dataclass, field

from dialog.flow.prompts.voice import Voice
from dialog.values.entries import Entry

MAX_VISITED = 50
RECENT_TURNS = 2


@dataclass
class Memory:
    """All of it is part of a saved session."""

    visited: list[str] = field(default_factory=list)
    """The talks that "back" leads to, the latest last."""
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
    patience: int = 0
    """How many more silences are no failure, since the user has asked for a moment."""
    voice: Voice = field(default_factory=Voice)
    prompt: str = ""
    last_answer: str = ""
    """What "repeat" says: the last prompt that was no apology."""

    def note_visit(self, talk: str) -> None:
        """Note a talk that has just been left."""
        self.visited = [*self.visited, talk][-MAX_VISITED:]

    def note_entries(self, entries: dict[str, Entry], is_further: bool) -> None:
        """Note what a pronoun may stand for. After "the fan and the heater", it is neither."""
        if is_further and self.recent:
            earlier = self.recent.pop()
            several = {key for key, entry in entries.items() if earlier.get(key, entry) != entry}
            self.recent = [{k: one[k] for k in one.keys() - several} for one in self.recent]
            entries = {
                key: entry for key, entry in (earlier | entries).items() if key not in several
            }
        self.recent = [*self.recent, entries][-RECENT_TURNS:]
