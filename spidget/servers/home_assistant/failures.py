"""Puts the cause of a failed intent into a plain sentence.

Home Assistant gives only its exception's text, such as "No entities were in the area (given area
'Office', domains media_player, features 4)".
"""

import re
from collections.abc import Mapping
from typing import Any

UNKNOWN_CAUSE = "Home Assistant could not do that. Its log has the cause."

_SENTENCES = {
    r"No entities matched the name": "There is no {kind} called {name}{that_fits}.",
    r"No entities (were in the area|were on the floor)": "There is no {target}{place}{that_fits}.",
    r"No entities matched the (domain|device class)": "There is no {target}{that_fits}.",
    r"No entities supported": "There is no {target} that can do that.",
    r"No entities were in the required state": "No {target}{place} is {state}.",
    r"No matching entities are exposed": "No {target}{place} is exposed to Assist.",
    r"The area does not exist": "There is no area called {area}.",
    r"The floor does not exist": "There is no floor called {floor}.",
    r"Multiple entities share": "Several devices are called {name}. Please say it with the area.",
    r"Multiple entities matched": "There is more than one {kind}{place}. Please name one.",
    r"No entities matched": "There is no {target}{place}{that_fits}.",
    r"Timer not found": "There is no such timer.",
    r"Multiple timers matched": "Several timers fit. Please say which one.",
    r"Device does not support timers": "This device has no timers.",
    r"Intent not recognized": "Home Assistant would not understand that command later.",
    r"Item .* not found": "{item} is not on the list.",
    r"No to-do list": "There is no list called {name}.",
    r"Failed to call": "The {target}{place} reported an error.",
    r"(Entity|Service) .* (cannot be|does not support)": "The {target} cannot do that.",
    r"Service handler cannot target all": "Please name a device or an area.",
}
_KINDS = {"climate": "thermostat", "todo": "list", "weather": "weather service"}
"""The domains whose own names are no names of a thing."""
_PLAIN_TEXT = re.compile(r"[^\W_]+(?:[ ,'-]+[^\W_]+)+\.?")


def cause_of(message: str, slots: Mapping[str, Any]) -> str:
    """`slots` are those of the intent that failed with this message."""
    for pattern, sentence in _SENTENCES.items():
        if re.match(pattern, message):
            text = sentence.format_map(_parts(message, slots))
            return text[0].upper() + text[1:]
    # Such as "No results found for jazz". Anything with brackets or ids is meant for a log.
    return f"{message.rstrip('.')}." if _PLAIN_TEXT.fullmatch(message) else UNKNOWN_CAUSE


def _parts(message: str, slots: Mapping[str, Any]) -> dict[str, str]:
    def given(label: str) -> str:
        found = re.search(rf"(?:\(given|,) {label} (\w+)", message)
        return found[1].replace("_", " ") if found else ""

    parts = {key: str(slots.get(key, "that")) for key in ("name", "area", "floor", "item")}
    kind = given("device classes") or given("domains") or "device"
    kind = _KINDS.get(kind, kind)
    state = given("states")
    place = ""
    if "area" in slots:
        place = f" in the area {slots['area']}"
    elif "floor" in slots:
        place = f" on the floor {slots['floor']}"
    # States and features are tested first, so a device may be there that has not got them.
    that_fits = ""
    if state:
        that_fits = f" that is {state}"
    elif re.search(r"(\(given|,) features ", message):
        that_fits = " that can do that"
    return parts | {
        "kind": kind,
        "target": f"{kind} called {slots['name']}" if "name" in slots else kind,
        "place": place,
        "state": state or "in the right state for that",
        "that_fits": that_fits,
    }
