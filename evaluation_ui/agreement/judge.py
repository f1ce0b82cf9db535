"""Sets texts and slots against each other, with what a talk model knows of them."""

import json
from collections.abc import Iterator, Mapping
from contextlib import suppress
from dataclasses import replace
from datetime import datetime
from typing import Any

from dialog.files.tables import header_key
from dialog.languages import language_for
from dialog.languages.language import Language
from dialog.model.datapool import Datapool, slot_list
from dialog.model.defaults import defaults_of
from dialog.model.formulas.limits import FormulaError
from dialog.model.secret import MASK
from dialog.model.shapes.slot import SlotShape
from dialog.model.shapes.slot_keys import path_of
from dialog.model.talk_model import Command, TalkModel
from dialog.slots.source import same_value
from dialog.values.entries import Entry
from dialog.values.plain import plain
from evaluation_ui.agreement.slot_values import meanings_of, typed_value
from evaluation_ui.agreement.wording import word_errors

Slots = Mapping[str, str]
"""As files hold them: each value as text, and lists and mappings as JSON."""
Difference = tuple[str, str | None, str | None]
"""A slot's key, what was expected, and what was found."""


def as_cell(value: Any) -> str:
    value = plain(value)
    return json.dumps(value, ensure_ascii=False) if isinstance(value, list | dict) else str(value)


def _flattened(key: str, value: Any) -> Iterator[tuple[str, str]]:
    if isinstance(value, list | dict):
        for inner, item in enumerate(value) if isinstance(value, list) else value.items():
            yield from _flattened(f"{key}.{inner}", item)
    elif value is not None:
        yield key, str(value)


def cells_by_key(slots: Slots, command: Command | None) -> dict[str, str]:
    """Each value inside a list or mapping has a key of its own, such as "pizzas.0.size"."""
    found: dict[str, str] = {}
    for name, cell in slots.items():
        value: Any = cell
        slot = command.slots.get(name) if command else None
        if slot and slot.repeat and not cell.startswith(MASK):
            value = _items_in(cell, name, slot)
        elif not slot and cell.startswith(("[", "{")):
            with suppress(ValueError, RecursionError):
                value = json.loads(cell)
        found.update(_flattened(name, value))
    return found


def _items_in(cell: str, name: str, slot: SlotShape) -> list[Any]:
    if not slot.group and not cell.startswith("["):
        return [item.strip() for item in cell.split("|")]
    try:
        # Numbers stay as they are written, for an entry may be "1.10".
        items = json.loads(cell, parse_float=str, parse_int=str)
    except (ValueError, RecursionError) as error:
        raise ValueError(f"{name} repeats, so it must be a list in JSON ({error})") from None
    return items if isinstance(items, list) else [items]


