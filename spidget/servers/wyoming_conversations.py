"""Conversations that outlive a connection, since Home Assistant opens one for each turn."""

import threading
import time
from collections.abc import Hashable, Mapping
from typing import Any, NamedTuple

from wyoming.event import Event
from wyoming.handle import NotHandled

from dialog.authoring.home_assistant.names import DELAYED_COMMAND
from dialog.listening.listen import Utterance
from dialog.model.talk_model import TalkModel
from recognizer.errors import SpidgetError
from spidget.servers.home_assistant.follower import Follower
from spidget.servers.home_assistant.home import Home
from spidget.servers.home_assistant.intents import (
    LISTS_AND_TEMPLATES,
    UndeliverableError,
    intent_of,
)
from spidget.servers.home_assistant.remote_control import RemoteControl
from spidget.servers.home_assistant.replies import home_reply
from spidget.servers.limits import Limits
from spidget.servers.wyoming_answers import handing_over, reporting, without_intent
from spidget.servers.wyoming_dialog import Order, WyomingDialog

_ANSWER_SECONDS = 60
"""For so long after a question, speech from any connection may be its answer."""
_HANDOVER_SECONDS = 30
"""For so long, a question with no conversation id waits for its host's next connection."""


class Input(NamedTuple):
    """What a client sends for one turn."""

    text: str
    utterance: Utterance
    """The text, or the audio that it stands for."""
    lists: Mapping[str, Any]
    """Those that the client has changed on its connection."""
    context: Any


class Conversations:
    def __init__(self, model: TalkModel, limits: Limits, follower: Follower | None) -> None:
        self._model, self._limits, self._follower = model, limits, follower
        self._kept: dict[Hashable, WyomingDialog] = {}
        self._lock = threading.Lock()

    def expecting_answers(self) -> list[WyomingDialog]:
        """The latest first."""
        oldest = time.monotonic() - min(_ANSWER_SECONDS, self._limits.idle_seconds)
        with self._lock:
            latest = reversed(self._kept.values())
            return [one for one in latest if one.expects_answer and one.last_used > oldest]

    def answer(self, key: Hashable, given: Input) -> list[Event]:
        """Older versions of Home Assistant wait forever after an `error`, so there is none."""
        home = self._follower.home if self._follower else Home()
        control = self._follower.control if self._follower else None
        context = given.context
        try:
            dialog = self._open(key)
            is_first_turn = dialog.is_new
            turn, orders = dialog.take(given.utterance, given.lists, home, context)
            if len(orders) > 1 and home.version < LISTS_AND_TEMPLATES:
                raise UndeliverableError(home_reply(self._model.language, "oneAtATime"))
            if control and not all(_is_run_as_meant(order, control, context) for order in orders):
                raise UndeliverableError(home_reply(self._model.language, "notLater"))
            intents = [
                intent_of(order.turn, home, context, self._model.language) for order in orders
            ]
        except SpidgetError as error:
            if isinstance(error, UndeliverableError):
                self._forget(key)
            return [NotHandled(str(error), context).event()]
        if dialog.conversation.finished:
            self._forget(key)
        if not orders:
            return [without_intent(turn, dialog.expects_answer, context)]
        # With lists of its own, a client could give Home Assistant's words another meaning.
        may_act = isinstance(key, str) and not dialog.has_own_lists
        if control and may_act and control.is_waiting_for(given.text, str(key), is_first_turn):
            results = [
                (intent, order.words, control.carry_out(intent))
                for intent, order in zip(intents, orders, strict=True)
            ]
            return reporting(
                results, turn.prompt, dialog.expects_answer, context, self._model.language
            )
        return handing_over(intents, turn.prompt)

    def hand_on(self, key: Hashable, heir: Hashable) -> None:
        """Move a conversation to another key if it has just asked something, or else end it."""
        with self._lock:
            kept = self._kept.pop(key, None)
            if (
                kept
                and kept.expects_answer
                and time.monotonic() - kept.last_used < _HANDOVER_SECONDS
            ):
                self._kept[heir] = kept

    def _open(self, key: Hashable) -> WyomingDialog:
        """Nobody ever closes a conversation, so at the limit the least needed makes room."""
        with self._lock:
            oldest = time.monotonic() - self._limits.idle_seconds
            self._kept = {k: one for k, one in self._kept.items() if one.last_used > oldest}
            kept = self._kept.pop(key, None) or WyomingDialog(self._model)
            if len(self._kept) >= self._limits.max_sessions:
                del self._kept[min(self._kept, key=lambda k: self._kept[k].expects_answer)]
            kept.last_used, self._kept[key] = time.monotonic(), kept
            return kept

    def _forget(self, key: Hashable) -> None:
        with self._lock:
            self._kept.pop(key, None)


def _is_run_as_meant(order: Order, control: RemoteControl, context: Any) -> bool:
    """A delayed command is read once more when its time is up, by Home Assistant's own agent."""
    if not order.inner:
        return True
    device_id = context.get("device_id") if isinstance(context, dict) else None
    return control.would_read_as(order.turn.slots[DELAYED_COMMAND], order.inner, device_id)
