"""Finds texts that are valid, but do something else than their author will have meant."""

from collections.abc import Iterator, Mapping
from typing import Any

from dialog.files.text_files import did_you_mean
from dialog.files.yaml_files import typed
from dialog.model.formulas.arithmetic import amount_of
from dialog.model.loading.formula_warnings import formula_warnings
from dialog.model.shapes.model import CommandShape
from dialog.model.shapes.outline import Written, parts_of, written_in
from dialog.model.talk_model import TalkModel
from dialog.slots.details import detail_of


def mistakes(model: TalkModel) -> Iterator[str]:
    """Yield a warning for each doubtful formula, unknown key or secret in a prompt."""
    keys = _Keys(model)
    yield from formula_warnings(model)
    for written in written_in(model.shape):
        faults = [*keys.unknown_in(written), *_spoken_secrets(written, model)]
        yield from (f"{model.locate(written.place)}: {fault}" for fault in dict.fromkeys(faults))
    yield from keys.unknown_in_searches()


def _spoken_secrets(written: Written, model: TalkModel) -> Iterator[str]:
    names = (name for tree in written.formulas(model.items) for name in tree.names)
    for name in names if written.kind == "prompt" else ():
        if name in written.slots and written.slots[name].secret:
            yield f"the slot {name!r} is secret, so the prompt will not say it. Take it out"


class _Keys:
    """Knows which lists an item's entry comes from, and so which keys it can have."""

    def __init__(self, model: TalkModel) -> None:
        self._model = model
        self._sources: dict[str, list[Any]] = {}
        """What may land in an item. None stands for something unknown."""
        for _, part in parts_of(model.shape):
            slots = part.slots if isinstance(part, CommandShape) else {}
            if part.find:
                self._note(part.find.into, part.find.list)
            for slot in slots.values():
                if slot.recognized_slot:
                    self._note(slot.recognized_slot, slot.slot_list)
            for item, value in typed(part.set).items():
                copied = slots.get(value[1:-1]) if isinstance(value, str) else None
                if value is not None:
                    self._note(item, copied.slot_list if copied else None)

    def _note(self, item: str, source: str | None) -> None:
        self._sources.setdefault(item, []).append(source)

    def unknown_in(self, written: Written) -> Iterator[str]:
        for tree in written.formulas(self._model.items):
            for item, _, key in (name.partition(".") for name in tree.names if "." in name):
                own = self._model.items.get(item)
                if (slot := written.slots.get(item)) and slot.type:
                    yield f"{item}.{key} is always empty, since a {slot.type} has no keys"
                elif slot:
                    yield from self._lacking(key, [slot.slot_list])
                elif item in self._sources:
                    yield from self._lacking(key, self._sources[item])
                elif own and isinstance(own, Mapping) and key not in own:
                    yield f"{item!r} has no key {key!r}.{did_you_mean(key, own)}"
                elif isinstance(own, list) or amount_of(own):
                    yield f"{item}.{key} is always empty, since only an entry or mapping has keys"

    def unknown_in_searches(self) -> Iterator[str]:
        for place, part in parts_of(self._model.shape):
            searches = []
            if find := part.find:
                searches.append((("find", "where"), find.list, find.where.keys() - {"value"}))
                searches.append((("find", "atLeast"), find.list, find.at_least.keys() - {"value"}))
            for name, slot in part.slots.items() if isinstance(part, CommandShape) else ():
                searches.append((("slots", name, "where"), slot.slot_list, {*slot.where}))  # type: ignore[arg-type]
            for within, source, keys in searches:
                for key in sorted(keys):
                    where = self._model.locate((*place, *within, key))
                    yield from (f"{where}: {fault}" for fault in self._lacking(key, [source]))

    def _lacking(self, key: str, sources: list[Any]) -> Iterator[str]:
        """Nothing is known of a list that is empty, since the host will fill it."""
        lists = [self._model.items.get(source) for source in sources]
        if not all(items and isinstance(items, list) for items in lists):
            return
        entries = [entry for items in lists for entry in items or () if isinstance(entry, Mapping)]
        if key == "value":
            yield "an entry has no key 'value'. Its name alone gives its value"
        elif not any(key in entry or detail_of(entry, key) is not None for entry in entries):
            keys = dict.fromkeys(name for entry in entries for name in entry if name != "value")
            hint = did_you_mean(key, keys) or " Give the entries that key."
            yield f"no entry of {sources[0]!r} has the key {key!r}.{hint}"
