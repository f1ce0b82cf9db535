"""Notes what one step of a turn does to the datapool, so that only this can be undone."""

from operator import is_
from typing import Any

from dialog.slots.lists import LONG_LIST, CompiledList


class Snapshot:
    """The content of a list, mapping or set and of all those inside it, to be put back in place."""

    def __init__(self, value: Any) -> None:
        self._contents: dict[int, tuple[Any, Any]] = {}
        waiting = [value]
        while waiting:
            part = waiting.pop()
            if isinstance(part, tuple):
                waiting += part
            elif isinstance(part, list | dict | set) and id(part) not in self._contents:
                self._contents[id(part)] = part, part.copy()
                if len(part) <= LONG_LIST:  # Going through a million entries would take seconds.
                    waiting += part.values() if isinstance(part, dict) else part

    def is_unchanged(self) -> bool:
        """Whether every container still holds the very same objects."""
        return all(_has_same_members(*pair) for pair in self._contents.values())

    def restore(self) -> None:
        """Put the earlier content back into the same containers."""
        for container, content in self._contents.values():
            if isinstance(container, list):
                container[:] = content
            elif not _has_same_members(container, content):
                container.clear()
                container.update(content)


def _has_same_members(container: Any, content: Any) -> bool:
    if isinstance(container, set):
        return container == content
    same_values = not isinstance(container, dict) or all(
        map(is_, [*container.values()], content.values())
    )
    return len(container) == len(content) and same_values and all(map(is_, [*container], content))


class UndoLog:
    """The items that a step has replaced, or has handed to an action that may change them."""

    def __init__(self) -> None:
        self.replaced: dict[str, tuple[Any, CompiledList | None]] = {}
        """Each item's earlier value, with its compiled list if it fills a slot."""
        self.handed_out: dict[str, Snapshot] = {}

    def forget(self, key: str) -> None:
        """Keep the item as it is now, since another thread has set it."""
        self.replaced.pop(key, None)
        self.handed_out.pop(key, None)

    def share(self, key: str) -> None:
        """Another thread has fetched the item. If the step has only read it, leave it to them."""
        if key in self.handed_out and self.handed_out[key].is_unchanged():
            del self.handed_out[key]
