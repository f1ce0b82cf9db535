"""What is known of a home: what can be named in it, and where its devices are."""

import re
from collections import defaultdict
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from dialog.slots.slot_list import MAX_ENTRY_LENGTH
from spidget.servers.home_assistant.connection import Connection

Record = Mapping[str, Any]


class Entity(NamedTuple):
    names: list[str]
    domain: str
    device_class: str
    area: str | None


@dataclass(frozen=True)
class Home:
    version: tuple[int, ...] = ()
    """Year and month. It is empty until Home Assistant has been reached."""
    lists: Mapping[str, list[Any]] = field(default_factory=dict)
    areas: Mapping[str, str | None] = field(default_factory=dict)
    """By the id of an entity or a device."""
    named: Mapping[str, list[Entity]] = field(default_factory=dict)
    """The exposed entities, by each of their names in lower case."""
    triggers: tuple[str, ...] = ()
    """The sentences that trigger automations, as templates."""

    def area_of_speaker(self, context: object) -> str | None:
        if not isinstance(context, dict):
            return None
        ids = (str(context.get(key)) for key in ("satellite_id", "device_id"))
        return next(filter(None, map(self.areas.get, ids)), None)


def read_home(connection: Connection) -> Home:
    ask = connection.ask
    exposure = ask("homeassistant/expose_entity/list")["exposed_entities"]
    states = {state["entity_id"]: state["attributes"] for state in ask("get_states")}
    found = ask("config/entity_registry/get_entries", entity_ids=list(states))
    entries = {key: entry for key, entry in found.items() if entry}
    devices = {device["id"]: device for device in ask("config/device_registry/list")}
    areas, floors = (ask(f"config/{kind}_registry/list") or [] for kind in ("area", "floor"))
    triggers = (ask("conversation/sentences/list") or {}).get("trigger_sentences", [])

    area_names = {area["area_id"]: area["name"] for area in areas}
    located = {
        key: area_names.get(_area_id(one, devices)) for key, one in (entries | devices).items()
    }
    # Newer versions list an entity's own name among its aliases, as null, and users may drop it.
    lists_own_name = any(None in entry["aliases"] for entry in entries.values())
    entities = [
        Entity(
            _names_of(key, attributes, entries.get(key), devices, lists_own_name),
            key.partition(".")[0], str(attributes.get("device_class") or ""), located.get(key),
        )
        for key, attributes in sorted(states.items())
        if exposure.get(key, {}).get("conversation")
    ]  # fmt: skip
    named = defaultdict(list)
    for entity in entities:
        for name in entity.names:
            named[name.lower()].append(entity)
    return Home(
        tuple(map(int, re.findall(r"\d+", connection.version)[:2])),
        {"name": _entries(entities, named), "area": _places(areas), "floor": _places(floors)},
        located,
        dict(named),
        tuple(dict.fromkeys(triggers)),
    )


def _area_id(record: Record, devices: Mapping[str, Record]) -> str | None:
    device = devices.get(record.get("device_id", ""), record)
    parent = devices.get(device.get("parent_device_id", ""), {})
    return record.get("area_id") or device.get("area_id") or parent.get("area_id")


def _names_of(
    entity_id: str,
    attributes: Record,
    entry: Record | None,
    devices: Mapping[str, Record],
    lists_own_name: bool,
) -> list[str]:
    """The names by which Home Assistant's intents find an entity."""
    own = attributes.get("friendly_name") or entity_id.partition(".")[2].replace("_", " ")
    if not entry:
        return _sayable([own])
    if "next_name_part" in entry:
        own = _composed_name(entry, devices)
    aliases = entry["aliases"] if lists_own_name else [None, *sorted(entry["aliases"])]
    return _sayable(own if alias is None else alias for alias in aliases)


def _composed_name(entry: Record, devices: Mapping[str, Record]) -> str:
    """In the newest versions, an entity with an area of its own does not bear its device's name."""
    parts, owner = [entry["name"] or entry["original_name"]], entry
    for kind in ("device", "parent_device"):
        if owner.get("next_name_part") == kind and (device := devices.get(owner[f"{kind}_id"])):
            owner = device
            parts.insert(0, device["name_by_user"] or device["name"])
    return " ".join(filter(None, parts))


def _sayable(names: Iterable[object]) -> list[str]:
    kept: dict[str, str] = {}
    for name in (str(name).strip() for name in names):
        if len(name) <= MAX_ENTRY_LENGTH and any(map(str.isalnum, name)):
            kept.setdefault(name.lower(), name)
    return list(kept.values())


def _entry(names: list[str], **details: str) -> dict[str, Any]:
    return {"value": names[0], **({"say": names[1:]} if names[1:] else {}), **details}


def _places(places: list[Record]) -> list[Any]:
    names = (_sayable([place["name"], *sorted(place.get("aliases", ()))]) for place in places)
    return [_entry(found) for found in names if found]


def _entries(entities: list[Entity], named: Mapping[str, list[Entity]]) -> list[Any]:
    """A name that entities of one domain share is one entry, and its area tells them apart."""
    entries = {}
    for entity in entities:
        own = [name for name in entity.names if len(named[name.lower()]) == 1]
        shared = [[name] for name in entity.names if name not in own]
        for names in filter(None, [own, *shared]):
            entry = _entry(names, domain=entity.domain, device_class=entity.device_class)
            entries[names[0].lower(), entity.domain] = entry
    return list(entries.values())
