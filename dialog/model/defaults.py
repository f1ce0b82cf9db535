"""The values of slots that were not said."""

from collections import ChainMap
from collections.abc import Mapping
from datetime import datetime
from typing import Any

from dialog.files.yaml_files import typed
from dialog.model.datapool import Datapool, slot_list
from dialog.model.expressions import Scope, value_of
from dialog.model.functions import said
from dialog.model.secret import Secret
from dialog.model.slot_keys import nested, places_in, siblings_of
from dialog.model.slot_shape import SlotShape
from dialog.model.talk_model import Command, TalkModel
from dialog.model.value_limits import FormulaError
from dialog.slots.source import Entry, SlotSource, read_whole


def scope_of(command: Command, values: Mapping[str, Any], datapool: Datapool) -> Scope:
    """A slot hides the datapool item of the same name, even when it was not said."""
    return ChainMap(_with_unsaid(values, command.shape.named_slots), datapool)


def _with_unsaid(values: Mapping[str, Any], slots: Mapping[str, SlotShape]) -> dict[str, Any]:
    whole: dict[str, Any] = {}
    for name, slot in slots.items():
        for own in filter(None, (name, slot.exclusions)):
            whole[own] = values.get(own)
            if slot.group and whole[own]:
                whole[own] = [_with_unsaid(item, slot.group.slots) for item in whole[own]]
    return whole | {name: value for name, value in values.items() if name not in whole}


def read_as(source: SlotSource, value: Any, now: datetime) -> Any:
    """The value that a user would give by typing this, or None."""
    return read_whole(source, said(value), now)


def defaults_of(
    command: Command, given: Mapping[str, Any], model: TalkModel, datapool: Datapool, now: datetime
) -> dict[str, Any]:
    """By key, for what is not `given`. A phrase's fixed value goes before the slot's default.

    A default may name an item or another slot. While that is null, there is no default.
    """
    found = {k: v for k, v in command.fixed.items() if k not in command.slots and k not in given}
    for key, slot in places_in(given, command.shape.slots):
        written = command.fixed.get(key, typed(slot.default))
        if key in given or written is None:
            continue
        known = {**given, **found}
        scope = ChainMap(
            siblings_of(key, known, command.slots), nested(known, command.shape.slots), datapool,
            dict.fromkeys(command.shape.named_slots),
        )  # fmt: skip
        value = value_of(written, scope)
        if isinstance(value, str | int | float) and not isinstance(value, Secret):
            if kind := model.types.get(command.call(key).source):
                if (value := read_as(kind, value, now)) is None:
                    raise FormulaError(f"the default of {key!r} is not {kind.allowed}")
            elif slot.slot_list and not isinstance(value, Entry):
                value = read_as(slot_list(datapool, slot.slot_list), value, now) or value
        if value is not None:
            found[key] = Secret(value) if slot.secret else value
    return found
