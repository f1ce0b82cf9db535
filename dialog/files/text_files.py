"""The one text reader, for files as editors and spreadsheets save them."""

import codecs
import logging
import re
from collections.abc import Iterable
from pathlib import Path

from rapidfuzz import process, utils
from rapidfuzz.distance import OSA

from recognizer.errors import ModelError

MAX_FILE_BYTES = 200_000_000
MAX_LINES = 4_000_000
_MARKS = [
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
]
_NOT_TEXT = {
    rb"\s*\{\\rtf": "Rich Text (RTF)",
    rb"%PDF-": "a PDF",
    rb"PK\x03\x04": "an office document or a zip archive",
    rb"\xd0\xcf\x11\xe0": "an old or password-protected Word or Excel file",
    rb"\x1f\x8b": "a gzip archive",
    rb"(?i)\s*<(!doctype html|html[\s>])": "a web page",
    rb"\s*<\?xml": "XML",
    rb"version https://git-lfs": "a Git LFS pointer",
}

log = logging.getLogger("spidget")


def read_bytes(path: Path, limit: int = MAX_FILE_BYTES) -> bytes:
    try:
        size = path.stat().st_size
        with path.open("rb") as file:
            # A pipe or a device reports no size, so the read is bounded as well.
            data = b"" if size > limit else file.read(size + 1 if path.is_file() else limit + 1)
    except (OSError, ValueError) as error:
        raise ModelError(f"{path}: {getattr(error, 'strerror', None) or error}") from error
    if max(size, len(data)) > limit:
        raise ModelError(f"{path}: larger than the limit of {limit / 1e6:g} MB")
    return data


def read_text(path: Path, limit: int = MAX_FILE_BYTES) -> str:
    """Read UTF-8, UTF-16, UTF-32 or Windows-1252. Every kind of line end becomes a newline."""
    return text_of(read_bytes(path, limit), path)


def text_of(data: bytes, path: Path) -> str:
    for signature, kind in _NOT_TEXT.items():
        if re.match(signature, data[:100].removeprefix(codecs.BOM_UTF8)):
            raise ModelError(f"{path}: this is {kind}, not a text file. Save it as plain text")
    text = _decode(data, path)
    if "\0" in text:
        raise ModelError(f"{path}: not a text file")
    if max(text.count("\n"), text.count("\r")) > MAX_LINES:
        raise ModelError(f"{path}: more than the limit of {MAX_LINES:,} lines")
    # Files that were joined have a mark at the start of each part.
    text = text.rstrip("\x1a").replace("\r\n", "\n").replace("\r", "\n")
    return text.lstrip("\ufeff").replace("\n\ufeff", "\n")


def wide_encoding(data: bytes) -> str | None:
    """Which kind of UTF-16 or UTF-32 this is, if any."""
    encoding = next((name for mark, name in _MARKS if data.startswith(mark)), None)
    head = data[:400]
    if encoding is None and head.count(0) > len(head) // 4:
        return "utf-16-le" if head[1::2].count(0) > head[::2].count(0) else "utf-16-be"
    return encoding


def is_western(data: bytes) -> bool:
    """Text that is partly UTF-8, or has long runs of high bytes, is not Windows-1252."""
    return not re.search(
        rb"[\xc2-\xc5][\x80-\xbf]|\xe2\x80[\x80-\xbf]|[\x80-\xff]{4}|[\x81\x8d\x8f\x90\x9d]", data
    )


def _decode(data: bytes, path: Path) -> str:
    encoding = wide_encoding(data)
    try:
        return data.decode(encoding or "utf-8")
    except UnicodeDecodeError as error:
        line = data.count(b"\n", 0, error.start) + 1
    if encoding or data.startswith(codecs.BOM_UTF8) or not is_western(data):
        raise ModelError(f"{path}:{line}: the encoding is unknown or mixed. Save it as UTF-8")
    log.warning("%s:%d: not UTF-8, so it is read as Windows-1252", path, line)
    return data.decode("cp1252")


def some_of(things: Iterable[object], most: int = 20) -> str:
    """For a message: the first few, and how many more there are."""
    names = [*map(str, things)]
    return ", ".join(names[:most]) + (f" and {len(names) - most} more" if names[most:] else "")


def resolve_path(written: str, folder: Path) -> Path:
    """A path as written in a file, perhaps on Windows, relative to that file's folder."""
    return folder / written.strip().replace("\\", "/")


def did_you_mean(name: str, known: Iterable[str]) -> str:
    """The end of an error message: the nearest known name, or else the known ones."""
    names = list(known)
    nearest = process.extractOne(
        name,
        names,
        scorer=OSA.normalized_similarity,
        processor=utils.default_process,
        score_cutoff=0.5,
    )
    if nearest:
        return f" Did you mean {nearest[0]!r}?"
    return f" There are: {', '.join(names[:20])}." if names else ""
