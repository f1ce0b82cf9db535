"""Chooses how a list is searched, and narrows a list by its entries' keys."""

from collections.abc import Mapping
from typing import TYPE_CHECKING, Any, TypeAlias
from weakref import WeakKeyDictionary

from dialog.languages.language import Language
from dialog.slots.details import compare, detail_of
from dialog.slots.key_values import moments_in
from dialog.slots.slot_list import SlotList
from dialog.values.clock import time_of_turn
from dialog.values.periods import Period
from recognizer.errors import ModelError

if TYPE_CHECKING:
    from dialog.slots.long_list import IndexedList

MAX_ENTRIES = 2_000_000
LONG_LIST = 20_000
"""Longer lists are searched through an index."""
_NARROWINGS_KEPT = 4
_SHORT_NARROWINGS_KEPT = 256
"""A model may use this many parts of one short list in each turn."""

CompiledList: TypeAlias = "SlotList | IndexedList"
_narrowings: WeakKeyDictionary[Any, dict[str, CompiledList]] = WeakKeyDictionary()


def compile_list(
    name: str, items: list[Any], language: Language, earlier: "CompiledList | None" = None
) -> CompiledList:
    """Return the list as a slot's source. The work done for an `earlier` state of it is kept."""
    if len(items) > MAX_ENTRIES:
        raise ModelError(f"list {name!r}: more than the limit of {MAX_ENTRIES:,} entries")
    if len(items) <= LONG_LIST:
        return (
            earlier.changed_to(items)
            if isinstance(earlier, SlotList)
            else SlotList(name, items, language)
        )
    from dialog.slots.long_list import IndexedList  # Late, because it brings in the searches.

    return IndexedList(name, items, language, earlier if isinstance(earlier, IndexedList) else None)


def is_long(source: object) -> bool:
    """Whether a source is a list that is searched through an index."""
    return len(getattr(source, "items", ())) > LONG_LIST


def fits(item: Any, wanted: Mapping[str, Any], language: Language) -> bool:
    """Whether an entry has the wanted keys. One that lacks a key is not ruled out by it."""
    for key, value in wanted.items():
        own = detail_of(item, key)
        if isinstance(value, Period):
            if not all(moment in value for moment in moments_in(own, language)):
                return False
        elif own is not None and not _is_wanted(own, value):
            return False
    return True


def _is_wanted(own: Any, value: Any) -> bool:
    if own == value:
        return True
    if isinstance(value, dict) and list(value) == ["not"]:
        return not _is_wanted(own, value["not"])
    return any(compare(own, "==", one) for one in (value if isinstance(value, list) else [value]))


def narrowed(whole: CompiledList, wanted: Mapping[str, Any]) -> CompiledList:
    """Return the part of a list whose entries have the wanted keys."""
    if not wanted:
        return whole
    # Which entries lie in a period changes with the day, if their keys have words such as "Friday".
    has_period = any(isinstance(value, Period) for value in wanted.values())
    known, label = _narrowings.get(whole, {}), f"{wanted!r} {has_period and time_of_turn().date()}"
    if label not in known:
        items = [item for item in whole.items if fits(item, wanted, whole.language)]
        part: CompiledList
        if len(items) <= LONG_LIST:
            part = SlotList(whole.name, items, whole.language, warn=False)
        else:
            part = compile_list(whole.name, items, whole.language)
        kept = _SHORT_NARROWINGS_KEPT if len(whole.items) <= LONG_LIST else _NARROWINGS_KEPT
        known = _narrowings[whole] = dict([*known.items(), (label, part)][-kept:])
    return known[label]
