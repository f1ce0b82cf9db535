"""The raw audio in Wyoming's `audio-chunk` events."""

from collections.abc import Mapping
from typing import Any, NamedTuple

import numpy as np

from recognizer.errors import AudioError
from recognizer.sound.audio import check_size


class PcmFormat(NamedTuple):
    rate: int
    width: int
    """The bytes of one sample."""
    channels: int

    @classmethod
    def of_chunk(cls, data: Mapping[str, Any], earlier: "PcmFormat | None") -> "PcmFormat":
        """The format that a chunk states, which must be that of its stream's `earlier` chunks."""
        stated = cls(int(data["rate"]), int(data["width"]), int(data["channels"]))
        check_size(0, stated.channels, stated.rate, "audio")
        if stated.width not in (1, 2, 3, 4) or earlier not in (None, stated):
            raise AudioError("audio: the width must be 1 to 4, and the format must not change")
        return stated

    @property
    def frame_bytes(self) -> int:
        return self.width * self.channels

    def bytes_in(self, seconds: float) -> int:
        return round(seconds * self.rate) * self.frame_bytes

    def decode(self, pcm: bytes) -> np.ndarray:
        """Samples from -1 to 1, with a column for each channel. A last part of a frame is dropped.

        As in WAV files, 8-bit samples are unsigned, and wider ones are signed and little-endian.
        """
        whole = np.frombuffer(pcm, np.uint8, len(pcm) - len(pcm) % self.frame_bytes)
        if self.width == 1:
            return ((whole - 128.0) / 128).reshape(-1, self.channels)
        widened = np.zeros((len(whole) // self.width, 4), np.uint8)
        widened[:, 4 - self.width :] = whole.reshape(-1, self.width)
        return (widened.view("<i4") / 2**31).reshape(-1, self.channels)
