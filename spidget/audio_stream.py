"""Live audio for a session, taken in chunks."""

from typing import TYPE_CHECKING, Any

from dialog.flow.conversation import Conversation
from dialog.flow.turn import Turn
from dialog.live.turn_taker import Pause, TurnLock, TurnTaker

if TYPE_CHECKING:
    from dialog.live.sleeper import Sleeper


class AudioStream:
    """Made by `Session.stream`. It serves any number of utterances."""

    def __init__(
        self,
        conversation: Conversation,
        in_turn: TurnLock,
        rate: int,
        pause: Pause,
        timeout: float | None,
        channels: int,
    ) -> None:
        self._taker = TurnTaker(conversation, in_turn, rate, pause, timeout, channels)
        self._sleeper: Sleeper | None = None
        if conversation.model.shape.wake_word and pause is not None:
            from dialog.live import sleeper  # Late: typed text needs none of its networks.

            self._sleeper = sleeper.Sleeper(conversation, self._taker)

    @property
    def awake(self) -> bool:
        """True from the wake word until the dialog sleeps again.

        It is always true with no `wakeWord`, and with a talk button.
        """
        return not self._sleeper or self._sleeper.awake

    @property
    def speaking(self) -> bool:
        """Whether the user has begun to speak. A prompt should stop when this turns true."""
        return self._taker.endpointer.speaking and self.awake

    def feed(self, chunk: Any, played: Any = None) -> Turn | None:
        """Add samples or 16-bit PCM. Return a turn when an utterance has ended.

        `played` is what the loudspeaker played meanwhile. Its echo is removed.
        """
        self._taker.endpointer.intake.add(chunk, played)
        return (self._sleeper or self._taker).listen()

    def finish(self) -> Turn:
        """End the utterance now."""
        return (self._sleeper or self._taker).finish()
