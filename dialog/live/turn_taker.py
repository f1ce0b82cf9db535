"""Makes turns of live audio."""

from collections.abc import Callable
from contextlib import AbstractContextManager, suppress
from typing import Literal

import numpy as np

from dialog import tuning
from dialog.flow.conversation import Conversation
from dialog.flow.turn import Turn
from dialog.live.preview import Preview
from dialog.policy.decision import Decision
from recognizer.errors import SpidgetError
from recognizer.sound.audio import RATE, to_samples
from recognizer.sound.endpointing import Endpointer
from recognizer.sound.intake import CHUNK_SECONDS, Chunk

Pause = float | Literal["auto"] | None
TurnLock = Callable[[], AbstractContextManager[None]]


class TurnTaker:
    """Collects audio until an utterance ends, and hands that to the conversation."""

    def __init__(
        self,
        conversation: Conversation,
        in_turn: TurnLock,
        rate: int,
        pause: Pause,
        timeout: float | None,
        channels: int,
    ) -> None:
        if isinstance(pause, str) and pause != "auto":
            raise SpidgetError(f'pause must be seconds, "auto" or None, and not {pause!r}')
        self._conversation, self._in_turn, self._pause = conversation, in_turn, pause
        self.endpointer = Endpointer(rate, None, timeout, channels)
        self._preview: Preview | None = None
        self.restart()

    def restart(self) -> None:
        """Forget the utterance so far."""
        self.endpointer.restart()
        self._previewed = 0
        self._speech_goes_on()

    def listen(self) -> Turn | None:
        """Read the endpointer's intake, up to the end of one turn."""
        return self.take() if any(map(self.add, self.endpointer.intake.chunks())) else None

    def add(self, chunk: Chunk) -> bool:
        """Whether the utterance, or the wait for one, ends with this chunk."""
        endpointer = self.endpointer
        endpointer.add(chunk)
        if not endpointer.quiet:
            self._speech_goes_on()
        elif not endpointer.silent:
            self._preview = None  # It may have been a soft word.
        if self._should_preview():
            self._look_ahead()
        return endpointer.has_ended

    def take(self) -> Turn:
        """The turn for the utterance so far."""
        utterance, preview = self.endpointer.so_far(), self._preview
        self.restart()
        return self._take(utterance, preview)

    def finish(self) -> Turn:
        """The turn for all audio up to now, even if no speech has been noticed in it."""
        for chunk in self.endpointer.intake.chunks():
            self.endpointer.add(chunk)
            self._preview = self._preview if self.endpointer.silent else None
        utterance, preview = self.endpointer.flush(), self._preview
        self.restart()
        return self._take(utterance, preview)

    def decision(self) -> Decision:
        """Return what `take` would go by."""
        with self._in_turn():
            if not (self._preview and self._preview.can_be_taken()):
                self._preview = self._new_preview()
            return self._preview.decision

    def _speech_goes_on(self) -> None:
        self._preview = None
        self._has_looked = False
        self.endpointer.pause = tuning.USUAL_PAUSE if self._pause == "auto" else self._pause

    def _should_preview(self) -> bool:
        """Once in a pause. With many pauses, only those that might end the turn are worth it."""
        endpointer = self.endpointer
        if self._has_looked or self._pause not in ("auto", None):
            return False
        if endpointer.quiet * CHUNK_SECONDS >= tuning.USUAL_PAUSE:
            return True
        affordable = self._previewed <= tuning.PREVIEW_EFFORT * endpointer.length
        return affordable and endpointer.silent >= tuning.PREVIEW_AFTER

    def _look_ahead(self) -> None:
        self._has_looked = True
        self._previewed += self.endpointer.length
        with self._in_turn(), suppress(SpidgetError):  # The turn itself will report it.
            self._preview = self._new_preview()
            if self._pause == "auto":
                self.endpointer.pause = self._preview.outlook().pause

    def _new_preview(self) -> Preview:
        return Preview(self._conversation, to_samples(self.endpointer.so_far(), RATE))

    def _take(self, utterance: np.ndarray, preview: Preview | None) -> Turn:
        with self._in_turn():
            if preview and preview.can_be_taken():
                return self._conversation.take(preview.understood)
            return self._conversation.take(to_samples(utterance, RATE))
