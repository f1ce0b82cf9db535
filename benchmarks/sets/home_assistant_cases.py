"""The tests of an OHF-Voice/intents checkout, in either layout, and a large home around them."""

import random
from collections.abc import Iterator
from itertools import product
from pathlib import Path
from typing import Any, NamedTuple

import yaml
from hassil.sample import sample_expression

from dialog.model.phrases.templates import parse_template

Lists = dict[str, list[Any]]

_ROOMS = (
    "attic", "balcony", "cellar", "conservatory", "dining room", "driveway", "gym", "hallway",
    "landing", "laundry", "library", "nursery", "pantry", "patio", "playroom", "porch", "sauna",
    "shed", "stairs", "studio", "study", "terrace", "workshop", "yard", "cloakroom",
)  # fmt: skip
_THINGS = {
    "light": ("ceiling light", "floor lamp", "desk lamp", "spotlights", "wall light", "lantern"),
    "switch": ("socket", "heater", "charger", "pump"),
    "sensor": ("humidity", "power use", "air quality"),
    "binary_sensor": ("motion", "leak sensor"),
    "cover": ("roller blind", "skylight"),
    "media_player": ("speaker", "television"),
    "fan": ("extractor",),
    "climate": ("radiator",),
    "lock": ("deadbolt",),
}


class Case(NamedTuple):
    sentence: str
    intent: str
    slots: dict[str, Any]
    """Where one is a list, any of its values is right."""
    lists: Lists
    area: str | None = None
    """Where the speaker stands, if the slots are to name it."""

    def is_met_by(self, intent: str | None, slots: dict[str, Any]) -> bool:
        """As that project's own tests judge it: a number is no text, and no slot may be extra."""
        return (intent, slots.keys()) == (self.intent, self.slots.keys()) and all(
            any(one in _listed(self.slots[name]) for one in _listed(value))
            for name, value in slots.items()
        )


def _listed(value: Any) -> list[Any]:
    return value if isinstance(value, list) else [value]


def _read(path: Path) -> Any:
    return yaml.load(path.read_text("utf-8"), yaml.CSafeLoader)


def _lists_of(home: dict[str, Any]) -> Lists:
    names = [
        {
            "value": name.strip(),
            "domain": entity.get("domain") or entity["id"].partition(".")[0],
            "device_class": entity.get("attributes", {}).get("device_class", ""),
        }
        for entity in home.get("entities", [])
        for name in sample_expression(parse_template(entity["name"]))
    ]
    places = {
        key: [place["name"] for place in home.get(f"{key}s", [])] for key in ("area", "floor")
    }
    return {"name": list({repr(name): name for name in names}.values()), **places}


def read_cases(checkout: Path) -> Iterator[Case]:
    folder, declared = checkout / "tests/en", _read(checkout / "intents.yaml")
    for path in sorted(folder.glob("*/*.yaml")):
        content, intent = _read(path), path.parent.name
        inferred = declared[intent]["slot_combinations"][path.stem].get("inferred_domains", {})
        domains = [domain for group in inferred.values() for domain in group]
        lists = _lists_of(content)
        for test in content["tests"]:
            slots = ({"domain": domains} if domains else {}) | test.get("slots", {})
            yield from (Case(sentence, intent, slots, lists) for sentence in test["sentences"])
    older = sorted(folder.glob("[!_]*.yaml"))
    lists = _lists_of(_read(folder / "_fixtures.yaml")) if older else {}
    for test in (test for path in older for test in _read(path)["tests"]):
        intent = test["intent"]
        area = intent.get("context", {}).get("area")
        for sentence in test["sentences"]:
            yield Case(sentence, intent["name"], intent.get("slots") or {}, lists, area)


def large_home(own: Lists, size: int) -> Lists:
    """A test's own home, filled up with made-up entities in made-up areas."""
    things = [(domain, thing) for domain, names in _THINGS.items() for thing in names]
    made_up = [
        {"value": f"{room} {thing}".title(), "domain": domain, "device_class": ""}
        for room, (domain, thing) in product(_ROOMS, things)
    ]
    random.Random(0).shuffle(made_up)
    taken = {entry["value"] for entry in own["name"]}
    others = [entry for entry in made_up if entry["value"] not in taken]
    return {
        "name": [*own["name"], *others][:size],
        "area": list(dict.fromkeys([*own["area"], *map(str.title, _ROOMS)])),
        "floor": own["floor"],
    }
