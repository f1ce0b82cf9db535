"""A datapool list, compiled for the recognizer and for the slot matcher. It never changes."""

from collections.abc import Iterator, Mapping, Sequence
from datetime import datetime
from functools import cached_property
from typing import Any

from rapidfuzz import fuzz, process

from dialog.loading.text_files import log
from dialog.slots.source import Entry, Mention
from recognizer.errors import ModelError
from recognizer.language.lexicon import spelling_of, word_with_phones
from recognizer.language.normalise import Words, letters_of, normalise, readings
from recognizer.language.phones import parse_phones
from recognizer.search.word_graph import WordGraph

MAX_ENTRIES = 2_000_000
MAX_ENTRY_LENGTH = 500
_MIN_SIMILARITY = 82
_MIN_FUZZY_LETTERS = 5
"""In shorter text one letter makes another name: KNCT is not KNCX."""
_OWN_KEYS = ("value", "say", "phones")


class EntryError(ModelError):
    def __init__(self, name: str, index: int, cause: str) -> None:
        super().__init__(f"list {name!r}, entry {index + 1}: {cause}")
        self.index = index


def _texts(value: Any) -> list[str]:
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
    entry = Entry(_texts(value)[0])
    if isinstance(item, Mapping):
        entry.details = {key: detail for key, detail in item.items() if key not in _OWN_KEYS}
    elif isinstance(item, Entry):
        entry.details = item.details
    return entry


def spoken_forms(item: Any, entry: Entry) -> dict[Words, str]:
    """Each way to say an entry, with how that way is written."""
    forms = dict.fromkeys(readings(entry), str(entry))
    if isinstance(item, Mapping):
        for alias in _texts(item.get("say")):
            forms = dict.fromkeys(readings(alias), alias) | forms
        for phones in filter(None, map(parse_phones, _texts(item.get("phones")))):
            forms[(word_with_phones(letters_of(entry) or "x", phones),)] = str(entry)
    return forms


def _key(words: Words) -> str:
    return "".join(map(spelling_of, words)).replace("'", "")


class SlotList:
    def __init__(self, name: str, items: Sequence[Any]) -> None:
        if len(items) > MAX_ENTRIES:
            raise ModelError(f"list {name!r}: more than the limit of {MAX_ENTRIES:,} entries")
        self.entries: list[Entry] = []
        self.forms: dict[Words, list[Entry]] = {}
        self._written: dict[Words, str] = {}
        seen: set[tuple[str, str]] = set()
        unspeakable, repeated = [], []
        for index, item in enumerate(items):
            try:
                entry = entry_of(item)
                forms = spoken_forms(item, entry)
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
                self._written.setdefault(words, written)
                same = self.forms.setdefault(words, [])
                if not (repeated and repeated[-1] is entry and entry in same):
                    same.append(entry)
        warn_of_dropped(name, unspeakable, repeated)

    @cached_property
    def graph(self) -> WordGraph:
        return WordGraph.of_names(self._written)

    @cached_property
    def _by_key(self) -> dict[str, list[Entry]]:
        """Keyed by letters alone, since typed text may split or join a name differently."""
        found: dict[str, dict[int, Entry]] = {}
        for words, entries in self.forms.items():
            found.setdefault(_key(words), {}).update((id(entry), entry) for entry in entries)
        for entry in self.entries:
            found.setdefault(_key(normalise(entry)), {})[id(entry)] = entry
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
                key = _key(words[start:end])
                if len(key) > self._longest_key + 2:
                    break
                if entries := self.forms.get(words[start:end]) or self._by_key.get(key):
                    yield Mention(start, end, tuple(entries))
                elif fuzzy and len(key) >= _MIN_FUZZY_LETTERS:
                    near = process.extract(
                        key, self._keys, scorer=fuzz.ratio, score_cutoff=_MIN_SIMILARITY
                    )
                    tied = {
                        id(entry): entry
                        for other, similarity, _ in near
                        if similarity == near[0][1] and len(other) >= _MIN_FUZZY_LETTERS - 1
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
