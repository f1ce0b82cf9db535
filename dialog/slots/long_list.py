"""A list too long for a prefix tree in memory. It offers what a SlotList does, from an index."""

from bisect import bisect_right
from collections.abc import Iterator, Mapping, Sequence
from datetime import datetime
from functools import cached_property
from typing import Any

from rich.console import Console
from rich.progress import track

from dialog import tuning
from dialog.languages.language import Language
from dialog.slots.slot_list import (
    EntryError,
    SlotList,
    appended,
    entry_of,
    popularity_cost,
    texts_of,
    warn_of_dropped,
)
from dialog.values.mentions import Mention
from recognizer.index.cache import cached_index
from recognizer.index.name_index import Name, build_index
from recognizer.index.shortlist import LongList, Part, names_sounding_like
from recognizer.languages.phones import parse_phones
from recognizer.languages.words import Words, key_of, letters_of
from recognizer.search.word_graph import WordGraph

_MAX_CHANGES = 2000
"""Past this many entries added or removed, the index is built anew."""
_CHUNK, _LOOK_AHEAD = 4096, 64
_LONGEST_EXACT, _LONGEST_FUZZY = 24, 5


def _names(name: str, items: Sequence[Any]) -> Iterator[Name]:
    unspeakable = []
    for index, item in enumerate(items):
        try:
            entry = entry_of(item)
            keys = item if isinstance(item, Mapping) else {}
            texts, phones = [entry, *texts_of(keys.get("say"))], texts_of(keys.get("phones"))
            yield Name(texts, [*map(parse_phones, phones)], popularity_cost(entry))
        except ValueError as error:
            raise EntryError(name, index, str(error)) from None
        if not (letters_of(entry[:8]) or phones or letters_of("".join(texts))):
            unspeakable.append(str(entry))
    warn_of_dropped(name, unspeakable, [])


def _content(items: Sequence[Any]) -> bytes:
    """All that an index depends on."""
    try:
        text = "\0".join(items)
    except TypeError:
        text = "\1".join([
            f"{item.get('value')}\2{item.get('say')}\2{item.get('phones')}\2{item.get('popularity')}"
            if isinstance(item, dict) else repr(item)
            for item in items
        ])  # fmt: skip
    return f"{tuning.MAX_POPULARITY_COST}\0{text}".encode(errors="surrogatepass")


def differences(old: list[Any], new: list[Any]) -> tuple[list[int], list[Any]] | None:
    """Which of `old` to remove and what to add, to get the entries of `new`. None if many."""
    if (tail := appended(old, new)) is not None:
        return ([], tail) if len(tail) <= _MAX_CHANGES else None
    removed: list[int] = []
    added: list[Any] = []
    left = right = 0
    while left < len(old) and right < len(new) and len(removed) + len(added) <= _MAX_CHANGES:
        size = min(_CHUNK, len(old) - left, len(new) - right)
        while size and old[left : left + size] != new[right : right + size]:
            size //= 4
        if size:
            left, right = left + size, right + size
        elif old[left] == new[right]:
            left, right = left + 1, right + 1
        elif old[left] in new[right : right + _LOOK_AHEAD]:
            added.append(new[right])
            right += 1
        elif new[right] in old[left : left + _MAX_CHANGES]:
            removed.append(left)
            left += 1
        else:
            added.append(new[right])
            right += 1
    if len(removed) + len(added) + len(old) - left + len(new) - right > _MAX_CHANGES:
        return None
    return [*removed, *range(left, len(old))], added + new[right:]


class IndexedList:
    """A long list as a slot's source."""

    def __init__(
        self, name: str, items: list[Any], language: Language, earlier: "IndexedList | None" = None
    ) -> None:
        """After a few changes the earlier index is kept, and a small one is put beside it."""
        self.name, self.items, self.language = name, items, language
        changes = earlier and differences(earlier._bases[0], items)
        if earlier and changes:
            removed, added = changes
            self._bases: list[list[Any]] = [earlier._bases[0], added]
            parts = [
                earlier.graph.parts[0],
                Part(build_index(_names(name, added), language), len(self._bases[0])),
            ]
        else:
            removed, self._bases = [], [items]
            index = cached_index(
                _content(items), language, lambda: build_index(self._progress(), language)
            )
            parts = [Part(index, 0)]
        self.graph: LongList = LongList(parts, frozenset(removed), self._graph_of)

    def _progress(self) -> Iterator[Name]:
        console = Console(stderr=True)
        label = f"Indexing {len(self.items):,} entries, once"
        if not console.is_terminal:
            console.print(f"{label}...")
        names = _names(self.name, self.items)
        yield from track(
            names, label, len(self.items), console=console, disable=not console.is_terminal
        )

    @cached_property
    def _starts(self) -> list[int]:
        return [part.first_name for part in self.graph.parts]

    def _short_list(self, numbers: Sequence[int]) -> SlotList:
        items = []
        for number in sorted(set(numbers) - self.graph.removed):
            part = bisect_right(self._starts, number) - 1
            items.append(self._bases[part][number - self._starts[part]])
        return SlotList(self.name, items, self.language, warn=False)

    def _graph_of(self, numbers: Sequence[int]) -> WordGraph:
        graph = self._short_list(numbers).graph
        graph.drawn_from = len(self.items)
        return graph

    def mentions(self, words: Words, now: datetime, fuzzy: bool) -> Iterator[Mention]:
        """Yield the mentions of those few entries that the index finds for the words."""
        could_be_name = self.language.words.could_be_name
        numbers: list[int] = []
        for start in range(len(words)):
            for end in range(start + 1, min(start + _LONGEST_EXACT, len(words)) + 1):
                span, key = words[start:end], key_of(words[start:end])
                numbers += [
                    first + n for index, first in self.graph.parts for n in index.spelt(key)
                ]
                named = (
                    len(span) <= _LONGEST_FUZZY
                    and could_be_name(span[0])
                    and could_be_name(span[-1])
                )
                # Only the end of a long text is searched by sound, which bounds the time.
                if (
                    fuzzy
                    and named
                    and len(key) >= tuning.MIN_FUZZY_LETTERS
                    and len(words) - start <= 12
                ):
                    phones = b"".join(self.language.pronounce(word)[0][0] for word in span)
                    numbers += names_sounding_like(self.graph, phones)[:12]
        return self._short_list(numbers).mentions(words, now, fuzzy)
