"""Spots the stretches of an utterance that could fill each slot."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from datetime import datetime

from dialog.slots.common_words import could_be_name
from dialog.slots.source import Mention, SlotSource
from dialog.slots.types import TypedSlot
from recognizer.language.dictionary import look_up
from recognizer.language.lexicon import key_of, sound_alike
from recognizer.language.normalise import Words, normalise
from recognizer.search.word_graph import DICTATION

_LONGEST_UNLISTED = 4

Memory = dict[tuple[str, Words, bool], list[Mention]]
"""Look-ups that the slot matchers of one turn share."""


class SlotMatcher:
    """The mentions in one utterance, looked up once for each source."""

    def __init__(
        self,
        words: Words,
        sources: Mapping[str, SlotSource],
        now: datetime,
        *,
        fuzzy: bool = False,
        unlisted: bool = False,
        suspects: Sequence[tuple[int, int]] = (),
        memory: Memory | None = None,
    ) -> None:
        """With `unlisted`, any few words may stand in a slot, as a mention without values.

        So may the `suspects`, whatever their words.
        """
        self.words, self._suspects = words, suspects
        self._sources, self._now, self._fuzzy, self._unlisted = sources, now, fuzzy, unlisted
        self._memory: Memory = {} if memory is None else memory
        self._found: dict[str, dict[int, list[Mention]]] = {}

    def starting_at(self, source: str, start: int) -> list[Mention]:
        if source not in self._found:
            self._found[source] = defaultdict(list)
            for mention in self.mentions(source):
                self._found[source][mention.start].append(mention)
        return self._found[source][start]

    def mentions(self, source: str) -> list[Mention]:
        count = len(self.words)
        if source == DICTATION:
            return [Mention(a, b, ("",)) for a in range(count) for b in range(a + 1, count + 1)]
        found = self._look_up(source)
        valid = [one for one in found if one.similarity == 1 or self._is_misspelt(one, found)]
        if self._unlisted and not isinstance(self._sources[source], TypedSlot):
            valid += [Mention(start, end, ()) for start, end in self._suspects]
            valid += [
                Mention(start, end, ())
                for start in range(count)
                for end in range(start + 1, min(start + _LONGEST_UNLISTED, count) + 1)
                if all(could_be_name(word) or len(word) == 1 for word in self.words[start:end])
                and self.words[start] not in ("a", "i")
            ]
        return valid

    def _look_up(self, source: str) -> list[Mention]:
        key = source, self.words, self._fuzzy
        if key not in self._memory:
            self._memory[key] = [
                *self._sources[source].mentions(self.words, self._now, self._fuzzy)
            ]
        return self._memory[key]

    def _is_misspelt(self, mention: Mention, found: Sequence[Mention]) -> bool:
        """Whether words that are spelt much like an entry may be meant as it."""
        said = self.words[mention.start : mention.end]
        real = all(map(look_up, said))
        # "Alisa McGee if" is near the name too, but only by swallowing a word.
        if any(
            mention.start <= other.start
            and other.end <= mention.end
            and other.similarity > mention.similarity
            and (real or other.values == mention.values)
            for other in found
        ):
            return False
        own, name = [word for word in said if could_be_name(word)], normalise(mention.values[0])
        swallows = not set(said) <= {*own, *name}  # "Front or" is no typo for "front door".
        if (swallows and real) or (len(said) > len(name) and (swallows or set(name) <= set(said))):
            return False
        if len(own) > 1 or not real:
            return True
        # One real word is itself, and no typo: "morning" is not Corning.
        return is_variant(said, mention.values[0])


def is_variant(said: Words, entry: str) -> bool:
    """Whether the words are the entry's in the plural or singular, or sound like them."""
    name = normalise(entry)
    first, second = sorted((key_of(said), key_of(name)), key=len)
    return second in (first + "s", first + "es") or sound_alike(said, name)
