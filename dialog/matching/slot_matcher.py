"""Spots the stretches of an utterance that could fill each slot."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from datetime import datetime

from dialog.slots.common_words import could_be_name
from dialog.slots.source import Mention, SlotSource
from dialog.slots.types import TypedSlot
from recognizer.language.normalise import Words
from recognizer.search.word_graph import DICTATION

_LONGEST_UNLISTED = 4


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
    ) -> None:
        """With `unlisted`, any few words may stand in a slot, as a mention without values.

        So may the `suspects`, whatever their words.
        """
        self.words, self._suspects = words, suspects
        self._sources, self._now, self._fuzzy, self._unlisted = sources, now, fuzzy, unlisted
        self._found: dict[str, dict[int, list[Mention]]] = {}

    def starting_at(self, source: str, start: int) -> list[Mention]:
        if source not in self._found:
            self._found[source] = defaultdict(list)
            for mention in self._mentions(source):
                self._found[source][mention.start].append(mention)
        return self._found[source][start]

    def _mentions(self, source: str) -> list[Mention]:
        count = len(self.words)
        if source == DICTATION:
            return [Mention(a, b, ("",)) for a in range(count) for b in range(a + 1, count + 1)]
        found = list(self._sources[source].mentions(self.words, self._now, self._fuzzy))
        # Part of a longer mention is no mention: "twenty" of an out-of-range "twenty five".
        invalid = [mention for mention in found if not mention.values]
        valid = [
            mention
            for mention in found
            if mention.values
            and not any(a <= mention.start and mention.end <= b for a, b, *_ in invalid)
        ]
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
