"""Holds a spelling against a list."""

from collections.abc import Mapping, Sequence
from itertools import islice
from typing import Any

from rapidfuzz import fuzz, process, utils

from dialog.languages.language import Language
from dialog.slots.lists import LONG_LIST
from dialog.slots.slot_list import entry_of
from dialog.values.entries import Entry
from recognizer.languages.words import letters_of, to_ascii

_ALIKE_COST = 0.5
_ERRORS_PER_LETTER = 0.34
"""An entry further from the spelling is not meant."""
_PART_COST = 0.25
"""For spelling only one word of an entry, such as the surname."""
_CANDIDATES = 100
_SAMPLED = 20


def holds_names(items: Sequence[Any]) -> bool:
    """Whether most entries have a capital letter. Nobody wants to spell "medium"."""
    entries = [entry_of(item) for item in islice(items, _SAMPLED)]
    return 2 * sum(entry != entry.lower() for entry in entries) > len(entries)


def _distance(heard: str, listed: str, heard_alike: Sequence[str]) -> float:
    row = [float(count) for count in range(len(listed) + 1)]
    for count, letter in enumerate(heard, 1):
        above, row = row, [float(count)]
        for at, other in enumerate(listed):
            alike = any(letter in group and other in group for group in heard_alike)
            change = 0 if letter == other else _ALIKE_COST if alike else 1
            row.append(min(above[at] + change, above[at + 1] + 1, row[at] + 1))
    return row[-1]


def spelt_entries(
    spelling: str, items: Sequence[Any], language: Language
) -> list[tuple[float, Entry]]:
    """Return the entries that may be meant, nearest first, with their counts of wrong letters."""
    letters, heard_alike = letters_of(spelling), language.letters_heard_alike
    texts = [to_ascii(str(item["value"] if isinstance(item, Mapping) else item)) for item in items]
    scorers = [fuzz.ratio, fuzz.partial_ratio][: 1 if len(texts) > LONG_LIST else 2]
    near = {
        index
        for scorer in scorers
        for _, _, index in process.extract(
            letters, texts, scorer=scorer, processor=utils.default_process, limit=_CANDIDATES
        )
    }
    found = []
    for index in sorted(near):
        ways = {letters_of(word): _PART_COST for word in texts[index].split()}
        ways[letters_of(texts[index])] = 0.0
        costs = [
            errors + cost
            for listed, cost in ways.items()
            if (errors := _distance(letters, listed, heard_alike))
            <= _ERRORS_PER_LETTER * len(listed)
        ]
        if costs:
            found.append((min(costs), entry_of(items[index])))
    return sorted(found, key=lambda pair: pair[0])
