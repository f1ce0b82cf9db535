"""The routes behind the playground, where an author talks to the model."""

import secrets
import threading
from collections import OrderedDict
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from fastapi import APIRouter
from pydantic import BaseModel

from dialog.flow.conversation import Conversation
from dialog.flow.turn_json import as_json
from dialog.listening.listen import Utterance
from dialog.model.secret import masked
from dialog.model.talk_model import TalkModel
from dialog.slots.slot_list import entry_of
from evaluation_ui.sessions.conductor import MAX_TAKE_SECONDS
from evaluation_ui.sessions.store import UnknownSessionError
from evaluation_ui.web.bodies import Upload
from recognizer.errors import SpidgetError
from recognizer.sound.audio import read_audio

_MAX_CONVERSATIONS = 32
_ENTRIES_SHOWN = 60


class Typed(BaseModel):
    text: str


class ListChange(BaseModel):
    name: str
    add: str | None = None
    remove: str | None = None


def _view(conversation: Conversation) -> dict[str, Any]:
    datapool, lists = conversation.datapool, conversation.model.lists
    return {
        "talk": conversation.talk,
        "prompt": conversation.prompt,
        "intents": list(
            dict.fromkeys(expectation.intent for expectation in conversation.expectations())
        ),
        "items": {
            key: datapool.language.say(masked(value))[:300]
            for key, value in datapool.items()
            if key not in lists
        },
        # The newest entries are the ones that an author has just added.
        "lists": {
            key: {
                "size": len(datapool[key]),
                "last": [*map(entry_of, datapool[key][-_ENTRIES_SHOWN:])],
            }
            for key in lists
        },
    }


def playground_routes(model: TalkModel) -> APIRouter:
    routes = APIRouter(prefix="/api/playground")
    conversations: OrderedDict[str, tuple[Conversation, threading.Lock]] = OrderedDict()

    @contextmanager
    def opened(key: str) -> Iterator[Conversation]:
        try:
            conversations.move_to_end(key)
            conversation, lock = conversations[key]
        except KeyError:
            raise UnknownSessionError("This conversation has ended. Choose Restart.") from None
        with lock:
            yield conversation

    def take(key: str, utterance: Utterance) -> dict[str, Any]:
        with opened(key) as conversation:
            return {"turn": as_json(conversation.take(utterance))} | _view(conversation)

    @routes.post("")
    def start() -> dict[str, Any]:
        conversation = Conversation(model, model.idle_actions(), host_acts=True)
        conversations[key := secrets.token_hex(8)] = conversation, threading.Lock()
        if len(conversations) > _MAX_CONVERSATIONS:
            conversations.popitem(last=False)
        return {"id": key} | _view(conversation)

    @routes.post("/{key}/text")
    def read(key: str, typed: Typed) -> dict[str, Any]:
        return take(key, typed.text)

    @routes.post("/{key}/audio")
    def hear(key: str, upload: Upload) -> dict[str, Any]:
        return take(key, read_audio(upload, "The recording", MAX_TAKE_SECONDS))

    @routes.post("/{key}/list")
    def change_list(key: str, change: ListChange) -> dict[str, Any]:
        if change.name not in model.lists:
            raise SpidgetError(f"There is no list {change.name!r}.")
        if change.add is not None and not model.language.readings(change.add[:1000]):
            raise SpidgetError(f"{change.add!r} has no letter or digit, so it cannot be said.")
        with opened(key) as conversation:
            items = conversation.datapool[change.name]
            kept = [item for item in items if entry_of(item) != change.remove]
            conversation.datapool[change.name] = kept + ([change.add.strip()] if change.add else [])
            return _view(conversation)

    return routes
