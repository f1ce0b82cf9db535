"""The data that spidgets are bound to."""

import threading
from collections.abc import Iterable, Iterator, Mapping, MutableMapping
from contextlib import contextmanager
from contextvars import ContextVar
from copy import deepcopy
from typing import Any, Protocol

from dialog.files.text_files import did_you_mean
from dialog.languages.language import Language
from dialog.model.formulas.scope import Scope
from dialog.model.undo import Snapshot, UndoLog
from dialog.slots.lists import LONG_LIST, CompiledList, compile_list
from recognizer.errors import ModelError

_OWN_LOGS: ContextVar[tuple[UndoLog, ...]] = ContextVar("the steps of this thread", default=())
_IN_ACTION: ContextVar[bool] = ContextVar("whether the host's code is running", default=False)


class ListConsumer(Protocol):
    """The engine, as far as the datapool needs to know it."""

    def prepare(self, source: CompiledList) -> None:
        """Do now whatever a new list would make the next utterance wait for."""


def _copied(items: Iterable[Any]) -> list[Any]:
    """The entries of a long list are shared, since copying them would take seconds."""
    items = list(items)
    if len(items) > LONG_LIST:
        return items
    return [item if isinstance(item, str) else deepcopy(item) for item in items]


def _copy_of(value: Any) -> Any:
    return _copied(value) if isinstance(value, list) else deepcopy(value)


class Datapool(MutableMapping[str, Any], Scope):
    """A mapping whose lists reach the recognizer.

    A list may be replaced or changed in place, from any thread. A recognition that is
    running keeps the lists that it started with.
    """

    def __init__(
        self, items: Mapping[str, Any], bound: Mapping[str, CompiledList], language: Language
    ) -> None:
        self.language = language
        self._items = {key: _copy_of(value) for key, value in items.items()}
        self._bound = dict(bound)
        self._lock = threading.RLock()
        self._undo_logs: list[UndoLog] = []
        self.engine: ListConsumer | None = None
        """Set by the first audio. A new list is then prepared by the thread that sets it."""

    def __getitem__(self, key: str) -> Any:
        if not self._undo_logs:
            return self._items[key]
        with self._lock:
            value = self._items[key]
            for log in self._undo_logs:
                if log not in _OWN_LOGS.get():
                    log.share(key)
                elif _IN_ACTION.get() and key not in log.handed_out:
                    log.handed_out[key] = Snapshot(value)
            return value

    def __contains__(self, key: object) -> bool:
        return key in self._items

    def __iter__(self) -> Iterator[str]:
        return iter(list(self._items))

    def __len__(self) -> int:
        return len(self._items)

    def __repr__(self) -> str:
        return f"Datapool({self._items!r})"

    def __setitem__(self, key: str, value: Any) -> None:
        if key not in self._items:
            raise ModelError(f"the datapool has no item {key!r}.{did_you_mean(key, self._items)}")
        if key not in self._bound:
            self._replace(key, value, None)
            return
        if isinstance(value, str | bytes | Mapping) or not isinstance(value, Iterable):
            raise ModelError(f"{key!r} fills a slot, so it must be a list, not {value!r:.60}")
        items = _copied(value)
        self._replace(key, items, self._compile(key, _copied(items)))

    def __delitem__(self, key: str) -> None:
        """Items are declared by the model, so deleting one only empties it."""
        self[key] = [] if key in self._bound else None

    def _replace(self, key: str, value: Any, compiled: "CompiledList | None") -> None:
        with self._lock:
            for log in self._undo_logs:
                if log in _OWN_LOGS.get():
                    log.replaced.setdefault(key, (self._items[key], self._bound.get(key)))
                else:
                    log.forget(key)
            self._put(key, value, compiled)

    def _put(self, key: str, value: Any, compiled: "CompiledList | None") -> None:
        self._items[key] = value
        if compiled is not None:
            self._bound[key] = compiled

    def _compile(self, key: str, items: list[Any]) -> CompiledList:
        known = self._bound[key]
        if known.items == items:
            return known
        compiled = compile_list(key, items, self.language, known)
        if self.engine:
            self.engine.prepare(compiled)
        return compiled


class Draft(MutableMapping[str, Any]):
    """Stands in for the datapool while an action may run late. Only `commit` changes that."""

    def __init__(self, datapool: Datapool) -> None:
        self._datapool = datapool
        self._own: dict[str, Any] = {}
        self._as_read: dict[str, Any] = {}

    def __getitem__(self, key: str) -> Any:
        if key not in self._own:
            value = self._datapool[key]
            # Other objects of the host's, such as a connection, cannot be copied.
            if not isinstance(value, list | dict | set):
                return value
            self._as_read[key], self._own[key] = _copy_of(value), _copy_of(value)
        return self._own[key]

    def __iter__(self) -> Iterator[str]:
        return iter(self._datapool)

    def __len__(self) -> int:
        return len(self._datapool)

    def __setitem__(self, key: str, value: Any) -> None:
        self._as_read.pop(key, None)
        self._own[key] = value

    def __delitem__(self, key: str) -> None:
        self[key] = [] if key in self._datapool._bound else None

    def commit(self) -> None:
        """Write into the datapool what the action has changed."""
        for key, value in list(self._own.items()):
            if key not in self._as_read or self._as_read[key] != value:
                self._datapool[key] = value


def slot_list(datapool: Datapool, key: str) -> CompiledList:
    """The compiled list, made anew if the list was changed in place."""
    with datapool._lock:
        if datapool._bound[key].items != datapool._items[key]:
            datapool._bound[key] = datapool._compile(key, _copied(datapool._items[key]))
        return datapool._bound[key]


def bind_list(datapool: Datapool, key: str, compiled: CompiledList) -> None:
    """Set a list that has been compiled already, for all sessions. No failed turn undoes this."""
    items = [dict(item) if isinstance(item, dict) else item for item in compiled.items]
    with datapool._lock:
        for log in datapool._undo_logs:
            log.forget(key)
        datapool._put(key, items, compiled)


@contextmanager
def undone_on_error(datapool: Datapool) -> Iterator[None]:
    """If the block raises, undo what it did to the datapool. What other threads did stays."""
    log = UndoLog()
    earlier = _OWN_LOGS.set((*_OWN_LOGS.get(), log))
    with datapool._lock:
        datapool._undo_logs.append(log)
    try:
        yield
    except BaseException:
        with datapool._lock:
            for snapshot in reversed(log.handed_out.values()):
                snapshot.restore()
            for key, (value, compiled) in log.replaced.items():
                datapool._put(key, value, compiled)
        raise
    finally:
        with datapool._lock:
            datapool._undo_logs.remove(log)
        _OWN_LOGS.reset(earlier)


@contextmanager
def changed_in_place() -> Iterator[None]:
    """Mark a block that may change what it fetches, as in `datapool["cart"].append(item)`."""
    earlier = _IN_ACTION.set(True)
    try:
        yield
    finally:
        _IN_ACTION.reset(earlier)
