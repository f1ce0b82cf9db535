"""Words a command as the intent that Home Assistant's Wyoming integration expects."""

import re
from collections.abc import Mapping
from typing import Any

from wyoming.intent import Entity, Intent

from dialog.authoring.home_assistant.names import RESPONSE
from dialog.flow.turn import Turn
from dialog.languages.language import Language
from dialog.values.plain import plain
from recognizer.errors import SpidgetError
from spidget.servers.home_assistant.home import Home
from spidget.servers.home_assistant.replies import home_reply

LISTS_AND_TEMPLATES = (2026, 6)
"""From this version on it takes several intents at once, and fills in a reply's template."""

_MARKUP = re.compile(r"\{(?=[{%#])")
_SLOT = re.compile(r"\{\{\s*slots\.(\w+)\s*\}\}")
_QUESTION = re.compile(r"Hass.*(Get|Status)")


class UndeliverableError(SpidgetError):
    """A command cannot be passed on as it was meant. The message is for the user."""


def as_plain_text(text: str) -> str:
    """Home Assistant runs a reply that looks like a template, and it may hold dictated text."""
    return _MARKUP.sub("{ ", text)


def with_full_stop(template: str) -> str:
    """A response's template, such that another sentence can follow it."""
    return f"{{% set reply %}}{template}{{% endset %}}{{{{ reply | trim | trim('.') }}}}."


def is_question(intent: str) -> bool:
    """Whether it is one of Home Assistant's own intents that change nothing."""
    return bool(_QUESTION.match(intent))


def intent_of(turn: Turn, home: Home, context: Any, language: Language) -> Intent:
    """Return the intent for a completed turn. Raises UndeliverableError."""
    slots = {name: plain(value) for name, value in turn.slots.items()}
    for name, value in slots.items() if str(turn.intent).startswith("Hass") else ():
        if isinstance(value, str) and name not in turn.details:
            slots[name] = value.rstrip(".?!") or value  # It would not find the timer "pizza."
    slots = _telling_namesakes_apart(turn, home, context, language) | slots
    entities = [Entity(name, value) for name, value in slots.items()]
    return Intent(
        str(turn.intent), entities, _response(turn, slots, home, language) or None, context
    )


def _telling_namesakes_apart(
    turn: Turn, home: Home, context: Any, language: Language
) -> dict[str, Any]:
    name, domain = str(turn.slots.get("name")), turn.details.get("name", {}).get("domain")
    namesakes = home.named.get(name.lower(), [])
    if not domain or len(namesakes) < 2:
        return {}
    areas = [entity.area for entity in namesakes if entity.domain == domain]
    if len(areas) < 2 or turn.slots.keys() & {"area", "floor"}:
        return {"domain": domain}
    here = home.area_of_speaker(context)
    if not here or areas.count(here) != 1:
        raise UndeliverableError(home_reply(language, "namesakes", count=len(areas), name=name))
    return {"domain": domain, "area": here}


def _response(turn: Turn, slots: Mapping[str, Any], home: Home, language: Language) -> str:
    template = str((turn.metadata or {}).get(RESPONSE, ""))
    if not _MARKUP.search(template):
        return template
    if home.version >= LISTS_AND_TEMPLATES:
        # The templates were written for numbers as text: they say "1 minute" only for "1".
        ones = [f"{key}='1'" for key, x in slots.items() if repr(x) == "1" and key.isidentifier()]
        return f"{{% set slots = dict(slots, {', '.join(ones)}) %}}" * bool(ones) + template
    if not _MARKUP.search(_SLOT.sub("", template)) and slots.keys() >= {*_SLOT.findall(template)}:
        return as_plain_text(_SLOT.sub(lambda found: str(slots[found[1]]), template))
    return home_reply(language, "cannotLookUp" if is_question(str(turn.intent)) else "done")
