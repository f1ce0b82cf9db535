"""A built-in type with a slot's limits: it finds whole values, and then holds them to those."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from datetime import datetime
from functools import cached_property
from random import Random
from typing import Any

from dialog.slots.source import Mention, Refusal
from dialog.slots.types.counting import plain_numbers
from dialog.slots.types.graphs import graph_of
from dialog.slots.types.patterns import Impossible, Pattern, choices_of
from dialog.slots.types.reader import IMPOSSIBLE, Reader, Reading, whole
from recognizer.language.normalise import Words, as_written
from recognizer.search.word_graph import WordGraph


@dataclass(eq=False)
class TypedSlot:
    pattern: Pattern
    allowed: str
    """What the slot takes, in words for a prompt."""
    example: Callable[[Random], str]
    """Writes a random value, as someone might be asked to say it."""
    admit: Callable[[Any], Any] = lambda value: value
    """Gives a value its public form, or raises Impossible, perhaps with a closer `allowed`."""
    say: Callable[[Any], str] | None = None
    """How a refused value is said back. Without it, the speaker's words are."""
    shared: tuple[str, ...] = ()
    """Words at a value's edge that a neighbouring slot may need too."""
    key: str = ""
    """The name that it goes by among a model's sources."""

    @cached_property
    def graph(self) -> WordGraph:
        return graph_of(self.pattern)

    def mentions(self, words: Words, now: datetime, fuzzy: bool) -> Iterator[Mention]:
        """Whole values only. One that the slot does not allow has a refusal instead."""
        reader = Reader(words, now)
        if readings := reader.readings(self.pattern):
            for reading in whole(readings, reader.readings(plain_numbers())):
                mention = self._mention(reading, words)
                yield mention
                yield from self._without_shared_words(mention, words)

    def _mention(self, reading: Reading, words: Words) -> Mention:
        meant = () if reading.value is IMPOSSIBLE else choices_of(reading.value)
        values, allowed = [], self.allowed
        for value in meant:
            try:
                values.append(self.admit(value))
            except Impossible as reason:
                allowed = str(reason) or allowed
        start, end = reading[:2]
        if values:
            return Mention(start, end, tuple(values))
        said = self.say(meant[0]) if self.say and meant else as_written(words[start:end])
        return Mention(start, end, (), refusal=Refusal(said, allowed))

    def _without_shared_words(self, mention: Mention, words: Words) -> Iterator[Mention]:
        said = words[mention.start : mention.end]
        for text in self.shared:
            edge = tuple(text.split())
            if said[: len(edge)] == edge and len(said) > len(edge):
                yield mention._replace(start=mention.start + len(edge) + (said[len(edge)] == "at"))
            elif said[-len(edge) :] == edge and len(said) > len(edge):
                yield mention._replace(end=mention.end - len(edge))
