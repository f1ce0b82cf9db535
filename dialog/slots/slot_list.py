"""A datapool list, compiled for the recognizer and for the slot matcher. It never changes."""

import math
import re
from bisect import bisect_right
from collections.abc import Iterator, Mapping, Sequence
from datetime import datetime
from functools import cached_property, lru_cache
from itertools import accumulate
from typing import Any

import numpy as np
from rapidfuzz import fuzz, process

from dialog import tuning
from dialog.files.text_files import log
from dialog.languages.language import Language
from dialog.values.entries import Entry
from dialog.values.mentions import Mention
from recognizer.errors import ModelError
from recognizer.languages.phones import parse_phones
from recognizer.languages.words import Words, key_of, letters_of, word_with_phones
from recognizer.search.word_graph import WordGraph

MAX_ENTRY_LENGTH = 500
_MAX_APPENDED = 200
_STRETCHES_AT_ONCE, _MOST_TIED = 64, 5
_OWN_KEYS = ("value", "say", "phones")


class EntryError(ModelError):
    """An entry that cannot be used, and its index in the list."""

    def __init__(self, name: str, index: int, cause: str) -> None:
        super().__init__(f"list {name!r}, entry {index + 1}: {cause}")
        self.index = index


def texts_of(value: Any) -> list[str]:
    """Return one text or a list of them as a list. Raises ValueError for anything else."""
    items = value if isinstance(value, list | tuple) else [] if value is None else [value]
    if not all(isinstance(item, str | int | float) for item in items):
        raise ValueError(f"expected text, not {value!r}")
    if any(len(str(item)) > MAX_ENTRY_LENGTH for item in items):
        raise ValueError(f"longer than the limit of {MAX_ENTRY_LENGTH} characters")
    return [str(item) for item in items]


def entry_of(item: Any) -> Entry:
    """Return the entry for an item of a datapool list. Raises ValueError."""
    value = item.get("value") if isinstance(item, Mapping) else item
    if not isinstance(value, str | int | float):
        raise ValueError(f"an entry is text, or a mapping with the key `value`, not {item!r:.80}")
    entry = Entry(texts_of(value)[0])
    if isinstance(item, Mapping):
        entry.details = {key: detail for key, detail in item.items() if key not in _OWN_KEYS}
    elif isinstance(item, Entry):
        entry.details = item.details
    return entry


def spoken_forms(item: Any, entry: Entry, language: Language) -> dict[Words, str]:
    """Return each way to say an entry, with how that way is written."""
    forms = dict.fromkeys(language.readings(entry), str(entry))
    if isinstance(item, Mapping):
        for alias in texts_of(item.get("say")):
            forms = dict.fromkeys(language.readings(alias), alias) | forms
        for phones in filter(None, map(parse_phones, texts_of(item.get("phones")))):
            forms[(word_with_phones(letters_of(entry) or "x", phones),)] = str(entry)
    return forms


def popularity_cost(entry: Entry) -> float:
    """In nats. An entry with no `popularity` counts as 1, and the effect levels off at 10,000."""
    written = entry.details.get("popularity")
    if written is None:
        return tuning.MAX_POPULARITY_COST
    if not re.fullmatch(r"\d+(\.\d+)?(e[+-]?\d+)?", str(written)):
        raise ValueError(f"popularity must be a number of 0 or more, not {written!r}")
    return tuning.MAX_POPULARITY_COST * (1 - math.log10(min(max(float(written), 1), 10_000)) / 4)


@lru_cache(maxsize=16)
def _letters_by_word(words: Words) -> list[str]:
    return [key_of([word]) for word in words]


def _has_popularity(item: Any) -> bool:
    return "popularity" in (item if isinstance(item, Mapping) else getattr(item, "details", ()))


def appended(old: Sequence[Any], new: list[Any]) -> list[Any] | None:
    """What `new` has after all of `old`. None if it does not begin with that."""
    tail = new[len(old) :]
    del new[len(old) :]  # For a moment only: a slice would touch each of a million entries.
    begins_alike = new == old
    new += tail
    return tail if begins_alike else None


