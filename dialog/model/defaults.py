"""The values of slots that were not said."""

from collections import ChainMap
from collections.abc import Mapping
from datetime import datetime
from typing import Any

from dialog.files.yaml_files import typed
from dialog.model.arithmetic import FormulaError
from dialog.model.datapool import Datapool, slot_list
from dialog.model.expressions import Scope, value_of
from dialog.model.functions import said
from dialog.model.secret import Secret
from dialog.model.talk_model import Command, TalkModel
from dialog.slots.source import Entry, SlotSource
from recognizer.language.normalise import normalise


def scope_of(command: Command, values: Mapping[str, Any], datapool: Datapool) -> Scope:
    """A slot hides the datapool item of the same name, even when it was not said."""
    return ChainMap({name: values.get(name) for name in command.shape.slots}, datapool)


def read_as(source: SlotSource, value: Any, now: datetime) -> Any:
    """The value that a user would give by typing this, or None."""
    words = normalise(said(value))
    whole = (m for m in source.mentions(words, now, False) if (m.start, m.end) == (0, len(words)))
    return next((mention.values[0] for mention in whole if mention.values), None)


def defaults_of(
    command: Command, given: Mapping[str, Any], model: TalkModel, datapool: Datapool, now: datetime
) -> dict[str, Any]:
    """A default may name an item or another slot. While that is null, there is no default."""
    found: dict[str, Any] = {}
    for name, slot in command.shape.slots.items():
        if name in given or slot.default is None:
            continue
        scope = ChainMap({**given, **found}, datapool, dict.fromkeys(command.shape.slots))
        value = value_of(typed(slot.default), scope)
        if isinstance(value, str | int | float) and not isinstance(value, Secret):
            if kind := model.types.get(command.calls[name].source):
                if (value := read_as(kind, value, now)) is None:
                    raise FormulaError(f"the default of {name!r} is not {kind.allowed}")
            elif slot.slot_list and not isinstance(value, Entry):
                value = read_as(slot_list(datapool, slot.slot_list), value, now) or value
        if value is not None:
            found[name] = Secret(value) if slot.secret else value
    return found
