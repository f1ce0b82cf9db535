"""Live audio for a session, taken in chunks."""

from collections.abc import Callable
from contextlib import AbstractContextManager
from typing import Any, Literal

import numpy as np

from dialog.flow.conversation import Conversation
from dialog.flow.turn import Turn
from recognizer.sound.audio import RATE, to_samples
from recognizer.sound.endpointing import Endpointer


class AudioStream:
    """Made by `Session.stream`. It serves any number of utterances."""

    def __init__(
        self,
        conversation: Conversation,
        in_turn: Callable[[], AbstractContextManager[None]],
        rate: int,
        pause: float | Literal["auto"] | None,
        timeout: float | None,
        channels: int,
    ) -> None:
        self._conversation, self._in_turn = conversation, in_turn
        self._endpointer = Endpointer(rate, 0.7 if pause == "auto" else pause, timeout, channels)

    @property
    def speaking(self) -> bool:
        """Whether the user has begun to speak. A prompt should stop when this turns true."""
        return self._endpointer.speaking

    def feed(self, chunk: Any, played: Any = None) -> Turn | None:
        """Add samples or 16-bit PCM. Return a turn when an utterance has ended.

        `played` is what the loudspeaker played meanwhile. Its echo is removed.
        """
        utterance = self._endpointer.feed(chunk, played)
        return None if utterance is None else self._take(utterance)

    def finish(self) -> Turn:
        """End the utterance now."""
        return self._take(self._endpointer.flush())

    def _take(self, utterance: np.ndarray) -> Turn:
        with self._in_turn():
            return self._conversation.take(to_samples(utterance, RATE))
