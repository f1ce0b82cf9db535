"""The Python API."""

import os
import threading
from collections.abc import Callable, Iterator, Mapping, MutableMapping
from contextlib import contextmanager
from datetime import datetime
from numbers import Integral, Real
from typing import Any, Literal

import numpy as np

from dialog.files.text_files import did_you_mean, log
from dialog.flow.conversation import Conversation
from dialog.flow.turn import Turn
from dialog.listening.listen import Utterance, prepare_meaning
from dialog.model.loading.loader import load_model
from recognizer.errors import AudioError, SpidgetError
from recognizer.sound.audio import RATE, read_audio, to_samples
from spidget.argument_types import check_type
from spidget.audio_stream import AudioStream
from spidget.shipped import find_model

__all__ = ["AudioStream", "Session", "Turn", "load"]


def load(
    model: str | os.PathLike[str],
    *,
    actions: Mapping[str, Callable[[Any, dict[str, Any]], object]] | None = None,
    clock: Callable[[], datetime] = datetime.now,
    saved: str | bytes | None = None,
) -> "Session":
    """Start a session with a talk model file, or with a shipped model such as "car".

    `actions` are the functions that the model names, each called as action(datapool, slots).
    `clock` tells what "tomorrow" and "now" mean.
    `saved` is what `Session.save` gave. The session goes on from there.
    """
    check_type("model", model, str | os.PathLike, "a path or the name of a shipped model")
    check_type("saved", saved, str | bytes | bytearray | None, "the text that `save` gave")
    _check_functions(actions, clock)
    talk_model = load_model(find_model(model))
    for name, place in (talk_model.actions() | talk_model.validators()).items():
        if actions is not None and name not in actions:
            where, hint = talk_model.locate(place), did_you_mean(name, actions)
            log.warning("%s: the action %r is not among `actions`.%s", where, name, hint)
    prepare_meaning(talk_model)
    return Session(Conversation(talk_model, actions, clock, saved, host_acts=True))


def _check_functions(actions: Any, clock: Any) -> None:
    check_type("actions", actions, Mapping | None, "a mapping of names to functions")
    functions = {f"actions[{name!r}]": action for name, action in (actions or {}).items()}
    for name, function in {**functions, "clock": clock}.items():
        check_type(name, function, Callable, "a function")  # type: ignore[arg-type]


class Session:
    """One user's conversation, made by `load`. Sessions share the recognizer and nothing else."""

    def __init__(self, conversation: Conversation) -> None:
        self._conversation = conversation
        self._turn_lock = threading.RLock()
        self._open_turns = 0

    @property
    def datapool(self) -> MutableMapping[str, Any]:
        """The model's data. A changed list holds from the next utterance on."""
        return self._conversation.datapool

    @property
    def talk(self) -> str:
        """The name of the active talk."""
        return self._conversation.talk

    @property
    def prompt(self) -> str:
        """What the dialog said last, or its greeting before the first turn."""
        return self._conversation.prompt

    @property
    def finished(self) -> bool:
        """Whether the dialog has reached a talk that listens for nothing."""
        return self._conversation.finished

    def hear(self, audio: Any, rate: int | None = None) -> Turn:
        """Take one utterance: a file's path or bytes, or samples or 16-bit PCM with their rate."""
        if isinstance(audio, str | os.PathLike) or (isinstance(audio, bytes) and rate is None):
            return self._take(read_audio(audio))
        if rate is None:
            raise AudioError("samples need their rate: session.hear(samples, 16000)")
        if not str(rate).isdigit():
            check_type("rate", rate, Real, "a number of samples a second")
        if isinstance(audio, bytes | bytearray):
            audio = np.frombuffer(audio, "<i2", len(audio) // 2)
        return self._take(to_samples(audio, int(rate)))

    def read(self, text: str) -> Turn:
        """Take one typed utterance. Empty text counts as silence."""
        check_type("text", text, str, "text")
        return self._take(text)

    def press(self, keys: str) -> Turn:
        """Take one entry on a telephone's keypad, such as "12*50#"."""
        check_type("keys", keys, str, 'text such as "12#"')
        with self._turn():
            return self._conversation.press(keys)

    def raise_event(self, name: str, items: Mapping[str, Any] | None = None) -> Turn:
        """Interrupt the dialog with one of the model's `events`, after setting datapool items."""
        check_type("name", name, str, "text")
        check_type("items", items, Mapping | None, "a mapping of datapool items to values")
        with self._turn(alone=True):
            return self._conversation.raise_event(name, items or {})

    def save(self) -> str:
        """The session as JSON, for `load(model, saved=...)`. It holds no secret slot."""
        with self._turn(alone=True):
            return self._conversation.save()

    def stream(
        self,
        rate: int = RATE,
        *,
        pause: float | Literal["auto"] | None = "auto",
        timeout: float | None = None,
        channels: int = 1,
    ) -> AudioStream:
        """Take live audio in chunks.

        An utterance ends after `pause` seconds of quiet. With "auto" the wait depends on the
        words so far, and with None it lasts until `finish`.
        After `timeout` seconds with no speech, the dialog gets a turn with no input.
        Of several `channels`, the one with the best SNR is recognized.
        """
        check_type("rate", rate, Real, "a number of samples a second")
        check_type("pause", pause, Real | str | None, 'seconds, "auto" or None')
        check_type("timeout", timeout, Real | None, "seconds or None")
        check_type("channels", channels, Integral, "a whole number")
        return AudioStream(self._conversation, self._turn, rate, pause, timeout, channels)

    def _take(self, utterance: Utterance) -> Turn:
        with self._turn():
            return self._conversation.take(utterance)

    @contextmanager
    def _turn(self, alone: bool = False) -> Iterator[None]:
        """Other threads wait. What must be `alone` cannot be done halfway through a turn."""
        with self._turn_lock:
            if alone and self._open_turns:
                raise SpidgetError("an action cannot save its session, or raise an event in it")
            self._open_turns += 1
            try:
                yield
            finally:
                self._open_turns -= 1
