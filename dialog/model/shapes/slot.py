"""The shape of a slot in a talk model."""

import math
from contextlib import suppress
from typing import Annotated, Any, Literal

from pydantic import BeforeValidator, Field, ValidationInfo, field_validator, model_validator

from dialog.model.shapes.base import Phrases, Shape, Texts, Timeout, Wordings, listed
from dialog.values.codes import CODE_PATTERN

SlotType = Literal[
    "number", "ordinal", "digits", "yesNo", "date", "time", "duration", "spelling", "dictation",
    "money", "dateTime", "period", "code",
]  # fmt: skip

STRING_TYPES = ("digits", "spelling")
"""Their values are said sign by sign, and their `min` and `max` count signs."""
CALENDAR_TYPES = ("date", "time", "dateTime")
"""Their `min` and `max` are words or formulas, and are worked out at each turn."""
MAX_REPEAT = 50
_MAX_GROUP_DEPTH = 2


class CheckShape(Shape):
    """A test that a slot's value must pass."""

    that: Texts = []
    """Conditions that the value must meet, such as "amount <= {balance}"."""
    action: str | None = None
    """A function of the host. It refuses the value by returning false or a message."""
    timeout: Timeout | None = None
    """The seconds that the action may take."""
    message: Wordings = []
    """Said of a refused value, before the slot is asked for again."""

    @model_validator(mode="after")
    def _checks_something(self) -> "CheckShape":
        if not self.that and not self.action:
            raise ValueError("give `that` or `action`")
        return self


class GroupShape(Shape):
    """The slots of each item of a slot that repeats."""

    phrases: Phrases = Field(min_length=1)
    """How one item is said, such as "{count} {size} pizza[s]"."""
    slots: dict[str, "SlotShape"] = {}
    """The slots of each item."""

    @model_validator(mode="after")
    def _members_are_plain(self) -> "GroupShape":
        for name, slot in self.slots.items():
            if slot.offer:
                raise ValueError(f"{name!r} is in a group, so it cannot have `offer`")
            if slot.recognized_slot or slot.checks or slot.secret or slot.type == "dictation":
                raise ValueError(
                    f"{name!r} is in a group, so it cannot be secret or dictation, or have "
                    "`recognizedSlot` or `validate`. Give those two to the slot around it"
                )
        if self.depth > _MAX_GROUP_DEPTH:
            raise ValueError(f"groups are nested at most {_MAX_GROUP_DEPTH} deep")
        return self

    @property
    def depth(self) -> int:
        """How many groups lie within each other, counting this one."""
        return 1 + max((slot.group.depth for slot in self.slots.values() if slot.group), default=0)


def _most_items(written: Any) -> Any:
    return {"true": MAX_REPEAT, "false": 0}.get(str(written).lower(), written)


