"""Calls the host program's functions, which may be async or slow."""

import contextvars
import inspect
import threading
from collections.abc import Awaitable, Callable, Mapping, MutableMapping
from concurrent.futures import Future, wait
from copy import deepcopy
from sys import modules
from typing import TYPE_CHECKING, Any

from dialog.model.datapool import Datapool, Draft
from recognizer.errors import ModelError, SpidgetError

if TYPE_CHECKING:
    from asyncio import AbstractEventLoop

Action = Callable[[MutableMapping[str, Any], dict[str, Any]], object]
"""A host function. It gets the datapool and the command's slots."""


class ActionTimeoutError(SpidgetError):
    def __init__(self, name: str, seconds: float) -> None:
        super().__init__(f"the action {name!r} timed out after {seconds:g} s")


class Host:
    def __init__(
        self, actions: Mapping[str, Action], datapool: Datapool, timeout: float | None
    ) -> None:
        self._actions, self._datapool, self._timeout = actions, datapool, timeout
        self._home_loop = _running_loop()

    def call(self, name: str, slots: Mapping[str, Any], timeout: float | None) -> object:
        """With a timeout, the action gets a thread and a draft of the datapool."""
        if name not in self._actions:
            raise ModelError(f"the action {name!r} is not registered")
        action, timeout = self._actions[name], timeout or self._timeout
        # The loop that made the session owns the host's connections, but it may be the caller.
        loop = None if _running_loop() is self._home_loop else self._home_loop
        if timeout is None:
            return _awaited(action(self._datapool, dict(slots)), loop, None)
        draft, own_slots = Draft(self._datapool), deepcopy(dict(slots))
        outcome = _in_thread(lambda: _awaited(action(draft, own_slots), loop, timeout))
        if not wait([outcome], timeout).done or isinstance(outcome.exception(), TimeoutError):
            raise ActionTimeoutError(name, timeout)
        result = outcome.result()
        draft.commit()
        return result


def _running_loop() -> "AbstractEventLoop | None":
    """asyncio is slow to import, and no loop runs before somebody has."""
    try:
        return modules["asyncio"].get_running_loop()
    except (KeyError, AttributeError, RuntimeError):
        return None


def _awaited(result: object, loop: "AbstractEventLoop | None", timeout: float | None) -> object:
    if not inspect.isawaitable(result):
        return result
    import asyncio

    async def finish(awaitable: Awaitable[object]) -> object:
        return await asyncio.wait_for(awaitable, timeout)

    if loop and loop.is_running():
        return asyncio.run_coroutine_threadsafe(finish(result), loop).result()
    if _running_loop():
        return _in_thread(lambda: asyncio.run(finish(result))).result()
    return asyncio.run(finish(result))


def _in_thread(work: Callable[[], object]) -> Future[object]:
    """A daemon, unlike a pool's threads, so that an action that hangs cannot hold up the exit."""
    outcome: Future[object] = Future()

    def run() -> None:
        try:
            outcome.set_result(work())
        except BaseException as error:
            outcome.set_exception(error)

    threading.Thread(target=contextvars.copy_context().run, args=[run], daemon=True).start()
    return outcome
