"""Finds a converted Whisper in the cache. The first time, it is fetched and converted."""

import hashlib
import shutil
import tempfile
import threading
from functools import cache
from pathlib import Path

from recognizer.errors import SpidgetError
from recognizer.support.caches import cached_file
from recognizer.whisper.layout import FORMAT, SHAPE
from recognizer.whisper.network import Whisper, write_silence
from recognizer.whisper.published import identity_of, published_folder

_loading = threading.Lock()
_open = cache(Whisper)


def shared_whisper(name: str) -> Whisper:
    """Return the Whisper with this name, hub id or path. It is loaded once for the process."""
    with _loading:
        return _open(installed_folder(name))


def installed_folder(name: str) -> Path:
    """Return the folder of the Whisper with this name, hub id or path."""
    key = hashlib.sha256(f"{FORMAT} {identity_of(name)}".encode()).hexdigest()[:32]
    folder = cached_file(f"{key}.whisper")
    if not (folder / SHAPE).is_file():
        published = published_folder(name)
        try:
            _install(published, folder)
        except OSError as error:
            raise SpidgetError(
                f"{folder} cannot be written ({error.strerror}). Set SPIDGET_CACHE to a folder "
                "with room, or run `spidget prepare` where it can be written"
            ) from error
    return folder


def _install(published: Path, folder: Path) -> None:
    """The folder appears whole or not at all, also if several processes do this at once."""
    from recognizer.whisper.conversion import convert  # Late, since onnx is slow to import.

    folder.parent.mkdir(parents=True, exist_ok=True, mode=0o700)
    with tempfile.TemporaryDirectory(".part", dir=folder.parent) as drafts:
        (draft := Path(drafts, "whisper")).mkdir()
        convert(published, draft)
        write_silence(draft)
        if not (folder / SHAPE).is_file():
            shutil.rmtree(folder, ignore_errors=True)
        try:
            draft.rename(folder)
        except OSError:
            if not (folder / SHAPE).is_file():
                raise