class Judge:
    """Without a model it knows no lists, types or defaults, and goes by the text alone."""

    def __init__(self, model: TalkModel | None = None, datapool: Datapool | None = None) -> None:
        self._model = model
        self.language = model.language if model else language_for()
        self._datapool = model.new_datapool() if model and datapool is None else datapool
        first = model.commands_in(model.first_listening_talk()) if model else []
        self._commands = [*dict.fromkeys([*first, *model.all_commands()])] if model else []

    @property
    def model(self) -> TalkModel:
        assert self._model
        return self._model

    @property
    def datapool(self) -> Datapool:
        assert self._datapool is not None
        return self._datapool

    def commands_for(self, intent: str | None, slots: Slots) -> list[Command]:
        """Those that these slots may belong to, the likeliest first."""
        named = [c for c in self._commands if c.shape.intent == intent]
        others = [c for c in self._commands if slots.keys() & c.slots.keys()]
        return sorted(
            named or others, key=lambda c: len(slots.keys() - c.slots.keys() - {*c.fixed})
        )

    def word_errors(self, reference: str, hypothesis: str, intent: str | None = None) -> int:
        commands = [c for c in self._commands if c.shape.intent == intent] or self._commands
        slots = [slot for command in commands for slot in command.slots.values()]
        names = dict.fromkeys(slot.slot_list for slot in slots if slot.slot_list)
        lists = [slot_list(self._datapool, name) for name in names] if self._datapool else []
        return word_errors(
            reference, hypothesis, self.language, lists, any(slot.day_first for slot in slots)
        )

    def value_of(self, command: Command, key: str, cell: str, now: datetime) -> Any:
        """A value of the slot's type, an entry, or else the text. Raises ValueError."""
        slot = command.slots.get(key) or command.slots.get(path_of(key))
        if not slot or cell.startswith(MASK) or not self._model or self._datapool is None:
            return cell
        if slot.group or (slot.repeat and not key.rpartition(".")[2].isdigit()):
            raise ValueError(f"it must be a list{' of mappings' * bool(slot.group)}")
        if slot.slot_list:
            entries = meanings_of(cell, slot_list(self._datapool, slot.slot_list), now)
            exact = [e for e in entries if header_key(e) == header_key(cell)]
            if len(names := dict.fromkeys(map(str, exact or entries))) > 1 and cell not in names:
                raise ValueError(f"it may mean {' or '.join(names)}")
            return next((e for e in entries if e == cell), (*exact, *entries, cell)[0])
        if own_type := self._model.types.get(command.call(key).source):
            return typed_value(cell, slot, own_type, now)
        return cell

    def values_of(self, command: Command, slots: Slots, now: datetime) -> dict[str, Any]:
        """By key. What cannot be read stays text, as the model may have changed since."""
        try:
            values: dict[str, Any] = cells_by_key(slots, command)
        except ValueError:
            return dict(slots)
        for key, cell in values.items():
            with suppress(ValueError):
                values[key] = self.value_of(command, key, cell, now)
        return values

    def with_defaults(
        self, command: Command, values: Mapping[str, Any], now: datetime
    ) -> dict[str, Any]:
        # A phrase's fixed value is no default: it tells "on" from "off".
        unfixed = replace(command, fixed={})
        try:
            return {**values, **defaults_of(unfixed, values, self.model, self.datapool, now)}
        except (FormulaError, ValueError, KeyError):  # The slots do not fit this command.
            return dict(values)

    def differences(
        self, intent: str | None, expected: Slots, found: Slots, now: datetime
    ) -> list[Difference]:
        """A slot that one side leaves out is taken to have its default."""
        if expected == found:
            return []
        if not (commands := self.commands_for(intent, {**expected, **found})):
            return _compared(
                cells_by_key(expected, None), cells_by_key(found, None), None, self.language
            )
        # Of several commands with this intent, the one that the reference fits best is meant.
        return min((self._differences(one, expected, found, now) for one in commands), key=len)

    def _differences(
        self, command: Command, expected: Slots, found: Slots, now: datetime
    ) -> list[Difference]:
        wanted, given = (
            self.with_defaults(command, self.values_of(command, slots, now), now)
            for slots in (expected, found)
        )
        return _compared(wanted, given, command, self.language)


def _compared(
    expected: Mapping[str, Any],
    found: Mapping[str, Any],
    command: Command | None,
    language: Language,
) -> list[Difference]:
    differences: list[Difference] = []
    for key in {**expected, **found}:
        wanted, given = expected.get(key), found.get(key)
        slot = command.slots.get(key) if command else None
        if wanted is None or given is None:
            agree = False
        elif slot and slot.type == "dictation" and MASK not in (wanted, given):
            agree = not word_errors(wanted, given, language)
        elif isinstance(wanted, Entry) and isinstance(given, Entry):
            agree = wanted == given
        else:
            agree = wanted == given or (
                str in map(type, (wanted, given)) and same_value(wanted, given, language)
            )
        if not agree:
            cells = [None if value is None else as_cell(value) for value in (wanted, given)]
            differences.append((key, cells[0], cells[1]))
    return differences