class SlotShape(Shape):
    """A value that a command takes."""

    label: str | None = None
    """What prompts call this slot, such as "date of birth"."""
    slot_list: str | None = None
    """The datapool list whose entries fill this slot."""
    where: dict[str, str | list[str] | dict[Literal["not"], Texts]] = {}
    """Narrows the list by its entries' keys: state: "{region}", kind: [a, b] or kind: {not: c}."""
    gives: str | None = None
    """The key of the entry whose value the program gets, in place of the entry."""
    multiplier: float = 1
    """The program gets the number that was said times this."""
    pick: int = Field(default=0, ge=0, le=8)
    """When unsure of the entry, offer up to this many candidates instead of asking yes or no."""
    offer: int = Field(default=0, ge=0, le=10)
    """When the slot is asked for, its entries are read out, so many at a time."""
    fetch: str | None = None
    """A function of the host that returns the entries to offer, for the slots so far."""
    type: SlotType | None = None
    """A built-in type, instead of a list."""
    lowest: float | str | None = Field(default=None, alias="min")
    """The lowest number, amount, date or time, or the fewest digits or letters."""
    highest: float | str | None = Field(default=None, alias="max")
    """The highest number, amount, date or time, or the most digits or letters."""
    pattern: Annotated[
        list[Annotated[str, Field(pattern=CODE_PATTERN, max_length=40)]],
        BeforeValidator(listed, json_schema_input_type=str | list[str]),
    ] = Field(default=[], max_length=8)
    """The shapes of a code, with A for a letter, 9 for a digit and X for either: AA-9999."""
    decimals: int = Field(default=0, ge=0, le=6)
    """How many digits a number may have after its point."""
    currency: str | None = None
    """The only currency that an amount of money may be in, such as EUR."""
    day_first: bool = False
    """Whether 3/4/2031 is the third of April."""
    looks: Literal["forward", "back"] | None = None
    """Whether a bare "Friday" or "six o'clock" is the coming one or the last one."""
    recognized_slot: str | None = None
    """The datapool item that receives the value."""
    ask: Wordings = []
    """Makes the slot required: the question to ask while it is missing."""
    phrases: Texts = []
    """How the slot is given or corrected in an answer, such as "to {destination}"."""
    required_when: Texts = []
    """Conditions under which the slot is required. Otherwise it is optional."""
    default: Any = None
    """The value when it is not said: words such as "today", or a "{formula}"."""
    checks: Annotated[
        list[CheckShape],
        BeforeValidator(listed, json_schema_input_type=CheckShape | list[CheckShape]),
    ] = Field(default=[], alias="validate")
    """What the value must pass, in order."""
    secret: bool = False
    """Keeps the value out of prompts, logs and all that is stored."""
    repeat: Annotated[int, BeforeValidator(_most_items, json_schema_input_type=bool | int)] = Field(
        default=0, ge=0, le=MAX_REPEAT
    )
    """Makes the value a list: true, or the most items that it may have."""
    exclusions: str | None = Field(default=None, pattern=r"^[^\W\d]\w*$")
    """The name of a second list, for the items said after "no" or "without"."""
    group: GroupShape | None = None
    """Makes each item a mapping of slots, instead of an entry of a list or a type."""

    @field_validator("lowest", "highest")
    @classmethod
    def _is_a_limit(cls, limit: float | str, info: ValidationInfo) -> float | str:
        if info.data.get("type") in CALENDAR_TYPES:
            return str(limit)
        with suppress(ValueError):
            if math.isfinite(number := float(limit)):
                return number
        raise ValueError("it must be a number")

    @model_validator(mode="after")
    def _can_repeat(self) -> "SlotShape":
        if not self.repeat and (self.group or self.exclusions):
            raise ValueError("`group` and `exclusions` need `repeat`")
        if self.group and (self.slot_list or self.type):
            raise ValueError("a group has no `slotList` or `type`. Give those to its slots")
        if self.repeat and (self.secret or self.type == "dictation" or self.default is not None):
            raise ValueError("a slot that repeats cannot be secret or dictation, or have a default")
        return self

    @model_validator(mode="after")
    def _can_be_offered(self) -> "SlotShape":
        if self.offer and (not self.slot_list or self.repeat):
            raise ValueError("`offer` needs a `slotList`, and a slot that does not repeat")
        if self.fetch and not self.offer:
            raise ValueError("`fetch` needs `offer`")
        return self

    @model_validator(mode="after")
    def _secret_is_text(self) -> "SlotShape":
        if self.secret and self.type not in ("digits", "spelling", "dictation"):
            raise ValueError("a secret slot needs the type digits, spelling or dictation")
        return self

    @model_validator(mode="after")
    def _gives_what_it_can(self) -> "SlotShape":
        if (self.gives and not self.slot_list) or (self.multiplier != 1 and self.type != "number"):
            raise ValueError("`gives` needs a `slotList`, and `multiplier` the type number")
        return self

    @property
    def min(self) -> float | None:
        """Its lower limit, if that is a number."""
        return self.lowest if isinstance(self.lowest, float) else None

    @property
    def max(self) -> float | None:
        """Its upper limit, if that is a number."""
        return self.highest if isinstance(self.highest, float) else None

    @property
    def may_be_required(self) -> bool:
        """Whether the dialog may have to ask for it."""
        return bool(self.ask or self.required_when)
