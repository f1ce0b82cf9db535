"""Carries over a block's required and excluded context.

A key that a list's entries have narrows that list. The area is where the user speaks.
"""

from collections.abc import Mapping
from typing import Any, NamedTuple

from dialog.authoring.home_assistant.lists import Filling
from dialog.authoring.home_assistant.names import SATELLITE
from dialog.authoring.home_assistant.sources import Block, Notes
from dialog.files.yaml_files import typed

_AREA_OF_SATELLITE = {
    "slotList": "area",
    "default": f"{{{SATELLITE}.area}}",
    "requiredWhen": SATELLITE,
    "ask": "In which area?",
}


class InContext(NamedTuple):
    slots: dict[str, dict[str, Any]]
    when: list[str]


def in_context(fillings: Mapping[str, Filling], block: Block, notes: Notes) -> InContext:
    slots, when = {name: dict(filling.slot) for name, filling in fillings.items()}, []
    for kind in ("requires_context", "excludes_context"):
        is_required = kind == "requires_context"
        for key, written in typed(getattr(block.shape, kind)).items():
            values, copy = _values_in(written), isinstance(written, dict) and written.get("slot")
            owners = [name for name, filling in fillings.items() if key in filling.context]
            for name in owners if values else ():
                where = slots[name].setdefault("where", {})
                where[key] = _narrowing(where.get(key), values, is_required)
            spot = block.spot.at(kind, key)
            if key == "area" and not owners:
                if values:
                    test = f"{SATELLITE}.area {'in' if is_required else 'not in'} {values!r}"
                    when.append(f"not {SATELLITE} or {test}")
                if copy and is_required:
                    name = "area" if copy is True else str(copy)
                    answer = {"phrases": f"[in] [the|my] {{{name}}}"}
                    slots[name] = _AREA_OF_SATELLITE | answer | slots.get(name, {})
            elif copy:
                notes.add(spot, f"`{kind}` cannot make a slot of {key!r}")
            elif is_required and not owners:
                notes.add(spot, f"`{kind}` is not carried over where no list gives {key!r}")
    return InContext(slots, when)


def _values_in(written: Any) -> list[str]:
    """None at all, where any value will do."""
    value = written.get("value") if isinstance(written, dict) else written
    values = value if isinstance(value, list) else [] if value is None else [value]
    return [str(one) for one in values]


def _narrowing(required: list[str] | None, values: list[str], is_required: bool) -> Any:
    if is_required:
        return sorted(values)
    return {"not": values} if required is None else [x for x in required if x not in values]
