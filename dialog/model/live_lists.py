"""Lists that change for every session of a model at once, and are compiled only once."""

import threading
from collections.abc import Mapping
from dataclasses import dataclass, field, fields
from typing import Any
from weakref import WeakValueDictionary

from dialog.model.datapool import Datapool, bind_list
from dialog.model.talk_model import TalkModel
from dialog.slots.lists import CompiledList, compile_list


@dataclass(frozen=True, eq=False)
class LiveModel(TalkModel):
    """A talk model that keeps track of its sessions' datapools."""

    _newest: dict[str, CompiledList] = field(default_factory=dict)
    _datapools: WeakValueDictionary[int, Datapool] = field(default_factory=WeakValueDictionary)
    _lock: threading.Lock = field(default_factory=threading.Lock)

    @classmethod
    def of(cls, model: TalkModel) -> "LiveModel":
        """Return the same model, with lists that can be replaced."""
        return cls(**{one.name: getattr(model, one.name) for one in fields(model) if one.init})

    def new_datapool(self) -> Datapool:
        """Return a datapool that has the newest lists, and will get later ones."""
        datapool = super().new_datapool()
        with self._lock:
            self._datapools[id(datapool)] = datapool
            _bind(datapool, self._newest)
        return datapool

    def replace_lists(self, lists: Mapping[str, list[Any]]) -> bool:
        """Return whether any has changed. Those that fill no slot of the model are passed over."""
        known = {**self.lists, **self._newest}
        changed = {
            key: compile_list(key, items, self.language, known[key])
            for key, items in lists.items()
            if key in known and items != known[key].items
        }
        with self._lock:
            self._newest.update(changed)
            for datapool in list(self._datapools.values()):
                _bind(datapool, changed)
        return bool(changed)


def _bind(datapool: Datapool, lists: Mapping[str, CompiledList]) -> None:
    for key, compiled in lists.items():
        bind_list(datapool, key, compiled)
