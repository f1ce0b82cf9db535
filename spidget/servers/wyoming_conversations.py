"""Conversations that outlive a connection, since Home Assistant opens one for each turn."""

import threading
import time
from collections.abc import Callable, Hashable, Mapping
from typing import Any, NoReturn

from wyoming.event import Event
from wyoming.handle import NotHandled
from wyoming.intent import NotRecognized

from dialog.authoring.home_assistant.names import SATELLITE
from dialog.flow.conversation import Conversation
from dialog.flow.turn import Turn
from dialog.listening.listen import Utterance
from dialog.model.talk_model import TalkModel
from recognizer.errors import SpidgetError
from spidget.servers.home_assistant.home import Home
from spidget.servers.home_assistant.intents import (
    LISTS_AND_TEMPLATES,
    UnclearTargetError,
    intent_of,
)
from spidget.servers.limits import Limits

_ANSWER_SECONDS = 60
"""For so long after a question, speech from any connection may be its answer."""
_HANDOVER_SECONDS = 30
"""For so long, a question with no conversation id waits for its host's next connection."""
_ONE_AT_A_TIME = "Nothing was done. Please give one command at a time."


def _no_host(*_: object) -> NoReturn:
    raise SpidgetError("a slot is checked by a host function, which Wyoming cannot call")


class Kept:
    def __init__(self, model: TalkModel) -> None:
        # The client acts on the intent. But nobody may pass a check, such as a PIN's, unchecked.
        actions = model.idle_actions() | dict.fromkeys(model.validators(), _no_host)
        self.conversation, self.lock = Conversation(model, actions), threading.Lock()
        self.last_used, self.expects_answer = time.monotonic(), False
        self._first_talk = self.conversation.talk

    def take(
        self, utterance: Utterance, lists: Mapping[str, Any], home: Home, context: Any
    ) -> Turn:
        conversation = self.conversation
        with self.lock:
            conversation.datapool.update(lists)
            if conversation.model.items.get(SATELLITE, ...) is None:
                conversation.datapool[SATELLITE] = {"area": home.area_of_speaker(context)}
            # Otherwise each further command waits for a yes, and so gets a turn of its own.
            conversation.reads_following = home.version >= LISTS_AND_TEMPLATES
            turn = conversation.take(utterance)
            roles = {listener.role for listener in conversation.listeners()}
            elsewhere = conversation.talk != self._first_talk and not conversation.finished
            self.expects_answer = elsewhere or not roles.isdisjoint(("answer", "yes", "pick"))
        return turn


class Conversations:
    def __init__(self, model: TalkModel, limits: Limits, home: Callable[[], Home]) -> None:
        self._model, self._limits, self._home = model, limits, home
        self._kept: dict[Hashable, Kept] = {}
        self._lock = threading.Lock()

    def expecting_answers(self) -> list[Kept]:
        """The latest first."""
        oldest = time.monotonic() - min(_ANSWER_SECONDS, self._limits.idle_seconds)
        with self._lock:
            latest = reversed(self._kept.values())
            return [one for one in latest if one.expects_answer and one.last_used > oldest]

    def answer(
        self, key: Hashable, utterance: Utterance, lists: Mapping[str, Any], context: Any
    ) -> list[Event]:
        """Older versions of Home Assistant wait forever after an `error`, so there is none."""
        home = self._home()
        try:
            kept = self._open(key)
            turn = kept.take(utterance, lists, home, context)
        except SpidgetError as error:
            return [NotHandled(str(error), context).event()]
        done = [one for one in (turn, *turn.following) if one.complete and one.metadata is not None]
        is_too_much = len(done) > 1 and home.version < LISTS_AND_TEMPLATES
        if is_too_much or kept.conversation.finished:
            self._forget(key)
        if is_too_much:
            return [NotHandled(_ONE_AT_A_TIME, context).event()]
        if not done:
            return [_without_intent(turn, kept.expects_answer, context)]
        try:
            intents = [
                intent_of(one, turn.prompt if one is done[-1] else "", home, context).event()
                for one in done
            ]
        except UnclearTargetError as error:
            self._forget(key)
            return [NotHandled(str(error), context).event()]
        return [Event("intents-start"), *intents, Event("intents-stop")] if done[1:] else intents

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

    def _open(self, key: Hashable) -> Kept:
        """Nobody ever closes a conversation, so at the limit the least needed makes room."""
        with self._lock:
            oldest = time.monotonic() - self._limits.idle_seconds
            self._kept = {k: one for k, one in self._kept.items() if one.last_used > oldest}
            kept = self._kept.pop(key, None) or Kept(self._model)
            if len(self._kept) >= self._limits.max_sessions:
                del self._kept[min(self._kept, key=lambda k: self._kept[k].expects_answer)]
            kept.last_used, self._kept[key] = time.monotonic(), kept
            return kept

    def _forget(self, key: Hashable) -> None:
        with self._lock:
            self._kept.pop(key, None)


def _without_intent(turn: Turn, expects_answer: bool, context: Any) -> Event:
    if turn.error:
        return NotHandled(turn.prompt, context).event()
    if turn.rejection and not expects_answer:
        return NotRecognized(turn.prompt, context).event()
    # Older releases of the library lack the last field.
    data = {"text": turn.prompt, "context": context, "continue_conversation": expects_answer}
    return Event("handled", {key: value for key, value in data.items() if value is not None})
