"""Keeps indexes on disk under a hash of their content, and maps them into memory."""

import hashlib
import json
import logging
import os
import secrets
import zlib
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path

import numpy as np

from recognizer import tuning
from recognizer.index.name_index import NameIndex
from recognizer.languages.language import SpokenLanguage
from recognizer.support.caches import cached_file

_FORMAT = b"spidget index 3\n"
"""Raise the number when the layout, the normaliser or the pronunciations change."""
_HEADER_BYTES = 1024
_ALIGNMENT = 8
_FILES_KEPT = 24


def _tuned_values() -> tuple[float, ...]:
    """Those that decide which pronunciations an index holds."""
    return (
        tuning.GUESS_BEAM_WIDTH, tuning.GUESS_BEAM, tuning.GUESSES, tuning.MAX_GUESS_COST,
        tuning.GUESS_WEIGHT, tuning.FORMS_PER_NAME, tuning.LATER_READING_COST,
        tuning.EVERYDAY_VARIANT_COST,
    )  # fmt: skip


def cached_index(
    content: bytes, language: SpokenLanguage, build: Callable[[], NameIndex]
) -> NameIndex:
    """An index that is missing, outdated or damaged is built anew."""
    digest = hashlib.sha256(content)
    digest.update(_FORMAT + language.pronunciation_version.encode())
    digest.update(repr(_tuned_values()).encode())
    path = cached_file(f"{digest.hexdigest()[:32]}.index")
    with suppress(OSError, ValueError, TypeError):
        return _open(path)
    index = build()
    try:
        _write(path, index)
        return _open(path)
    except OSError as error:
        logging.getLogger("spidget").warning("%s: the index is not kept (%s)", path, error.strerror)
        return index


def _padded(array: np.ndarray) -> bytes:
    return array.tobytes() + bytes(-array.nbytes % _ALIGNMENT)


def _write(path: Path, index: NameIndex) -> None:
    path.parent.mkdir(parents=True, exist_ok=True, mode=0o700)
    layout = json.dumps([(array.dtype.str, len(array)) for array in index]).encode()
    parts = [(_FORMAT + layout).ljust(_HEADER_BYTES), *map(_padded, index)]
    draft, checksum = path.with_suffix(f".{secrets.token_hex(4)}.part"), 0
    try:
        with draft.open("wb") as file:
            for part in parts:
                file.write(part)
                checksum = zlib.crc32(part, checksum)
            file.write(checksum.to_bytes(4, "little"))
        draft.replace(path)
    finally:
        draft.unlink(missing_ok=True)
    with suppress(OSError):
        for old in sorted(path.parent.glob("*.index"), key=os.path.getmtime)[:-_FILES_KEPT]:
            old.unlink()


def _open(path: Path) -> NameIndex:
    data = np.asarray(np.memmap(path, np.uint8, "r"))
    header = data[:_HEADER_BYTES].tobytes()
    checksum = zlib.crc32(data[:-4].data).to_bytes(4, "little")
    if not header.startswith(_FORMAT) or checksum != data[-4:].tobytes():
        raise ValueError("outdated or damaged")
    arrays, position = [], _HEADER_BYTES
    for kind, length in json.loads(header[len(_FORMAT) :]):
        arrays.append(np.frombuffer(data.data, kind, length, position))
        position += arrays[-1].nbytes + -arrays[-1].nbytes % _ALIGNMENT
    with suppress(OSError):
        os.utime(path)  # The least recently used indexes are the ones removed.
    return NameIndex(*arrays)
