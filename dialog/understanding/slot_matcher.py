"""Spots the stretches of an utterance that could fill each slot."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from datetime import datetime

from dialog.languages.language import Language
from dialog.slots.source import SlotSource
from dialog.slots.typed_slot import TypedSlot
from dialog.understanding.words.written_values import is_variant
from dialog.values.mentions import Mention
from recognizer.languages.words import Words
from recognizer.search.word_graph import DICTATION

_LONGEST_UNLISTED = 4
_LONGEST_EMPTY = 2
"""At the end, more small words than this make a message: "it is for you"."""

MentionCache = dict[tuple[str, Words, bool], list[Mention]]
"""Look-ups that the slot matchers of one turn share."""


def dictations_in(words: Words, language: Language) -> list[Mention]:
    """Return the stretches that could be dictated. Within a sentence, "to the" says nothing."""
    count, classes = len(words), language.words
    empty = classes.glue | classes.role_prepositions | classes.determiners | classes.joiners
    says_something = [word not in empty for word in words]
    return [
        Mention(start, end, ("",))
        for start in range(count)
        for end in range(start + 1, count + 1)
        if any(says_something[start:end])
        or (end == count and (not start or end - start > _LONGEST_EMPTY))
    ]


class SlotMatcher:
    """The mentions in one utterance, looked up once for each source."""

    def __init__(
        self,
        words: Words,
        language: Language,
        sources: Mapping[str, SlotSource],
        now: datetime,
        *,
        fuzzy: bool = False,
        unlisted: bool = False,
        suspects: Sequence[tuple[int, int]] = (),
        memory: MentionCache | None = None,
        not_dictated: tuple[int, int] | None = None,
    ) -> None:
        """With `unlisted`, any few words may stand in a slot, as a mention without values.

        So may the `suspects`, whatever their words. Any stretch but one may be dictation.
        """
        self.words, self.language, self._suspects = words, language, suspects
        self._sources, self._now, self._fuzzy, self._unlisted = sources, now, fuzzy, unlisted
        self._memory: MentionCache = {} if memory is None else memory
        self._not_dictated = not_dictated
        self._found: dict[str, dict[int, list[Mention]]] = {}

    def for_words(self, words: Words) -> "SlotMatcher":
        """Return a matcher with the same sources for other words."""
        return SlotMatcher(
            words, self.language, self._sources, self._now, fuzzy=self._fuzzy, memory=self._memory
        )

    def starting_at(self, source: str, start: int) -> list[Mention]:
        """Return the source's mentions that begin at one word."""
        if source not in self._found:
            self._found[source] = defaultdict(list)
            for mention in self.mentions(source):
                self._found[source][mention.start].append(mention)
        return self._found[source][start]

    def mentions(self, source: str) -> list[Mention]:
        """Return all of the source's mentions."""
        count = len(self.words)
        if source == DICTATION:
            found = dictations_in(self.words, self.language)
            return [one for one in found if one[:2] != self._not_dictated]
        found = self._look_up(source)
        valid = [one for one in found if one.similarity == 1 or self._is_misspelt(one, found)]
        if self._unlisted and not isinstance(self._sources[source], TypedSlot):
            valid += [Mention(start, end, ()) for start, end in self._suspects]
            valid += [
                Mention(start, end, ())
                for start in range(count)
                for end in range(start + 1, min(start + _LONGEST_UNLISTED, count) + 1)
                if self._could_be_unlisted(self.words[start:end])
            ]
        return valid

    def _could_be_unlisted(self, said: Words) -> bool:
        """Whether these words could be a name. Single letters may be its initials."""
        could_be_name = self.language.words.could_be_name
        is_name = all(could_be_name(word) or len(word) == 1 for word in said)
        return is_name and said[0] not in self.language.one_letter_words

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
        language = self.language
        real = all(map(language.is_word, said))
        # A name with the next word added is near that name too, but only by swallowing the word.
        if any(
            mention.start <= other.start
            and other.end <= mention.end
            and other.similarity > mention.similarity
            and (real or other.values == mention.values)
            for other in found
        ):
            return False
        own = [*filter(language.words.could_be_name, said)]
        name = language.normalise(mention.values[0])
        swallows = not set(said) <= {*own, *name}  # "Front or" is no typo for "front door".
        if (swallows and real) or (len(said) > len(name) and (swallows or set(name) <= set(said))):
            return False
        if len(own) > 1 or not real:
            return True
        # A single word of the dictionary means itself. A long list has a name near any word.
        return is_variant(said, mention.values[0], language)
