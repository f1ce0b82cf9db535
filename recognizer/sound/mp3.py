"""Gives an MP3 its true length.

libsndfile reads no further than the length that it expects. Without a length header it guesses
from the first frame, and files joined end to end carry the header of the first alone.
"""

import re
from collections.abc import Iterator

_KILOBITS = {
    True: (0, 32, 40, 48, 56, 64, 80, 96, 112, 128, 160, 192, 224, 256, 320, 0),
    False: (0, 8, 16, 24, 32, 40, 48, 56, 64, 80, 96, 112, 128, 144, 160, 0),
}
"""By whether the frame is MPEG-1."""
_RATES = (44100, 48000, 32000, 0)
_RATE_DIVISORS = {3: 1, 2: 2, 0: 4}
_FRAME_OR_TAG = re.compile(rb"\xff[\xe2\xe3\xf2\xf3\xfa\xfb]..|ID3[\x02-\x04]\x00", re.S)
_MAX_STEPS = 200_000
"""Over an hour of frames, which is far past what is read."""


def tag_length(head: bytes) -> int:
    """Of the ID3 tag that these ten bytes begin, or 0."""
    if not head.startswith(b"ID3") or len(head) < 10:
        return 0
    return 10 + sum((byte & 127) << 7 * place for place, byte in enumerate(head[9:5:-1]))


def _frame_length(header: bytes) -> int:
    """0 if this is no header of layer III."""
    if len(header) < 4 or header[0] != 0xFF or not _FRAME_OR_TAG.match(header):
        return 0
    version = header[1] >> 3 & 3
    rate = _RATES[header[2] >> 2 & 3] // _RATE_DIVISORS[version]
    bits = 1000 * _KILOBITS[version == 3][header[2] >> 4]
    return (144 if version == 3 else 72) * bits // rate + (header[2] >> 1 & 1) if rate * bits else 0


def _frames(content: bytes) -> Iterator[bytes]:
    position, in_step = 0, False
    for _ in range(_MAX_STEPS):
        if not (found := _FRAME_OR_TAG.search(content, position)):
            return
        start = found.start()
        end = start + _frame_length(found[0])
        # Out of step, bytes of a tag or picture may look like a header. Two in a row do not.
        in_step = end > start and (
            (in_step and start == position) or bool(_frame_length(content[end : end + 4]))
        )
        if in_step and end <= len(content):
            yield content[start:end]
        position = end if in_step else start + (tag_length(content[start : start + 10]) or 1)


def _side_information_end(header: bytes) -> int:
    is_mono = header[3] >> 6 == 3
    return 4 + ((32, 17) if header[1] >> 3 & 3 == 3 else (17, 9))[is_mono]


def _stated_frames(frame: bytes) -> int | None:
    """What a length header says. None for a frame of sound."""
    tag = frame[_side_information_end(frame) :]
    if tag[:4] not in (b"Xing", b"Info"):
        return None
    return int.from_bytes(tag[8:12]) if int.from_bytes(tag[4:8]) & 1 else 0


def with_true_length(content: bytes) -> bytes:
    """The same sound, behind a length header that counts all of it."""
    frames = list(_frames(content))
    sound = [frame for frame in frames if _stated_frames(frame) is None]
    if not sound or (_stated_frames(frames[0]) or 0) >= len(sound):
        return content
    if len({(f[1] & 0x18, f[2] & 0x0C, f[3] >> 6 == 3) for f in sound}) > 1:
        raise ValueError("its rate or channels change midway. Convert it to WAV")
    first = sound[0]
    header = bytes([0xFF, first[1] | 1, 0x90 | first[2] & 0x0C, first[3]])
    counted = b"Xing" + (1).to_bytes(4) + len(sound).to_bytes(4)
    lead = header.ljust(_side_information_end(header), b"\0") + counted
    return lead.ljust(_frame_length(header), b"\0") + b"".join(sound)
