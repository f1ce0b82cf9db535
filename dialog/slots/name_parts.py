"""Finds the entries of a list that some words are a part of, such as a first name."""

import re
from collections.abc import Iterable, Mapping
from functools import cached_property
from weakref import WeakKeyDictionary

from rapidfuzz import fuzz, process

from dialog.slots.lists import CompiledList
from dialog.slots.slot_list import SlotList, entry_of, popularity_cost
from dialog.values.entries import Entry
from recognizer.languages.words import Words, to_ascii

MOST_FOUND = 200
"""The search stops here, since nobody could pick from more."""
_MOST_HEARD_WHOLE = 4000
_LIKE_EACH_GUESS = 40


class NameParts:
    """The words of one list's entries. Get it from `parts_of_list`."""

    def __init__(self, source: CompiledList) -> None:
        self._items, self._language = source.items, source.language
        names = (item["value"] if isinstance(item, Mapping) else item for item in source.items)
        # One text is searched in milliseconds. A table of a million names takes seconds to make.
        lines = "\n".join(str(name).replace("\n", " ") for name in names)
        self._text = f"\n{re.sub(r'[-.,]', ' ', to_ascii(lines).lower())}\n"

    def entries_with(self, words: Words) -> list[Entry]:
        """Return the entries that have these words in a row."""
        said, lines = " ".join(words), dict[int, None]()
        line, counted_to, at = -1, 0, self._text.find(said)
        while at >= 0 and len(lines) < MOST_FOUND:
            if self._text[at - 1].isspace() and self._text[at + len(said)].isspace():
                line, counted_to = line + self._text.count("\n", counted_to, at), at
                lines[line] = None
            at = self._text.find(said, at + 1)
        return sorted((entry_of(self._items[line]) for line in lines), key=popularity_cost)

    def words_to_hear(self, guesses: Iterable[str]) -> SlotList:
        """Return the entries' single words as a list. Of very many, those like the guesses."""
        if len(self._words) <= _MOST_HEARD_WHOLE:
            return self._all_words
        found = (
            process.extract(guess, self._words, scorer=fuzz.ratio, limit=_LIKE_EACH_GUESS)
            for guess in guesses
        )
        words = dict.fromkeys(word for similar in found for word, *_ in similar)
        return SlotList("parts", list(words), self._language, warn=False)

    @cached_property
    def has_parts(self) -> bool:
        """Whether any entry has several words."""
        return " " in self._text

    @cached_property
    def _all_words(self) -> SlotList:
        return SlotList("parts", self._words, self._language, warn=False)

    @cached_property
    def _words(self) -> list[str]:
        words = (word for word in dict.fromkeys(self._text.split()) if word.isalpha() and word[2:])
        return list(filter(self._language.words.could_be_name, words))


_known: WeakKeyDictionary[CompiledList, NameParts] = WeakKeyDictionary()


def parts_of_list(source: CompiledList) -> NameParts:
    """Return a list's parts, which are worked out at the first need."""
    if source not in _known:
        _known[source] = NameParts(source)
    return _known[source]
