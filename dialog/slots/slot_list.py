"""A datapool list, compiled for the recognizer and for the slot matcher. It never changes."""

import math
import re
from collections.abc import Iterator, Mapping, Sequence
from datetime import datetime
from functools import cached_property
from typing import Any

from rapidfuzz import fuzz, process

from dialog.loading.text_files import log
from dialog.slots.source import Entry, Mention
from recognizer.errors import ModelError
from recognizer.language.lexicon import key_of, word_with_phones
from recognizer.language.normalise import Words, letters_of, normalise, readings
from recognizer.language.phones import parse_phones
from recognizer.search.word_graph import WordGraph

MAX_ENTRY_LENGTH = 500
_MIN_SIMILARITY = 82
MIN_FUZZY_LETTERS = 5
"""In shorter text one letter makes another name: KNCT is not KNCX."""
_MAX_POPULARITY_COST = 4.0
_OWN_KEYS = ("value", "say", "phones")


class EntryError(ModelError):
    def __init__(self, name: str, index: int, cause: str) -> None:
        super().__init__(f"list {name!r}, entry {index + 1}: {cause}")
        self.index = index


def texts_of(value: Any) -> list[str]:
    items = value if isinstance(value, list | tuple) else [] if value is None else [value]
    if not all(isinstance(item, str | int | float) for item in items):
        raise ValueError(f"expected text, not {value!r}")
    if any(len(str(item)) > MAX_ENTRY_LENGTH for item in items):
        raise ValueError(f"longer than the limit of {MAX_ENTRY_LENGTH} characters")
    return [str(item) for item in items]


def entry_of(item: Any) -> Entry:
    value = item.get("value") if isinstance(item, Mapping) else item
    if not isinstance(value, str | int | float):
        raise ValueError(f"an entry is text, or a mapping with the key `value`, not {item!r:.80}")
    entry = Entry(texts_of(value)[0])
    if isinstance(item, Mapping):
        entry.details = {key: detail for key, detail in item.items() if key not in _OWN_KEYS}
    elif isinstance(item, Entry):
        entry.details = item.details
    return entry


def spoken_forms(item: Any, entry: Entry) -> dict[Words, str]:
    """Each way to say an entry, with how that way is written."""
    forms = dict.fromkeys(readings(entry), str(entry))
    if isinstance(item, Mapping):
        for alias in texts_of(item.get("say")):
            forms = dict.fromkeys(readings(alias), alias) | forms
        for phones in filter(None, map(parse_phones, texts_of(item.get("phones")))):
            forms[(word_with_phones(letters_of(entry) or "x", phones),)] = str(entry)
    return forms


def popularity_cost(entry: Entry) -> float:
    """In nats. An entry with no `popularity` counts as 1, and the effect levels off at 10,000."""
    written = entry.details.get("popularity")
    if written is None:
        return _MAX_POPULARITY_COST
    if not re.fullmatch(r"\d+(\.\d+)?(e[+-]?\d+)?", str(written)):
        raise ValueError(f"popularity must be a number of 0 or more, not {written!r}")
    return _MAX_POPULARITY_COST * (1 - math.log10(min(max(float(written), 1), 10_000)) / 4)


class SlotList:
    def __init__(self, name: str, items: Sequence[Any], warn: bool = True) -> None:
        self.name, self.items = name, items
        self._costs: dict[Words, float] = {}
        self.entries: list[Entry] = []
        self.forms: dict[Words, list[Entry]] = {}
        self._written: dict[Words, str] = {}
        seen: set[tuple[str, str]] = set()
        unspeakable, repeated = [], []
        for index, item in enumerate(items):
            try:
                entry = entry_of(item)
                forms, cost = spoken_forms(item, entry), popularity_cost(entry)
            except ValueError as error:
                raise EntryError(name, index, str(error)) from None
            identity = entry.strip(), repr(dict(entry.details))
            if not forms:
                unspeakable.append(entry)
            elif identity in seen:
                repeated.append(entry)
            else:
                self.entries.append(entry)
            seen.add(identity)
            for words, written in forms.items():
                if cost < self._costs.get(words, math.inf):
                    self._written[words], self._costs[words] = written, cost
                same = self.forms.setdefault(words, [])
                if not (repeated and repeated[-1] is entry and entry in same):
                    same.append(entry)
        if min(self._costs.values(), default=math.inf) < _MAX_POPULARITY_COST:
            for same in self.forms.values():
                same.sort(key=popularity_cost)
        if warn:
            warn_of_dropped(name, unspeakable, repeated)

    @cached_property
    def graph(self) -> WordGraph:
        least = min(self._costs.values(), default=0.0)
        costs = {words: cost - least for words, cost in self._costs.items() if cost > least}
        return WordGraph.of_names(self._written, costs)

    @cached_property
    def _by_key(self) -> dict[str, list[Entry]]:
        found: dict[str, dict[int, Entry]] = {}
        for words, entries in self.forms.items():
            found.setdefault(key_of(words), {}).update((id(entry), entry) for entry in entries)
        for entry in self.entries:
            found.setdefault(key_of(normalise(entry)), {})[id(entry)] = entry
        return {key: list(entries.values()) for key, entries in found.items()}

    @cached_property
    def _keys(self) -> list[str]:
        return list(self._by_key)

    @cached_property
    def _longest_key(self) -> int:
        return max(map(len, self._by_key), default=0)

    def mentions(self, words: Words, now: datetime, fuzzy: bool) -> Iterator[Mention]:
        for start in range(len(words)):
            for end in range(start + 1, len(words) + 1):
                key = key_of(words[start:end])
                if len(key) > self._longest_key + 2:
                    break
                if entries := self.forms.get(words[start:end]) or self._by_key.get(key):
                    yield Mention(start, end, tuple(entries))
                elif fuzzy and len(key) >= MIN_FUZZY_LETTERS:
                    near = process.extract(
                        key, self._keys, scorer=fuzz.ratio, score_cutoff=_MIN_SIMILARITY
                    )
                    tied = {
                        id(entry): entry
                        for other, similarity, _ in near
                        if similarity == near[0][1] and len(other) >= MIN_FUZZY_LETTERS - 1
                        for entry in self._by_key[other]
                    }
                    if tied:
                        yield Mention(start, end, tuple(tied.values()), near[0][1] / 100)


def warn_of_dropped(name: str, unspeakable: Sequence[str], repeated: Sequence[str]) -> None:
    notes = [
        f"{what} {', '.join(map(repr, entries[:10]))}"
        + (f" and {len(entries) - 10} more" if len(entries) > 10 else "")
        for what, entries in (
            ("skipped as unspeakable", unspeakable),
            ("merged the duplicates", repeated),
        )
        if entries
    ]
    if notes:
        log.warning("list %r: %s", name, "; ".join(notes))
