"""Lets "it" or "her" stand for the entry of a list that was named last."""

from collections.abc import Iterator
from datetime import datetime
from typing import TYPE_CHECKING

from dialog.slots.source import Entry, Mention, SlotSource
from recognizer.language.normalise import Words, normalise

if TYPE_CHECKING:
    from recognizer.engines.protocol import SlotGraph

_PRONOUNS = frozenset("it her him them".split())


def is_pronoun(words: Words) -> bool:
    return len(words) == 1 and words[0] in _PRONOUNS


class WithPronouns:
    def __init__(self, source: SlotSource, last: Entry) -> None:
        self._source, self._last = source, last

    @property
    def graph(self) -> "SlotGraph":
        return self._source.graph

    def mentions(self, words: Words, now: datetime, fuzzy: bool) -> Iterator[Mention]:
        yield from self._source.mentions(words, now, fuzzy)
        places = [place for place, word in enumerate(words) if word in _PRONOUNS]
        for entry in self._still_listed(now) if places else ():
            yield from (Mention(at, at + 1, (entry,)) for at in places)

    def _still_listed(self, now: datetime) -> list[Entry]:
        name = normalise(self._last)
        found = (m for m in self._source.mentions(name, now, False) if m[:2] == (0, len(name)))
        entries = (entry for mention in found for entry in mention.values)
        return [e for e in entries if e == self._last and e.details == self._last.details][:1]
