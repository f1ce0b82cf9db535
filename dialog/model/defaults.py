"""The values of slots that were not said."""

from collections.abc import Mapping
from datetime import datetime
from typing import Any

from dialog.files.yaml_files import typed
from dialog.model.datapool import Datapool, slot_list
from dialog.model.formulas.expressions import value_of
from dialog.model.formulas.functions import said
from dialog.model.formulas.limits import FormulaError
from dialog.model.formulas.scope import LayeredScope, Scope
from dialog.model.secret import Secret
from dialog.model.shapes.slot import SlotShape
from dialog.model.shapes.slot_keys import nested, places_in, siblings_of
from dialog.model.talk_model import Command, TalkModel
from dialog.slots.source import SlotSource, read_whole
from dialog.values.entries import Entry


def scope_of(command: Command, values: Mapping[str, Any], datapool: Datapool) -> Scope:
    """Return what a command's formulas can name. Even an unsaid slot hides an item of its name."""
    return LayeredScope(command.language, _with_unsaid(values, command.shape.named_slots), datapool)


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
    return read_whole(source, said(source.language, value), now)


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
        scope = LayeredScope(
            model.language,
            siblings_of(key, known, command.slots, model.language),
            nested(known, command.shape.slots),
            datapool,
            dict.fromkeys(command.shape.named_slots),
        )
        value = value_of(written, scope)
        if isinstance(value, str | int | float) and not isinstance(value, Secret):
            if kind := model.types.get(command.call(key).source):
                if (value := read_as(kind, value, now)) is None:
                    raise FormulaError(f"the default of {key!r} is not {kind.grammar.allowed}")
            elif slot.slot_list and not isinstance(value, Entry):
                value = read_as(slot_list(datapool, slot.slot_list), value, now) or value
        if value is not None:
            found[key] = Secret(value) if slot.secret else value
    return found
