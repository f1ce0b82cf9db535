"""Mends a WAV header that gives too short a length, as a recorder that was cut off leaves it."""

import io
import re
from typing import BinaryIO, Literal, cast

_LARGEST_SIZE = 0xFFFFFFFF
_MOST_CHUNKS = 1000
_CHUNK_NAME = re.compile(rb"[A-Za-z_][\w ]{3}")
_TAG_STARTS = (b"ID3", b"TAG", b"APETAGEX")
"""Taggers append these without making a chunk of them."""
_TAIL_BYTES = 65536
"""So much of a file's end is searched for chunks that follow the unstated samples."""
_KNOWN_CHUNK = re.compile(rb"LIST|id3 |ID3 |bext|iXML|cue |smpl|JUNK|PEAK")
_LEAST_SOUND = 64
"""In bytes. Fewer after the stated end are padding."""

ByteOrder = Literal["little", "big"]


def with_true_length(file: BinaryIO) -> BinaryIO | None:
    """Return a view of the file with a mended header, or None if its header leaves no sound out."""
    try:
        return _mended(file)
    finally:
        file.seek(0)


def _mended(file: BinaryIO) -> BinaryIO | None:
    head = _bytes_at(file, 0, 12)
    if head[:4] not in (b"RIFF", b"RIFX", b"RF64") or head[8:] != b"WAVE":
        return None
    order: ByteOrder = "big" if head[:4] == b"RIFX" else "little"
    if not (start := _start_of_samples(file, order)):
        return None
    # RF64 has the length in a chunk of its own, at a fixed place.
    position, width = (28, 8) if head[:4] == b"RF64" else (start - 4, 4)
    stated = int.from_bytes(_bytes_at(file, position, width), order)
    size, stated_end = file.seek(0, io.SEEK_END), start + stated
    padded_end = stated_end + stated % 2
    if size - stated_end < _LEAST_SOUND or any(
        _is_metadata(file, end, size, order) for end in {stated_end, padded_end}
    ):
        return None
    length = min(_end_of_samples(file, stated_end, size, order) - start, _LARGEST_SIZE - 1)
    if length - stated < _LEAST_SOUND:
        return None
    return cast(BinaryIO, _Patched(file, position, length.to_bytes(width, order)))


def _bytes_at(file: BinaryIO, position: int, count: int) -> bytes:
    file.seek(position)
    return file.read(count)


def _start_of_samples(file: BinaryIO, order: ByteOrder) -> int | None:
    position = 12
    for _ in range(_MOST_CHUNKS):
        if len(header := _bytes_at(file, position, 8)) < 8:
            return None
        if header[:4] == b"data":
            return position + 8
        length = int.from_bytes(header[4:], order)
        position += 8 + length + length % 2
    return None


def _is_metadata(file: BinaryIO, position: int, size: int, order: ByteOrder) -> bool:
    """Whether a tag or a chunk begins here. Samples seldom spell a name and a length that fits."""
    header = _bytes_at(file, position, 8)
    if header.startswith(_TAG_STARTS) or _KNOWN_CHUNK.match(header):
        return True
    end = position + 8 + int.from_bytes(header[4:], order)
    return bool(_CHUNK_NAME.match(header)) and end <= size


def _end_of_samples(file: BinaryIO, stated_end: int, size: int, order: ByteOrder) -> int:
    first = max(stated_end, size - _TAIL_BYTES)
    tail = _bytes_at(file, first, size - first)
    for found in _KNOWN_CHUNK.finditer(tail):
        if found.end() + 4 + int.from_bytes(tail[found.end() :][:4], order) <= len(tail):
            return first + found.start()
    return size


class _Patched(io.RawIOBase):
    """A file with a few bytes replaced. Nothing is copied, since the file may be huge."""

    def __init__(self, file: BinaryIO, position: int, patch: bytes) -> None:
        self._file, self._position, self._patch = file, position, patch

    def seek(self, offset: int, whence: int = io.SEEK_SET) -> int:
        return self._file.seek(offset, whence)

    def readinto(self, buffer: memoryview) -> int:  # type: ignore[override]
        start = self._file.tell()
        content = bytearray(self._file.read(len(buffer)))
        for at, byte in enumerate(self._patch, self._position - start):
            if 0 <= at < len(content):
                content[at] = byte
        buffer[: len(content)] = content
        return len(content)
