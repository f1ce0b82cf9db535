"""Calls the host program's functions, which may be async or slow."""

import contextvars
import inspect
import threading
from collections.abc import Awaitable, Callable, Mapping, MutableMapping
from concurrent.futures import CancelledError, Future, wait
from copy import deepcopy
from sys import modules
from typing import TYPE_CHECKING, Any

from dialog.model.datapool import Datapool, Draft, changed_in_place
from recognizer.errors import ModelError, SpidgetError

if TYPE_CHECKING:
    from asyncio import AbstractEventLoop

Action = Callable[[MutableMapping[str, Any], dict[str, Any]], object]
"""A host function. It gets the datapool and the command's slots."""


class ActionTimeoutError(SpidgetError):
    """An action has taken too long, and what it did to the datapool is dropped."""

    def __init__(self, name: str, seconds: float) -> None:
        super().__init__(f"the action {name!r} timed out after {seconds:g} s")


class OutOfTimeError(Exception):
    """An action has used up its `timeout`. A TimeoutError of the action's own is another matter."""


class Host:
    """The functions that the host program has registered."""

    def __init__(
        self, actions: Mapping[str, Action], datapool: Datapool, timeout: float | None
    ) -> None:
        self._actions, self._datapool, self._timeout = actions, datapool, timeout
        self._home_loop = _running_loop()

    def call(self, name: str, slots: Mapping[str, Any], timeout: float | None) -> object:
        """Run an action. With a timeout, it gets a thread and a draft of the datapool."""
        if name not in self._actions:
            raise ModelError(f"the action {name!r} is not registered")
        try:
            return self._run(name, slots, timeout or self._timeout)
        except BaseException as error:
            # It is no Exception, so it would pass every handler and end the host's own task.
            if _is_cancellation(error):
                raise SpidgetError(f"the action {name!r} was cancelled: {error!r}") from error
            raise

    def _run(self, name: str, slots: Mapping[str, Any], timeout: float | None) -> object:
        action = self._actions[name]
        # The loop that made the session owns the host's connections, but it may be the caller.
        loop = None if _running_loop() is self._home_loop else self._home_loop
        if timeout is None:
            with changed_in_place():
                return _awaited(action(self._datapool, dict(slots)), loop, None)
        draft, own_slots = Draft(self._datapool), deepcopy(dict(slots))
        outcome = _in_thread(lambda: _awaited(action(draft, own_slots), loop, timeout))
        is_done = wait([outcome], timeout).done
        if not is_done or isinstance(outcome.exception(), OutOfTimeError):
            raise ActionTimeoutError(name, timeout)
        result = outcome.result()
        draft.commit()
        return result


def _is_cancellation(error: BaseException) -> bool:
    """Whether it is asyncio's CancelledError, or a group of ordinary errors with one among them."""
    cancelled = getattr(modules.get("asyncio"), "CancelledError", CancelledError)
    if isinstance(error, BaseExceptionGroup) and not isinstance(error, Exception):
        return error.split((cancelled, Exception))[1] is None
    return isinstance(error, cancelled | CancelledError)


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
        try:
            async with asyncio.timeout(timeout) as limit:
                return await awaitable
        except TimeoutError:
            if limit.expired():
                raise OutOfTimeError from None
            raise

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
