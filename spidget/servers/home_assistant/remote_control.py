"""Carries out intents through Home Assistant's API, and tells what came of each.

Its Wyoming integration would run them all at once, cancel the rest when one fails, and speak the
text of that exception.
"""

import json
from collections.abc import Mapping
from contextlib import closing
from http import HTTPStatus
from http.client import HTTPConnection, HTTPException, HTTPSConnection
from typing import Any, NamedTuple
from urllib.parse import urlsplit

from wyoming.intent import Intent

from dialog.files.text_files import log
from dialog.flow.prompts.voice import joined
from dialog.flow.turn import Turn
from dialog.model.talk_model import TalkModel
from spidget.servers.home_assistant.connection import (
    ANSWER_SECONDS,
    FAULTS,
    Address,
    connected,
)
from spidget.servers.home_assistant.failures import cause_of
from spidget.servers.home_assistant.replies import home_reply

_TEMPLATE_NAMES = (
    "{% set query = {'matched': expand(targets), 'unmatched': []} %}"
    "{% set state = states[targets[0]] if targets else none %}"
)
"""Defines what a response's template may use beside `slots`."""


class IntentResult(NamedTuple):
    is_done: bool | None
    """None if that is not known."""
    speech: str


class RemoteControl:
    def __init__(self, address: Address, token: str, model: TalkModel) -> None:
        self._address, self._token = address, token
        self._language, self._language_code = model.language, model.shape.language

    def is_waiting_for(self, text: str, conversation_id: str, is_first_turn: bool) -> bool:
        """Whether Home Assistant has this very turn open.

        Anyone may connect to a Wyoming server, and must not get the use of our token by that.
        """
        try:
            with connected(self._address, self._token) as connection:
                connection.ask("conversation/chat_log/subscribe_index")
                chats = next(connection.events(ANSWER_SECONDS))["data"]
            for chat in chats:
                said = [part["content"] for part in chat["content"] if part["role"] == "user"]
                is_open = chat["content"][-1]["role"] == "user" and said[-1] == text
                # A conversation that was begun with no id has another in the log than we get.
                is_new = is_first_turn and len(said) == 1
                if is_open and (chat["conversation_id"] == conversation_id or is_new):
                    return True
        except (*FAULTS, StopIteration) as error:
            self._warn(error)
        return False

    def would_read_as(self, sentence: str, meant: Turn, device_id: str | None) -> bool:
        """Whether Home Assistant's own agent takes the sentence for the same intent and target."""
        try:
            with connected(self._address, self._token) as connection:
                command = "conversation/agent/homeassistant/debug"
                answer = connection.ask(command, sentences=[sentence], device_id=device_id)
            reading = answer["results"][0]
            if not reading or not reading["match"]:
                return False
            if reading.get("source") == "trigger":  # It would fire if it were said now, too.
                return True
            theirs = {name: slot["value"] for name, slot in reading["details"].items()}
            is_same_intent = reading["intent"]["name"] == meant.intent
            return is_same_intent and _target(theirs) == _target(meant.slots)
        except FAULTS as error:
            self._warn(error)
            return False

    def carry_out(self, intent: Intent) -> IntentResult:
        """Have Home Assistant handle the intent, and return what came of it."""
        language = self._language
        slots = {entity.name: entity.value for entity in intent.entities}
        request: dict[str, Any] = {
            "name": intent.name,
            "data": slots,
            "language": self._language_code,
        }
        request |= {key: (intent.context or {}).get(key) for key in ("device_id", "satellite_id")}
        try:
            # With the assistant named, entities that are not exposed to it are out of reach.
            status, body = self._post("intent/handle", request | {"assistant": "conversation"})
            if status != HTTPStatus.OK:
                return IntentResult(False, home_reply(language, "unknownCause"))
            response = json.loads(body)
            speech = response["speech"].get("plain", {}).get("speech", "")
            if response["response_type"] == "error":
                return IntentResult(False, cause_of(speech, slots, language))
            speech = speech or self._rendered(intent.text or "", slots, response)
            names = [one["name"] for one in response["data"]["failed"]]
            failed = [home_reply(language, "entityError", name=name) for name in names]
        except (*FAULTS, HTTPException) as error:
            self._warn(error)
            return IntentResult(None, home_reply(language, "noAnswer"))
        return IntentResult(True, joined(as_sentence(speech), *failed) if failed else speech)

    def _rendered(self, template: str, slots: dict[str, Any], response: Mapping[str, Any]) -> str:
        if "{" not in template:
            return template
        targets = [one["id"] for one in response["data"]["success"] if one["type"] == "entity"]
        variables = {"slots": slots | response.get("speech_slots", {}), "targets": targets}
        status, text = self._post(
            "template", {"template": _TEMPLATE_NAMES + template, "variables": variables}
        )
        return (
            " ".join(text.split())
            if status == HTTPStatus.OK
            else home_reply(self._language, "done")
        )

    def _post(self, route: str, body: Mapping[str, Any]) -> tuple[int, str]:
        """This client follows no redirect and uses no proxy, so the token goes nowhere else."""
        url, address = urlsplit(self._address.url), self._address
        kind = HTTPSConnection if url.scheme == "wss" else HTTPConnection
        headers = {"Authorization": f"Bearer {self._token}", "Content-Type": "application/json"}
        with closing(kind(address.host, address.port, timeout=ANSWER_SECONDS)) as link:
            path = url.path.removesuffix("websocket") + route
            link.request("POST", path, json.dumps(body), headers)
            response = link.getresponse()
            return response.status, response.read().decode()

    def _warn(self, error: Exception) -> None:
        cause = f"{type(error).__name__}: {error}".replace(self._token, "****")
        log.warning("%s: %.300s", self._address.url, cause)


def as_sentence(text: str) -> str:
    """Home Assistant's responses have no full stop."""
    return text if not text or text.endswith((".", "?", "!")) else f"{text}."


def _target(slots: Mapping[str, Any]) -> list[str]:
    """A name tells the target by itself. Only without one do the place and the kind matter."""
    keys = ["name"] if "name" in slots else ["area", "floor", "domain", "device_class"]
    return [str(slots.get(key)).lower() for key in keys]
