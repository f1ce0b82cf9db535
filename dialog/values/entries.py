"""An entry of a list, as a slot holds it."""

from collections.abc import Mapping
from types import MappingProxyType
from typing import Any

NO_DETAILS: Mapping[str, Any] = MappingProxyType({})


class Entry(str):
    """A list entry: the text as its list spells it, and the other keys that travel with it."""

    details: Mapping[str, Any] = NO_DETAILS
