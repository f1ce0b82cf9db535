"""Gives a command back its first words, where they went to the wake service.

Home Assistant sends its audio to the wake service until that reports the wake word, and only
the rest to speech-to-text. Of "turn off the bed light" that may be "bed light", which turns it on.
"""

import threading
import time
from collections.abc import Sequence

import numpy as np

from spidget.servers.wyoming_pcm import PcmFormat

_FRESH_SECONDS = 3
"""Audio that begins so soon after the report of a wake word is taken for its command."""
_LONGEST_TAIL_SECONDS = 15
"""A client that sends the wake service more than this is not changing over to speech-to-text."""
_IDLE_SECONDS = 1
"""A wake stream that is still open has ended when no chunk has come for so long."""
_REPEAT_SECONDS = 1
"""So much of an utterance, found in a tail, shows that both services get the same audio."""
_FADING_SECONDS = 0.1
"""At the start of a tail, in which the wake word itself may still sound."""
_SPEECH_SHARE = 0.2
"""Sound that reaches this share of the wake word's peak may be speech."""


class Tail:
    """The audio that the wake service got after the end of a wake word."""

    def __init__(self, host: str, sound: PcmFormat, wake_word: bytes, pcm: bytes) -> None:
        self.host, self.format, self.pcm = host, sound, pcm
        self.reported = self._last_chunk = time.monotonic()
        self.is_void = False
        self._peak_of_wake_word = self._peak(wake_word)
        self._ended = threading.Event()

    def add(self, pcm: bytes) -> None:
        self._last_chunk = time.monotonic()
        if len(self.pcm) + len(pcm) > self.format.bytes_in(_LONGEST_TAIL_SECONDS):
            self.end(is_void=True)
        if not self._ended.is_set():
            self.pcm += pcm

    def end(self, is_void: bool = False) -> None:
        """A tail `is_void` if the client has gone on to something else than the command."""
        self.is_void = self.is_void or is_void
        self._ended.set()

    def wait_for_end(self) -> bool:
        """Return whether it came. The wake service may be behind with the client's chunks."""
        deadline = time.monotonic() + _FRESH_SECONDS
        while not self._ended.wait(self._last_chunk + _IDLE_SECONDS - time.monotonic()):
            if time.monotonic() >= self._last_chunk + _IDLE_SECONDS:
                break
            if time.monotonic() > deadline:
                return False
        return True

    def missing_from(self, pcm: bytes) -> bytes:
        """The part that `pcm` does not repeat, as a client with a buffer of its own would."""
        own, other = self.pcm, memoryview(pcm)
        if own in pcm:
            return b""
        for start in range(0, len(own), self.format.frame_bytes):
            if own.startswith(other[: len(own) - start], start):
                # Equal samples of silence are no sign of a repeat.
                is_silent = len(set(own[start : start + len(pcm)])) <= self.format.width
                return own if is_silent else own[:start]
        return own

    def may_be_speech(self, part: bytes) -> bool:
        later = part[self.format.bytes_in(_FADING_SECONDS) :]
        return self._peak(later) > _SPEECH_SHARE * self._peak_of_wake_word

    def _peak(self, pcm: bytes) -> float:
        return float(np.abs(self.format.decode(pcm)).max(initial=0))


class Tails:
    """The tails of all connections, since the command comes on another than its wake word."""

    def __init__(self) -> None:
        self._waiting: list[Tail] = []
        self._lock = threading.Lock()

    def offer(self, tail: Tail) -> None:
        with self._lock:
            self._waiting = [*self._fresh(), tail]

    def take(self) -> list[Tail]:
        """Those that may belong to an utterance that begins now."""
        with self._lock:
            fresh, self._waiting = self._fresh(), []
        return fresh

    def _fresh(self) -> list[Tail]:
        oldest = time.monotonic() - _FRESH_SECONDS
        return [tail for tail in self._waiting if tail.reported > oldest and not tail.is_void]


def with_beginning(pcm: bytes, sound: PcmFormat, host: str, tails: Sequence[Tail]) -> bytes | None:
    """The whole utterance, or None if it may lack words that cannot be put back."""
    own = [tail for tail in tails if (tail.host, tail.format) == (host, sound)]
    # With two wake words at once, or one from another host, it is not known whose this is.
    if len(own) == len(tails) == 1:
        tail = own[0]
        # A client that feeds both services at once never ends its tail, but repeats it.
        is_repeated = pcm[: sound.bytes_in(_REPEAT_SECONDS)] in tail.pcm
        if is_repeated or (tail.wait_for_end() and not tail.is_void):
            return tail.missing_from(pcm) + pcm
    is_clipped = any(tail.may_be_speech(tail.missing_from(pcm)) for tail in tails)
    return None if is_clipped else pcm
