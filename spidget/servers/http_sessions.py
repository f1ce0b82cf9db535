"""The conversations of the HTTP server, and how they look in JSON."""

import json
import secrets
import threading
import time
from collections.abc import Callable, Iterator, MutableMapping
from contextlib import contextmanager
from functools import partial
from typing import Any

from fastapi import HTTPException
from pydantic import BaseModel, ConfigDict
from pydantic.alias_generators import to_camel

from dialog.files.text_files import did_you_mean
from dialog.flow.conversation import Conversation
from dialog.flow.turn import Turn
from dialog.flow.turn_json import as_json
from dialog.model.talk_model import TalkModel
from dialog.values.plain import plain
from recognizer.errors import SpidgetError
from spidget.servers.http_calls import CallResult, Exchange, HostCall
from spidget.servers.limits import Limits
from spidget.session import Session


class SessionState(BaseModel):
    model_config = ConfigDict(alias_generator=to_camel)

    id: str
    talk: str
    prompt: str
    finished: bool


class TurnResult(SessionState):
    intent: str | None
    slots: dict[str, Any]
    details: dict[str, dict[str, Any]]
    utterance: str
    confidence: float
    slot_confidence: dict[str, float]
    needs_confirmation: bool
    choices: list[str]
    rejection: str | None
    unlisted: dict[str, str]
    leftover: list[str]
    n_best_list: list[dict[str, Any]]
    words: list[dict[str, Any]]
    disfluencies: list[dict[str, Any]]
    matcher: str
    nearest: list[str]
    following: list[dict[str, Any]]
    complete: bool
    error: str | None
    actions: list[str]


class ActionCall(BaseModel):
    id: str
    action: str
    slots: dict[str, Any]


class Waiting(BaseModel):
    """Comes instead of a turn, which goes on when the client has sent the call's result."""

    call: ActionCall


class Opening(BaseModel):
    model_config = ConfigDict(alias_generator=to_camel)

    saved: dict[str, Any] | None = None
    wait_for: list[str] = []


class Served:
    """A session whose actions are left to the client.

    It is told their names afterwards. Validators, and the actions that it has asked to be
    waited for, halt the turn instead.
    """

    def __init__(self, model: TalkModel, opening: Opening, limits: Limits) -> None:
        self.id, self.last_used = secrets.token_urlsafe(16), time.monotonic()
        self._actions: list[str] = []
        self._exchange: Exchange[TurnResult | None] | None = None
        self._limits, self._waited = limits, {*opening.wait_for, *model.validators()}
        actions = {name: partial(self._act, name) for name in model.actions() | model.validators()}
        for name in self._waited - actions.keys():
            raise SpidgetError(f"the model has no action {name!r}.{did_you_mean(name, actions)}")
        saved = None if opening.saved is None else json.dumps(opening.saved)
        # A client that is called for every action cannot miss an utterance's further commands.
        host_acts = self._waited >= model.actions().keys()
        self.session = Session(Conversation(model, actions, saved=saved, host_acts=host_acts))
        self.lock = threading.Lock()

    def _act(self, name: str, datapool: MutableMapping[str, Any], slots: dict[str, Any]) -> object:
        if self._exchange and name in self._waited:
            return self._exchange.call_client(name, datapool, slots)
        self._actions.append(name)
        return None

    @contextmanager
    def between_turns(self) -> Iterator[None]:
        with self.lock:
            if self._exchange and self._exchange.thread.is_alive():
                raise HTTPException(409, "the session is waiting for the result of a call")
            yield

    def await_turn(self) -> None:
        if (exchange := self._exchange) and exchange.thread.is_alive():
            exchange.thread.join()

    def take(self, step: Callable[[], Turn | None]) -> TurnResult | Waiting | None:
        def run() -> TurnResult | None:
            turn = step()
            return self.result(turn) if turn else None

        with self.between_turns():
            if not self._waited:
                return run()
            # Audio that ends no utterance must not cost a late client its answer.
            earlier, self._exchange = self._exchange, Exchange(run, self._limits.idle_seconds)
            if (news := self._exchange.begin()) is None:
                self._exchange = earlier
            elif earlier:
                earlier.abandon()
            return _shown(news)

    def answer(self, call: str, result: CallResult) -> TurnResult | Waiting | None:
        with self.lock:
            if not self._exchange:
                raise HTTPException(409, "there is no such call, or it is over")
            return _shown(self._exchange.answer(call, result))

    def close(self) -> None:
        if self._exchange:
            self._exchange.abandon()

    def state(self) -> SessionState:
        session = self.session
        return SessionState(
            id=self.id, talk=session.talk, prompt=session.prompt, finished=session.finished
        )

    def result(self, turn: Turn) -> TurnResult:
        actions, self._actions = self._actions, []
        extra = {
            "details": turn.details,
            "complete": turn.complete,
            "error": turn.error,
            "actions": actions,
        }
        return TurnResult.model_validate(self.state().model_dump() | as_json(turn) | extra)


def _shown(news: HostCall | TurnResult | None) -> TurnResult | Waiting | None:
    if not isinstance(news, HostCall):
        return news
    slots = {name: plain(value) for name, value in news.slots.items()}
    return Waiting(call=ActionCall(id=news.id, action=news.action, slots=slots))


class Sessions:
    def __init__(self, model: TalkModel, limits: Limits) -> None:
        self._model, self._limits = model, limits
        self._open: dict[str, Served] = {}
        self._lock = threading.Lock()

    def _forget_idle(self) -> None:
        oldest = time.monotonic() - self._limits.idle_seconds
        self._open = {
            key: one
            for key, one in self._open.items()
            if one.last_used > oldest or one.lock.locked()
        }

    def open(self, opening: Opening) -> Served:
        with self._lock:
            self._forget_idle()
            if len(self._open) >= self._limits.max_sessions:
                raise HTTPException(
                    429, f"the limit of {self._limits.max_sessions} sessions is reached"
                )
            served = Served(self._model, opening, self._limits)
            self._open[served.id] = served
            return served

    def get(self, key: str) -> Served:
        with self._lock:
            self._forget_idle()
            if key not in self._open:
                raise HTTPException(404, "there is no such session, or it was idle too long")
            self._open[key].last_used = time.monotonic()
            return self._open[key]

    def close(self, key: str) -> None:
        with self._lock:
            if served := self._open.pop(key, None):
                served.close()

    def close_all(self) -> None:
        for key in list(self._open):
            self.close(key)
