"""The data that spidgets are bound to."""

import threading
from collections.abc import Callable, Iterable, Iterator, Mapping, MutableMapping
from copy import deepcopy
from typing import Any, Protocol

from dialog.files.text_files import did_you_mean
from dialog.slots.lists import LONG_LIST, CompiledList, compile_list
from recognizer.errors import ModelError


class ListConsumer(Protocol):
    def prepare(self, source: CompiledList) -> None: ...


def _copied(items: Iterable[Any]) -> list[Any]:
    """The entries of a long list are shared, since copying them would take seconds."""
    items = list(items)
    if len(items) > LONG_LIST:
        return items
    return [item if isinstance(item, str) else deepcopy(item) for item in items]


def _copy_of(value: Any) -> Any:
    return _copied(value) if isinstance(value, list) else deepcopy(value)


class Datapool(MutableMapping[str, Any]):
    """A mapping whose lists reach the recognizer.

    A list may be replaced or changed in place, from any thread. A recognition that is
    running keeps the lists that it started with.
    """

    def __init__(self, items: Mapping[str, Any], bound: Mapping[str, CompiledList]) -> None:
        self._items = {key: _copy_of(value) for key, value in items.items()}
        self._bound = dict(bound)
        self._lock = threading.Lock()
        self.engine: ListConsumer | None = None
        """Set by the first audio. A new list is then prepared by the thread that sets it."""

    def __getitem__(self, key: str) -> Any:
        return self._items[key]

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
            self._items[key] = value
            return
        if isinstance(value, str | bytes | Mapping) or not isinstance(value, Iterable):
            raise ModelError(f"{key!r} fills a slot, so it must be a list, not {value!r:.60}")
        items = _copied(value)
        bound = self._compile(key, _copied(items))
        with self._lock:
            self._items[key], self._bound[key] = items, bound

    def __delitem__(self, key: str) -> None:
        """Items are declared by the model, so deleting one only empties it."""
        self[key] = [] if key in self._bound else None

    def _compile(self, key: str, items: list[Any]) -> CompiledList:
        known = self._bound[key]
        if known.items == items:
            return known
        compiled = compile_list(key, items, known)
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
        for key, value in list(self._own.items()):
            if key not in self._as_read or self._as_read[key] != value:
                self._datapool[key] = value


def slot_list(datapool: Datapool, key: str) -> CompiledList:
    """The compiled list, made anew if the list was changed in place."""
    with datapool._lock:
        if datapool._bound[key].items != datapool._items[key]:
            datapool._bound[key] = datapool._compile(key, _copied(datapool._items[key]))
        return datapool._bound[key]


def checkpoint(datapool: Datapool) -> Callable[[], None]:
    """Return a function that puts the datapool back as it is now."""
    with datapool._lock:
        saved = {
            key: list(value)
            if isinstance(value, list)
            else dict(value)
            if isinstance(value, dict)
            else value
            for key, value in datapool._items.items()
        }
        bound = dict(datapool._bound)

    def restore() -> None:
        with datapool._lock:
            datapool._items, datapool._bound = saved, bound

    return restore
