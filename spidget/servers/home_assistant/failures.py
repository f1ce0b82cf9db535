"""Puts the cause of a failed intent into a plain sentence.

Home Assistant gives only its exception's text, such as "No entities were in the area (given area
'Office', domains media_player, features 4)".
"""

import re
from collections.abc import Mapping
from functools import partial
from typing import Any

from dialog.languages.language import Language
from spidget.servers.home_assistant.replies import home_reply

_REPLY_KEYS = {
    r"No entities matched the name": "noName",
    r"No entities (were in the area|were on the floor)": "noneInPlace",
    r"No entities matched the (domain|device class)": "noneOfKind",
    r"No entities supported": "noneAble",
    r"No entities were in the required state": "noneInState",
    r"No matching entities are exposed": "noneExposed",
    r"The area does not exist": "noArea",
    r"The floor does not exist": "noFloor",
    r"Multiple entities share": "sharedName",
    r"Multiple entities matched": "severalFit",
    r"No entities matched": "noneInPlace",
    r"Timer not found": "noTimer",
    r"Multiple timers matched": "severalTimers",
    r"Device does not support timers": "noTimers",
    r"Intent not recognized": "notUnderstoodLater",
    r"Item .* not found": "notOnList",
    r"No to-do list": "noList",
    r"Failed to call": "deviceError",
    r"(Entity|Service) .* (cannot be|does not support)": "unable",
    r"Service handler cannot target all": "noTarget",
}
"""By how Home Assistant's text begins, which is in English whatever its language."""
_PLAIN_TEXT = re.compile(r"[^\W_]+(?:[ ,'-]+[^\W_]+)+\.?")


def cause_of(message: str, slots: Mapping[str, Any], language: Language) -> str:
    """Return why the intent with these slots has failed with this message."""
    for pattern, key in _REPLY_KEYS.items():
        if re.match(pattern, message):
            text = home_reply(language, key, **_parts(message, slots, language))
            return text[0].upper() + text[1:]
    # Such as "No results found for jazz". Anything with brackets or ids is meant for a log.
    if _PLAIN_TEXT.fullmatch(message):
        return f"{message.rstrip('.')}."
    return home_reply(language, "unknownCause")


def _parts(message: str, slots: Mapping[str, Any], language: Language) -> dict[str, str]:
    def given(label: str) -> str:
        found = re.search(rf"(?:\(given|,) {label} (\w+)", message)
        return found[1].replace("_", " ") if found else ""

    say = partial(home_reply, language)
    parts = {key: str(slots.get(key, say("unnamed"))) for key in ("name", "area", "floor", "item")}
    kind = given("device classes") or given("domains") or say("kind")
    kind = language.home_replies.get(f"kind {kind}", kind)
    state = given("states")
    place = ""
    if "area" in slots:
        place = say("inArea", area=slots["area"])
    elif "floor" in slots:
        place = say("onFloor", floor=slots["floor"])
    # States and features are tested first, so a device may be there that has not got them.
    that_fits = ""
    if state:
        that_fits = say("inState", state=state)
    elif re.search(r"(\(given|,) features ", message):
        that_fits = say("able")
    return parts | {
        "kind": kind,
        "target": say("called", kind=kind, name=slots["name"]) if "name" in slots else kind,
        "place": place,
        "state": state or say("anyState"),
        "that_fits": that_fits,
    }
