"""Gathers the audio of one utterance, from its first chunk to `audio-stop`."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from recognizer.errors import AudioError
from recognizer.sound.audio import to_samples
from spidget.servers.limits import MAX_AUDIO_SECONDS, MAX_MESSAGE_BYTES
from spidget.servers.wyoming_pcm import PcmFormat
from spidget.servers.wyoming_tails import Tail, Tails, with_beginning


class Recording:
    def __init__(self, host: str, tails: Tails) -> None:
        self._host, self._all_tails = host, tails
        self._tails: list[Tail] = []
        self._pcm = bytearray()
        self._format: PcmFormat | None = None
        self._fault: AudioError | None = None

    def add(self, data: Mapping[str, Any], payload: bytes) -> None:
        """A fault is kept for `samples`, since a client reads nothing before `audio-stop`."""
        try:
            sound = PcmFormat.of_chunk(data, self._format if self._pcm else None)
            most = min(sound.bytes_in(MAX_AUDIO_SECONDS), MAX_MESSAGE_BYTES)
            if len(self._pcm) + len(payload) > most:
                raise AudioError(
                    f"audio: the limit is {MAX_AUDIO_SECONDS} s and {MAX_MESSAGE_BYTES:,} bytes"
                )
        except AudioError as error:
            self._fault = error
            return
        if not self._format:
            self._tails = self._all_tails.take()
        self._format = sound
        self._pcm += payload

    def samples(self) -> np.ndarray:
        """At 16 kHz. There are none if the beginning was lost, so that nothing is acted on."""
        if self._fault:
            raise self._fault
        sound = self._format
        if sound and (pcm := with_beginning(bytes(self._pcm), sound, self._host, self._tails)):
            return to_samples(sound.decode(pcm), sound.rate)
        return np.zeros(0, np.float32)
