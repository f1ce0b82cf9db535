"""Lets "it" or "her" stand for the entry of a list that was named last."""

from collections.abc import Iterator
from datetime import datetime
from typing import TYPE_CHECKING

from dialog.languages.language import Language
from dialog.slots.source import SlotSource
from dialog.values.entries import Entry
from dialog.values.mentions import Mention
from recognizer.languages.words import Words

if TYPE_CHECKING:
    from recognizer.engines.protocol import SlotGraph


def is_pronoun(words: Words, language: Language) -> bool:
    """Whether the words are a single pronoun."""
    return len(words) == 1 and words[0] in language.words.pronouns


class WithPronouns:
    """A list in which any pronoun names one entry, for as long as that is listed."""

    def __init__(self, source: SlotSource, last: Entry) -> None:
        self._source, self._last, self.language = source, last, source.language

    @property
    def graph(self) -> "SlotGraph":
        """The list's own graph. The recognizer hears pronouns as asides."""
        return self._source.graph

    def mentions(self, words: Words, now: datetime, fuzzy: bool) -> Iterator[Mention]:
        """Yield the list's mentions, and one for each pronoun."""
        yield from self._source.mentions(words, now, fuzzy)
        places = [place for place, word in enumerate(words) if word in self.language.words.pronouns]
        for entry in self._still_listed(now) if places else ():
            yield from (Mention(at, at + 1, (entry,)) for at in places)

    def _still_listed(self, now: datetime) -> list[Entry]:
        name = self.language.normalise(self._last)
        found = (m for m in self._source.mentions(name, now, False) if m[:2] == (0, len(name)))
        entries = (entry for mention in found for entry in mention.values)
        return [e for e in entries if e == self._last and e.details == self._last.details][:1]
