"""The microphone and the loudspeaker, through sounddevice."""

import queue
from collections.abc import Generator, Iterator
from contextlib import contextmanager
from typing import Any

import numpy as np
import soxr

from recognizer.acoustic.audio import RATE
from recognizer.errors import SpidgetError

_BLOCK_SECONDS = 0.05
_STALL_SECONDS = 3.0


class DeviceError(SpidgetError):
    """No sound device, or one that stopped working."""


@contextmanager
def _port_audio(doing: str) -> Iterator[Any]:
    try:
        import sounddevice
    except OSError as error:
        raise DeviceError("PortAudio is not installed (on Debian: libportaudio2)") from error
    try:
        yield sounddevice
    except (sounddevice.PortAudioError, ValueError) as error:
        raise DeviceError(f"cannot {doing}: {error}") from error


def microphones() -> list[tuple[int, str]]:
    with _port_audio("list the devices") as sounddevice:
        return [
            (d["index"], d["name"]) for d in sounddevice.query_devices() if d["max_input_channels"]
        ]


class Microphone:
    def __init__(self, device: str | None) -> None:
        if not microphones():
            raise DeviceError("no microphone was found")
        with _port_audio("use the microphone") as sounddevice:
            found = sounddevice.query_devices(
                int(device) if device and device.isdigit() else device, "input"
            )
            self.name, self._index, self.rate = found["name"], found["index"], RATE
            try:
                sounddevice.check_input_settings(self._index, 1, "int16", samplerate=RATE)
            except sounddevice.PortAudioError:
                self.rate = int(found["default_samplerate"])

    def record(self) -> Generator[np.ndarray, None, None]:
        """Blocks of 16-bit samples, until the iterator is closed."""
        blocks: queue.SimpleQueue[np.ndarray] = queue.SimpleQueue()
        with _port_audio(f"record from {self.name!r}") as sounddevice:
            stream = sounddevice.InputStream(
                self.rate, int(self.rate * _BLOCK_SECONDS), self._index, 1, "int16",
                callback=lambda block, *_: blocks.put(block[:, 0].copy()),
            )  # fmt: skip
            try:
                stream.start()
                while True:
                    yield blocks.get(timeout=_STALL_SECONDS)
            except queue.Empty:
                # PortAudio tells no one when a device goes away. The blocks just stop.
                raise DeviceError(f"the microphone {self.name!r} stopped sending sound") from None
            finally:
                stream.close(ignore_errors=True)


def play(samples: np.ndarray) -> None:
    with _port_audio("play the prompt") as sounddevice:
        rate = int(sounddevice.query_devices(kind="output")["default_samplerate"])
        sounddevice.play(soxr.resample(samples, RATE, rate), rate, blocking=True)
