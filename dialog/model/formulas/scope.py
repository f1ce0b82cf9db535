"""What the names in a formula stand for."""

from collections.abc import Iterator, Mapping
from typing import Any

from dialog.languages.language import Language


class Scope(Mapping[str, Any]):
    """Values by their names, and the language that they are read and said in. A datapool is one."""

    language: Language


class LayeredScope(Scope):
    """Several mappings as one scope. A name in an earlier one hides the same in a later one."""

    def __init__(self, language: Language, *layers: Mapping[str, Any]) -> None:
        self.language, self._layers = language, layers

    def __getitem__(self, name: str) -> Any:
        for layer in self._layers:
            if name in layer:
                return layer[name]
        raise KeyError(name)

    def __contains__(self, name: object) -> bool:
        return any(name in layer for layer in self._layers)

    def __iter__(self) -> Iterator[str]:
        return iter(dict.fromkeys(name for layer in reversed(self._layers) for name in layer))

    def __len__(self) -> int:
        return len({*iter(self)})
