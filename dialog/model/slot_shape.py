"""The shape of a slot in a talk model."""

from collections.abc import Mapping
from typing import Literal

from pydantic import Field

from dialog.model.shape import Shape, Texts
from dialog.slots.types import TypedSlot, typed_slot

SlotType = Literal[
    "number", "ordinal", "digits", "yesNo", "date", "time", "duration", "spelling", "dictation"
]


class SlotShape(Shape):
    slot_list: str | None = None
    """The datapool list whose entries fill this slot."""
    where: dict[str, str] = {}
    """Narrows the list to entries whose keys equal these, such as state: "{region}"."""
    pick: int = Field(default=0, ge=0, le=8)
    """When unsure of the entry, offer up to this many candidates instead of asking yes or no."""
    type: SlotType | None = None
    """A built-in type, instead of a list."""
    min: float | None = None
    """The lowest number, or the fewest digits or letters."""
    max: float | None = None
    """The highest number, or the most digits or letters."""
    decimals: int = Field(default=0, ge=0, le=6)
    """How many digits a number may have after its point."""
    recognized_slot: str | None = None
    """The datapool item that receives the value."""
    ask: str | None = None
    """Makes the slot required: the question to ask while it is missing."""
    phrases: Texts = []
    """How the slot is given or corrected in an answer, such as "to {destination}"."""

    def built_in_type(self, phrases: list[str], rules: Mapping[str, str]) -> TypedSlot:
        """`phrases` are those of the slot's command, and `rules` those of its model."""
        return typed_slot(str(self.type), self.min, self.max, self.decimals)
