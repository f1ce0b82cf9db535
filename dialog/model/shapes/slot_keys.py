"""Names the values inside repeated slots and groups, and nests them again.

A path such as "pizzas.toppings" names a slot of the model. A key such as "pizzas.0.toppings.2"
names one value. Matching and forms work on keys, as on any slot's name.
"""

from collections.abc import Iterator, Mapping
from typing import Any

from dialog.languages.language import Language
from dialog.model.shapes.slot import SlotShape


def slots_by_path(slots: Mapping[str, SlotShape], prefix: str = "") -> dict[str, SlotShape]:
    """Every slot and group, at any depth. Exclusions are a slot of the same shape."""
    found = {}
    for name, slot in slots.items():
        for own in filter(None, (name, slot.exclusions)):
            found[prefix + own] = slot
            if slot.group:
                found |= slots_by_path(slot.group.slots, f"{prefix}{own}.")
    return found


def path_of(key: str) -> str:
    """Return "pizzas.size" for "pizzas.0.size"."""
    first, *rest = key.split(".")
    return ".".join([first, *(part for part in rest if not part.isdigit())])


def is_within(key: str, outer: str) -> bool:
    """Whether a key is the outer one, or names a part of it."""
    return key == outer or key.startswith(f"{outer}.")


def items_of(keys: Mapping[str, object], row: str) -> list[str]:
    """The keys of a repeated slot's items, in order. `row` is the key of the slot itself."""
    inner = (key[len(row) + 1 :].split(".")[0] for key in keys if key.startswith(f"{row}."))
    return [f"{row}.{number}" for number in sorted({int(part) for part in inner})]


def places_in(
    keys: Mapping[str, object], slots: Mapping[str, SlotShape], prefix: str = ""
) -> Iterator[tuple[str, SlotShape]]:
    """The key of each slot that may be filled: the command's own, and those of every item."""
    for name, slot in slots.items():
        yield prefix + name, slot
        for own in filter(None, (name, slot.exclusions)):
            for item in items_of(keys, prefix + own) if slot.group else ():
                yield from places_in(keys, slot.group.slots if slot.group else {}, f"{item}.")


def siblings_of(
    key: str, values: Mapping[str, Any], slots: Mapping[str, SlotShape], language: Language
) -> dict:
    """Return the slots of the item that a key lies in, and its `position`. `slots` is by path."""
    item = key.rpartition(".")[0]
    if key in slots or not (group := slots[path_of(item)].group):
        return {}
    position = language.ordinal(int(item.rpartition(".")[2]) + 1)
    return {
        "position": position,
        **dict.fromkeys(group.slots),
        **nested(values, group.slots, f"{item}."),
    }


def nested(values: Mapping[str, Any], slots: Mapping[str, SlotShape], prefix: str = "") -> dict:
    """Lists for repeated slots, and mappings for groups. What was not said is absent."""

    def value_at(key: str, slot: SlotShape) -> Any:
        return nested(values, slot.group.slots, f"{key}.") if slot.group else values[key]

    found, inner = {}, []
    for name, slot in slots.items():
        for own in filter(None, (name, slot.exclusions)):
            key = prefix + own
            if slot.repeat and (items := items_of(values, key)):
                found[own] = [value_at(item, slot) for item in items]
            elif key in values:
                found[own] = value_at(key, slot)
            inner.append(key)
    # A phrase's fixed values need no declaration.
    others = (k for k in values if k.startswith(prefix) and not any(is_within(k, i) for i in inner))
    return found | {key.removeprefix(prefix): values[key] for key in others}
