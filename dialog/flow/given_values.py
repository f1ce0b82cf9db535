"""What a program gets for a slot, where that is not the value that the user said."""

from collections.abc import Mapping
from decimal import Decimal
from typing import Any

from dialog.model.shapes.slot import SlotShape
from dialog.model.shapes.slot_keys import nested, path_of
from dialog.model.talk_model import Command
from dialog.slots.details import detail_of
from dialog.understanding.result import FilledSlot


def given_values(command: Command, slots: Mapping[str, FilledSlot]) -> dict[str, Any]:
    """Questions and checks go by what was said. Turns and effects go by this."""
    flat = {key: _given(command.slots.get(path_of(key)), one.value) for key, one in slots.items()}
    return nested(flat, command.shape.slots)


def _given(slot: SlotShape | None, value: Any) -> Any:
    if slot and slot.gives:
        return value if (detail := detail_of(value, slot.gives)) is None else detail
    if slot and slot.multiplier != 1 and isinstance(value, int | float):
        product = Decimal(repr(value)) * Decimal(repr(slot.multiplier))
        return int(product) if product == int(product) else float(product)
    return value