class SlotList:
    """A short list as a slot's source."""

    def __init__(
        self,
        name: str,
        items: Sequence[Any],
        language: Language,
        warn: bool = True,
        base: "SlotList | None" = None,
    ) -> None:
        """`base` is a list of the first items, whose work is not done again."""
        self.name, self.items, self.language, self._base = name, items, language, base
        self._costs: dict[Words, float] = dict(base._costs) if base else {}
        self.entries: list[Entry] = list(base.entries) if base else []
        self.forms: dict[Words, list[Entry]] = dict(base.forms) if base else {}
        self._written: dict[Words, str] = {}
        self._seen: set[tuple[str, str]] = set(base._seen) if base else set()
        unspeakable, repeated = [], []
        for index in range(len(base.items) if base else 0, len(items)):
            try:
                entry = entry_of(items[index])
                forms, cost = spoken_forms(items[index], entry, language), popularity_cost(entry)
            except ValueError as error:
                raise EntryError(name, index, str(error)) from None
            identity = entry.strip(), repr(dict(entry.details))
            if not forms:
                unspeakable.append(entry)
            elif identity in self._seen:
                repeated.append(entry)
            else:
                self.entries.append(entry)
            self._seen.add(identity)
            for words, written in forms.items():
                if cost < self._costs.get(words, math.inf):
                    self._written[words], self._costs[words] = written, cost
                same = self.forms.get(words, [])
                if not (repeated and repeated[-1] is entry and entry in same):
                    at = bisect_right(same, cost, key=popularity_cost)
                    self.forms[words] = [*same[:at], entry, *same[at:]]
        if warn:
            warn_of_dropped(name, unspeakable, repeated)

    def changed_to(self, items: list[Any]) -> "SlotList":
        """A few entries added at the end cost little, unless they shift the others' costs."""
        base = self._base or self
        added = appended(base.items, items)
        few = added and len(added) <= min(_MAX_APPENDED, len(base.items) // 4)
        if few and not any(map(_has_popularity, added or ())):
            return SlotList(self.name, items, self.language, base=base)
        return SlotList(self.name, items, self.language)

    @cached_property
    def graph(self) -> WordGraph:
        """What the recognizer listens for. Less popular entries cost more."""
        least = min(self._costs.values(), default=0.0)
        costs = {w: self._costs[w] - least for w in self._written if self._costs[w] > least}
        own = WordGraph.of_names(self._written, costs)
        return self._base.graph.union(own) if self._base else own

    @cached_property
    def _by_key(self) -> dict[str, list[Entry]]:
        found: dict[str, dict[int, Entry]] = {}
        for words, entries in self.forms.items():
            found.setdefault(key_of(words), {}).update((id(entry), entry) for entry in entries)
        for entry in self.entries:
            found.setdefault(key_of(self.language.normalise(entry)), {})[id(entry)] = entry
        return {key: list(entries.values()) for key, entries in found.items()}

    @cached_property
    def _keys(self) -> list[str]:
        return list(self._by_key)

    @cached_property
    def _longest_key(self) -> int:
        return max(map(len, self._by_key), default=0)

    def mentions(self, words: Words, now: datetime, fuzzy: bool) -> Iterator[Mention]:
        """Yield each stretch that names an entry. With `fuzzy`, it may be misspelt."""
        letters, unmatched = _letters_by_word(words), dict[tuple[int, int], str]()
        for start in range(len(words)):
            for end, key in enumerate(accumulate(letters[start:]), start + 1):
                if len(key) > self._longest_key + 2:
                    break
                if entries := self.forms.get(words[start:end]) or self._by_key.get(key):
                    yield Mention(start, end, tuple(entries))
                elif fuzzy and len(key) >= tuning.MIN_FUZZY_LETTERS:
                    unmatched[start, end] = key
        stretches = list(unmatched.items())
        for first in range(0, len(stretches) if self._keys else 0, _STRETCHES_AT_ONCE):
            yield from self._misspelt(dict(stretches[first : first + _STRETCHES_AT_ONCE]))

    def _misspelt(self, stretches: Mapping[tuple[int, int], str]) -> Iterator[Mention]:
        """Compared all in one call, which is several times quicker than one by one."""
        table = process.cdist(
            [*stretches.values()], self._keys, scorer=fuzz.ratio,
            score_cutoff=tuning.MIN_SIMILARITY, dtype=np.float64,
        )  # fmt: skip
        for stretch, row, best in zip(stretches, table, table.max(axis=1).tolist(), strict=True):
            nearest = np.flatnonzero(row == best)[:_MOST_TIED].tolist() if best else ()
            keys = (k for n in nearest if len(k := self._keys[n]) >= tuning.MIN_FUZZY_LETTERS - 1)
            if tied := {id(entry): entry for key in keys for entry in self._by_key[key]}:
                yield Mention(*stretch, tuple(tied.values()), best / 100)


def warn_of_dropped(name: str, unspeakable: Sequence[str], repeated: Sequence[str]) -> None:
    """Log the entries of a list that were skipped or merged."""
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
