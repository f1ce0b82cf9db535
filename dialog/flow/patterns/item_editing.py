"""The arithmetic behind the items pattern: applies one edit to the items of repeated slots."""

from collections.abc import Mapping
from typing import Any, NamedTuple

from dialog.flow.state.form import Form
from dialog.model.shapes.slot import SlotShape
from dialog.model.shapes.slot_keys import nested
from dialog.understanding.acts import Edit, EditItems, FilledSlot

Item = Any
"""A FilledSlot, or a mapping of a group's slots. A slot that repeats holds a list of items."""

_OPEN = FilledSlot(None, 0.0)
"""Holds the place of a value that is still to be asked for, while items move."""


class NoSuchItemError(Exception):
    """The edit names something that is not there, or would pass the limit of a repeat."""


class Edited(NamedTuple):
    """A form's slots after an edit."""

    slots: dict[str, FilledSlot]
    reopened: tuple[str, ...]
    is_guess: bool
    """Whether another item may as well have been meant."""


def edited(form: Form, said: EditItems, asked: str | None) -> Edited:
    """Apply an edit. `asked` is the slot that was asked for. Raises NoSuchItemError."""
    shapes, slots, reopened, edit = (
        said.command.shape.slots,
        form.said_slots,
        form.reopened,
        said.edit,
    )
    places = {key: _OPEN for key in reopened if not key.isidentifier()}
    state, new = nested({**slots, **places}, shapes), nested(said.slots, shapes)
    editor = _Editor(said.position, asked)
    if edit is Edit.RESTATE:
        state |= new
    elif edit in (Edit.GIVE, Edit.ADD):
        _merge(state, new, shapes, whole_items=True)
    else:
        name, slot = next((name, slot) for name, slot in shapes.items() if name in new)
        editor.apply(edit, name, slot, state, new[name])
    flat = _flat(state, shapes)
    unanswered = (key for key in reopened if key not in places and key not in new)
    still_open = (*(key for key, slot in flat.items() if slot is _OPEN), *unanswered)
    return Edited({k: s for k, s in flat.items() if s is not _OPEN}, still_open, editor.is_guess)


class _Editor:
    def __init__(self, position: str | None, asked: str | None) -> None:
        self._position, self._asked = position, asked or ""
        self.is_guess = False

    def apply(self, edit: Edit, name: str, slot: SlotShape, state: dict, said: list[Item]) -> None:
        items = state.get(name, [])
        if edit in (Edit.SWAP_BACK, Edit.EXCHANGE_BACK):
            said = [said[1], said[0], *said[2:]]
        if not slot.group:
            both = [items, state.get(slot.exclusions or "", [])]
            if edit is Edit.REMOVE:
                _take_out(both, said)
            else:
                old, new = said
                row = next((row for row in both if any(_has(item, old) for item in row)), None)
                if row is None:
                    raise NoSuchItemError
                row[:] = [new if _has(item, old) else item for item in row]
            return
        members = slot.group.slots
        if edit in (Edit.REMOVE, Edit.SWAP):
            chosen = self._chosen(name, items, said[0])
            items[chosen[0] : chosen[0]] = said[1:]
            for index in reversed(chosen):
                del items[index + len(said) - 1]
            return
        count = 2 if edit in (Edit.EXCHANGE, Edit.EXCHANGE_BACK) else 1
        if edit is Edit.CHANGE:
            said = said[::-1]
        details, choice = said[:count], said[count] if said[count:] else {}
        old = None if edit in (Edit.CHANGE, Edit.CHANGE_BACK, Edit.DETAIL) else details[0]
        for index in self._chosen(name, items, choice, old):
            if old:
                is_replaced = edit is not Edit.STRIP and old.keys() <= details[-1].keys()
                _strip(items[index], old, members, is_replaced)
            if edit is not Edit.STRIP:
                _merge(items[index], details[-1], members, whole_items=False)

    def _chosen(self, row: str, items: list[Item], choice: Item, having: Item = None) -> list[int]:
        fitting = [n for n, item in enumerate(items) if _has(item, choice)]
        if self._position not in (None, "all"):
            index = int(self._position or 0)
            fitting = fitting[index:] if index < 0 else fitting[index : index + 1]
        fitting = [n for n in fitting if not having or _has(items[n], having)]
        if not fitting:
            raise NoSuchItemError
        if self._position or len(fitting) == 1:
            return fitting
        if asked := [n for n in fitting if self._asked.startswith(f"{row}.{n}.")]:
            return asked
        self.is_guess = True
        return fitting[-1:]


def _has(item: Item, part: Item) -> bool:
    """Whether all that `part` says is true of the item."""
    if isinstance(part, list):
        return all(any(_has(one, wanted) for one in item) for wanted in part)
    if isinstance(part, Mapping):
        return all(key in item and _has(item[key], value) for key, value in part.items())
    return bool(item.value == part.value)


def _take_out(rows: list[list[Item]], unwanted: list[Item]) -> None:
    for one in unwanted:
        if not any(_has(item, one) for row in rows for item in row):
            raise NoSuchItemError
        for row in rows:
            row[:] = [item for item in row if not _has(item, one)]


def _strip(
    item: dict, details: Mapping[str, Item], shapes: Mapping[str, SlotShape], is_replaced: bool
) -> None:
    for name, value in details.items():
        if isinstance(value, list):
            _take_out([item[name]], value)
        elif is_replaced or shapes[name].phrases:
            del item[name]
        else:  # It is no detail but the item itself, which would be left with no name.
            raise NoSuchItemError


def _merge(
    into: dict, new: Mapping[str, Item], shapes: Mapping[str, SlotShape], whole_items: bool
) -> None:
    """A value replaces, and items are added. "Extra cheese" and "no cheese" both end "cheese"."""
    into |= {name: value for name, value in new.items() if not isinstance(value, list)}
    for name, slot in shapes.items():
        rows = [own for own in (name, slot.exclusions) if own and slot.repeat]
        for row in rows:
            for item in new.get(row, ()):
                for other in rows:
                    # A second pizza is one more, though it be like the first.
                    if not (slot.group and whole_items and other == row):
                        kept = into.get(other, ())
                        into[other] = [k for k in kept if not _has(k, item) and not _has(item, k)]
                into[row] = [*into.get(row, ()), item]


def _flat(state: Mapping[str, Item], shapes: Mapping[str, SlotShape], prefix: str = "") -> dict:
    flat = {prefix + name: value for name, value in state.items() if not isinstance(value, list)}
    for name, slot in shapes.items():
        for row in (own for own in (name, slot.exclusions) if own and slot.repeat):
            if len(items := state.get(row, ())) > slot.repeat:
                raise NoSuchItemError
            for index, item in enumerate(items):
                key = f"{prefix}{row}.{index}"
                flat[key] = FilledSlot(None, 1.0) if slot.group else item
                flat |= _flat(item, slot.group.slots, f"{key}.") if slot.group else {}
    return flat
