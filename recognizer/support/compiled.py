"""The decorator for loops that numba compiles once and keeps on disk."""

from collections.abc import Callable
from typing import Any, TypeVar, cast

import numba
from numba.core.caching import FunctionCache
from numba.core.runtime import rtsys

Function = TypeVar("Function", bound=Callable[..., Any])

_CHECKED_VERSIONS = ("0.68.",)
"""The short cut below uses numba's internals, so other versions go the long way."""


class _QuickCache(FunctionCache):  # type: ignore[misc]
    """numba loads its whole compiler before it reads its cache, which takes over half a second.

    Finished code needs only the memory allocator.
    """

    def load_overload(self, sig: Any, target_context: Any) -> Any:
        rtsys.initialize(target_context)
        with self._guard_against_spurious_io_errors():
            return self._load_overload(sig, target_context)


def compiled(**options: Any) -> Callable[[Function], Function]:
    def decorate(function: Function) -> Function:
        dispatcher = numba.njit(cache=True, nogil=True, **options)(function)
        if numba.__version__.startswith(_CHECKED_VERSIONS) and dispatcher is not function:
            dispatcher._cache = _QuickCache(function)
        return cast(Function, dispatcher)

    return decorate
