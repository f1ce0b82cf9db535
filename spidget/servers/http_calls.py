"""Lets an HTTP client be the host: a turn halts at an action, until the client sends its result."""

import queue
import secrets
import threading
from collections.abc import Callable, MutableMapping
from dataclasses import dataclass, field
from typing import Any, Generic, TypeVar

from fastapi import HTTPException
from pydantic import BaseModel, ConfigDict, StrictBool

from recognizer.errors import SpidgetError

Result = TypeVar("Result")


class CallResult(BaseModel):
    model_config = ConfigDict(extra="forbid")

    datapool: dict[str, Any] = {}
    returns: StrictBool | str | None = None
    error: str | None = None


@dataclass(frozen=True)
class HostCall:
    action: str
    slots: dict[str, Any]
    id: str = field(default_factory=lambda: secrets.token_urlsafe(8))
    answers: "queue.SimpleQueue[CallResult]" = field(default_factory=queue.SimpleQueue)


class Exchange(Generic[Result]):
    """One turn, in a thread of its own, and the calls that it makes to the client."""

    def __init__(self, step: Callable[[], Result], patience: float) -> None:
        self._step, self._patience = step, patience
        self._news: queue.SimpleQueue[HostCall | Result | BaseException] = queue.SimpleQueue()
        self._open: dict[str, HostCall] = {}
        self.thread = threading.Thread(target=self._run, daemon=True)

    def begin(self) -> HostCall | Result:
        self.thread.start()
        return self._next()

    def answer(self, call_id: str, result: CallResult) -> HostCall | Result:
        """A late answer changes nothing, and gets the turn that reports the timeout."""
        if not (call := self._open.pop(call_id, None)):
            raise HTTPException(409, "there is no such call, or it is over")
        call.answers.put(result)
        return self._next()

    def abandon(self) -> None:
        for call in list(self._open.values()):
            call.answers.put(CallResult(error="the client has moved on"))

    def call_client(
        self, action: str, datapool: MutableMapping[str, Any], slots: dict[str, Any]
    ) -> object:
        call = HostCall(action, slots)
        self._open[call.id] = call
        self._news.put(call)
        try:
            result = call.answers.get(timeout=self._patience)
        except queue.Empty:
            raise SpidgetError(f"the client sent no result for {action!r}") from None
        if result.error is not None:
            raise SpidgetError(result.error)
        datapool.update(result.datapool)
        return result.returns

    def _run(self) -> None:
        try:
            self._news.put(self._step())
        except BaseException as error:
            self._news.put(error)

    def _next(self) -> HostCall | Result:
        news = self._news.get()
        if not isinstance(news, HostCall):
            self.thread.join()
        if isinstance(news, BaseException):
            raise news
        return news
