"""The conversations of the HTTP server, and how they look in JSON."""

import secrets
import threading
import time
from typing import Any

from fastapi import HTTPException
from pydantic import BaseModel, ConfigDict
from pydantic.alias_generators import to_camel

from dialog.flow.conversation import Conversation
from dialog.flow.turn import Turn, as_json
from dialog.model.talk_model import TalkModel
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
    complete: bool
    error: str | None
    actions: list[str]


class Served:
    """A session whose actions are left to the client, which is told their names."""

    def __init__(self, model: TalkModel) -> None:
        self.id, self.last_used = secrets.token_urlsafe(16), time.monotonic()
        self._actions: list[str] = []
        actions = model.idle_actions(lambda name, _: self._actions.append(name))
        self.session = Session(Conversation(model, actions))
        self.lock = threading.Lock()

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

    def open(self) -> Served:
        with self._lock:
            self._forget_idle()
            if len(self._open) >= self._limits.max_sessions:
                raise HTTPException(
                    429, f"the limit of {self._limits.max_sessions} sessions is reached"
                )
            served = Served(self._model)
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
            self._open.pop(key, None)
