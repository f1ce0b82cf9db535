"""The decorator for loops that numba compiles once, and the cache that keeps them on disk.

numba's own cache will not read a folder that it cannot write, fails if it can write nowhere,
and loads the whole compiler first, which takes over half a second.
"""

import hashlib
import os
import pickle
import secrets
import sys
import zlib
from collections.abc import Callable
from contextlib import suppress
from itertools import chain
from pathlib import Path
from typing import Any, TypeVar, cast

import numba
import numpy as np
from numba.core import serialize
from numba.core.caching import NullCache
from numba.core.compiler import CompileResult
from numba.core.runtime import rtsys

from recognizer.support.caches import PREPARED, PREPARING, code_folders

Function = TypeVar("Function", bound=Callable[..., Any])

PORTABLE = {"NUMBA_CPU_NAME": "generic", "NUMBA_CPU_FEATURES": ""}
"""With these variables numba compiles for every processor of this architecture."""
plain_int = cast(Callable[[Any], int], np.intp)
"""Without it, numba compiles a callee once more for each literal or narrow integer it is given."""


def _digest(*parts: object) -> str:
    return hashlib.sha256(repr(parts).encode()).hexdigest()[:12]


class _Cache(NullCache):  # type: ignore[misc]
    """A file for each signature and processor. One that cannot be used is compiled anew."""

    def __init__(self, function: Callable[..., Any]) -> None:
        self._globals, self._source = function.__globals__, Path(function.__globals__["__file__"])
        self._name = f"{self._source.stem}.{function.__name__}.{sys.implementation.cache_tag}"

    def _edition(self) -> str:
        """Constants are compiled in, including those that come from other files."""
        constants = [(k, v) for k, v in self._globals.items() if type(v) in (int, float)]
        source = self._source.read_bytes()
        return f"{self._name}.{_digest(source, constants, numba.__version__, np.__version__)}"

    def _file_name(self, arguments: Any, processor: tuple[str, ...]) -> str:
        return f"{self._edition()}.{_digest([*map(str, arguments)], processor)}.compiled"

    def load_overload(self, sig: Any, target_context: Any) -> Any:
        processor = target_context.codegen().magic_tuple()
        wanted, prepared = [processor], []
        if not os.environ.get(PREPARING):
            wanted, prepared = [processor, (processor[0], *PORTABLE.values())], [PREPARED]
        for name in (self._file_name(sig, kind) for kind in wanted):
            for folder in chain(prepared, code_folders(self._source)):
                with suppress(Exception):  # Unpickling raises errors of many unrelated kinds.
                    packed = zlib.decompress((folder / name).read_bytes())
                    rtsys.initialize(target_context)  # Finished code needs only the allocator.
                    return CompileResult._rebuild(target_context, *pickle.loads(packed))
        return None

    def save_overload(self, sig: Any, data: Any) -> None:
        name = self._file_name(sig, data.codegen.magic_tuple())
        packed = zlib.compress(serialize.dumps(data._reduce()), 1)  # For its checksum.
        for folder in code_folders(self._source):
            draft = folder / f"{name}.{secrets.token_hex(4)}.part"
            with suppress(OSError):
                try:
                    folder.mkdir(parents=True, exist_ok=True)
                    draft.write_bytes(packed)
                    draft.replace(folder / name)
                finally:
                    draft.unlink(missing_ok=True)
                for old in folder.glob(f"{self._name}.*.compiled"):
                    if not old.name.startswith(self._edition()):
                        old.unlink(missing_ok=True)
                return


def compiled(inner: bool = False, **options: Any) -> Callable[[Function], Function]:
    """An `inner` function is called by compiled code alone, which makes it quicker to compile."""

    def decorate(function: Function) -> Function:
        dispatcher = numba.njit(
            nogil=True, no_cfunc_wrapper=True, no_cpython_wrapper=inner, **options
        )(function)
        if dispatcher is not function and not inner:
            dispatcher._cache = _Cache(function)
        return cast(Function, dispatcher)

    return decorate
