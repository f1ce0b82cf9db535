"""The value of a secret slot, which stays marked wherever it is copied."""

from collections.abc import Iterable, Mapping
from typing import Any

MASK = "****"


class Secret(str):
    """Text like any other to the host, but prompts, `repr` and saved sessions leave it out."""

    def __repr__(self) -> str:
        return repr(MASK)


def masked(value: Any) -> Any:
    """Return a value with each secret in it masked."""
    if isinstance(value, list | tuple):
        return [masked(item) for item in value]
    if isinstance(value, Mapping):
        return {key: masked(item) for key, item in value.items()}
    return MASK if isinstance(value, Secret) else value


def scrubbed(text: str, values: Iterable[Any]) -> str:
    """A message of the host's, without those of the values that are secret."""
    for value in values:
        if isinstance(value, Secret) and value:
            text = text.replace(value, MASK)
    return text
