"""Keeps tables on disk that take a good part of a start to work out."""

import hashlib
import json
import secrets
from collections.abc import Callable
from contextlib import suppress
from typing import Any

from recognizer.support.caches import cached_file


def kept_table(kind: str, origin: bytes, make: Callable[[], Any]) -> Any:
    """What `make` gives, as JSON holds it. `origin` is all that it depends on, its code included.

    A file that is missing or damaged is made anew.
    """
    path = cached_file(f"{hashlib.sha256(origin).hexdigest()[:32]}.{kind}")
    with suppress(OSError, ValueError):
        checksum, _, text = path.read_bytes().partition(b"\n")
        if checksum == _checksum(text):
            return json.loads(text)
    text = json.dumps(make(), separators=(",", ":")).encode()
    draft = path.with_suffix(f".{secrets.token_hex(4)}.part")
    with suppress(OSError):
        try:
            path.parent.mkdir(parents=True, exist_ok=True, mode=0o700)
            draft.write_bytes(_checksum(text) + b"\n" + text)
            draft.replace(path)
        finally:
            draft.unlink(missing_ok=True)
    return json.loads(text)


def _checksum(text: bytes) -> bytes:
    return hashlib.sha256(text).hexdigest().encode()
