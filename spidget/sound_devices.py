"""The microphone and the loudspeaker, through sounddevice."""

import queue
from collections import deque
from collections.abc import Generator, Iterator
from contextlib import contextmanager
from typing import Any

import numpy as np
import soxr

from recognizer.acoustic.audio import RATE
from recognizer.errors import SpidgetError

_BLOCK_SECONDS = 0.032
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
    def __init__(self, device: str | None, channels: int) -> None:
        if not microphones():
            raise DeviceError("no microphone was found")
        with _port_audio("use the microphone") as sounddevice:
            found = sounddevice.query_devices(
                int(device) if device and device.isdigit() else device, "input"
            )
            self.name, self._index, self.channels = found["name"], found["index"], channels
            self.rate = RATE
            try:
                sounddevice.check_input_settings(self._index, channels, "float32", samplerate=RATE)
            except sounddevice.PortAudioError:
                self.rate = int(found["default_samplerate"])
                sounddevice.check_input_settings(
                    self._index, channels, "float32", samplerate=self.rate
                )
        self._unplayed: deque[np.ndarray] = deque()

    def play_while_recording(self, samples: np.ndarray) -> None:
        """Queue a prompt for a duplex recording. Empty samples stop the prompt at once."""
        size = int(self.rate * _BLOCK_SECONDS)
        prompt = soxr.resample(samples, RATE, self.rate) if len(samples) else samples
        self._unplayed = deque(np.pad(prompt, (0, -len(prompt) % size)).reshape(-1, size))

    def record(
        self, duplex: bool = False
    ) -> Generator[tuple[np.ndarray, np.ndarray | None], None, None]:
        """Blocks of what is heard, each with what was played, until the iterator is closed."""
        blocks: queue.SimpleQueue[tuple[np.ndarray, np.ndarray | None]] = queue.SimpleQueue()

        def on_input(heard: np.ndarray, *_: object) -> None:
            blocks.put((heard.copy(), None))

        def on_both(heard: np.ndarray, output: np.ndarray, *_: object) -> None:
            unplayed = self._unplayed
            output[:, 0] = unplayed.popleft() if unplayed else 0
            blocks.put((heard.copy(), output[:, 0].copy()))

        with _port_audio(f"record from {self.name!r}") as sounddevice:
            timing = self.rate, int(self.rate * _BLOCK_SECONDS)
            if duplex:
                devices, channels = (self._index, None), (self.channels, 1)
                stream = sounddevice.Stream(
                    *timing, devices, channels, "float32", "low", callback=on_both
                )
            else:
                stream = sounddevice.InputStream(
                    *timing, self._index, self.channels, "float32", callback=on_input
                )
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
