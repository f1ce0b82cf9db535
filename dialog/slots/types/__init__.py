"""The built-in slot types, which give typed values."""

from dialog.slots.types.counting import MAX_NUMBER
from dialog.slots.types.kinds import CLAIMABLE, NO, YES, typed_slot
from dialog.slots.types.slot import TypedSlot

__all__ = ["CLAIMABLE", "MAX_NUMBER", "NO", "YES", "TypedSlot", "typed_slot"]
