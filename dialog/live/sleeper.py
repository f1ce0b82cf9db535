"""Keeps live audio from the dialog until a wake word is said, or an answer is due."""

from collections import deque
from collections.abc import Iterator
from enum import Enum, auto

from dialog import tuning
from dialog.flow.conversation import Conversation
from dialog.flow.turn import Turn
from dialog.live.turn_taker import TurnTaker
from recognizer.sound.intake import Chunk
from recognizer.wake.spotter import Detection, Spotter


class _Mood(Enum):
    ASLEEP = auto()
    ON_TRIAL = auto()
    """A doubtful wake word ran on into more speech, which counts if it is surely a command."""
    CALLED = auto()
    ASKING = auto()


def _is_question(prompt: str) -> bool:
    return prompt.rstrip(" \n\"')").endswith("?")


def _awaits_answer(conversation: Conversation) -> bool:
    """Whether the dialog has just asked something. Its greeting and its giving up do not count."""
    memory = conversation.dialog.memory
    if conversation.question or not conversation.turns:
        return bool(conversation.question)
    if memory.failures:
        return _is_question(memory.prompt) or _is_question(memory.last_answer)
    return _is_question(memory.prompt) and memory.prompt == memory.last_answer


class Sleeper:
    """Stands before a TurnTaker, and passes on only the audio that is meant for the dialog."""

    def __init__(self, conversation: Conversation, taker: TurnTaker) -> None:
        model = conversation.model
        self._conversation, self._taker, self._endpointer = conversation, taker, taker.endpointer
        self._spotter = Spotter(
            model.shape.wake_word, model.language, model.settings.wake_sensitivity
        )
        self._reprompts = self._endpointer.timeout is not None
        self._endpointer.timeout = self._endpointer.timeout or tuning.ATTENTION
        self._backlog: deque[Chunk] = deque()
        """What followed the wake word while that was being recognized."""
        self._mood, self._turns, self._since_wake = _Mood.ASLEEP, -1, 0

    @property
    def awake(self) -> bool:
        """Whether speech would now reach the dialog without a wake word."""
        if self._turns != self._conversation.turns and not self._is_hearing:
            return _awaits_answer(self._conversation)
        return self._mood in (_Mood.CALLED, _Mood.ASKING)

    def listen(self) -> Turn | None:
        """Read the endpointer's intake, up to the end of one turn."""
        self._follow_dialog()
        live = self._endpointer.intake.chunks()
        while chunk := self._backlog.popleft() if self._backlog else self._next_of(live):
            if self._mood is _Mood.ASLEEP:
                continue
            self._since_wake += 1
            if self._taker.add(chunk):
                if turn := self._end():
                    return turn
            elif self._mood is _Mood.ON_TRIAL and self._since_wake > tuning.LONGEST_TRIAL:
                self._sleep()
        return None

    def finish(self) -> Turn:
        """Asleep, nothing has been said to the dialog, and it does not move."""
        if turn := self.listen() or (self._wakes(self._spotter.flush()) and self.listen()):
            return turn
        if self._mood is _Mood.ASKING or (self._endpointer.speaking and self._is_meant()):
            return self._after(self._taker.finish())
        self._spotter.forget()
        if self._mood is not _Mood.CALLED:
            self._sleep()
        return Turn(rejection="noInput", talk=self._conversation.talk)

    @property
    def _is_hearing(self) -> bool:
        return self._mood is not _Mood.ASLEEP and self._endpointer.speaking

    def _next_of(self, live: Iterator[Chunk]) -> Chunk | None:
        for chunk in live:
            if not self._wakes(self._spotter.add(chunk)):
                return chunk
            if self._backlog:
                return self._backlog.popleft()
        return None

    def _wakes(self, detection: Detection | None) -> bool:
        if not detection:
            return False
        if self.awake:
            is_content = self._endpointer.length > detection.age + tuning.WAKE_WORD_DELAY
            if is_content or not detection.is_sure:
                return False
        self._taker.restart()
        self._backlog, self._since_wake = deque(detection.following), 0
        self._mood = _Mood.CALLED if detection.is_sure else _Mood.ON_TRIAL
        return True

    def _end(self) -> Turn | None:
        if self._is_meant() if self._endpointer.speaking else self._minds_silence():
            return self._after(self._taker.take())
        if self._mood is _Mood.CALLED and self._endpointer.speaking:
            self._taker.restart()
        else:
            self._sleep()
        return None

    def _is_meant(self) -> bool:
        """Whether the speech so far is for the dialog."""
        if self._mood is _Mood.ON_TRIAL:
            return self._taker.decision().is_sure
        spoken_until = self._since_wake - self._endpointer.quiet
        if self._mood is _Mood.CALLED and spoken_until <= tuning.WAKE_WORD_TAIL:
            return self._taker.decision().act is not None
        return self._mood is not _Mood.ASLEEP

    def _minds_silence(self) -> bool:
        """Nobody owes an answer to the first talk's "What can I do for you?"."""
        conversation = self._conversation
        is_under_way = conversation.talk != conversation.model.first_listening_talk()
        is_owed = is_under_way or bool(conversation.question)
        return self._mood is _Mood.ASKING and self._reprompts and is_owed

    def _after(self, turn: Turn) -> Turn:
        self._spotter.forget()
        self._follow_dialog()
        return turn

    def _follow_dialog(self) -> None:
        """The host's events and typed turns may ask questions too."""
        if self._turns != self._conversation.turns and not self._is_hearing:
            self._turns = self._conversation.turns
            self._sleep()
            if _awaits_answer(self._conversation):
                self._mood = _Mood.ASKING

    def _sleep(self) -> None:
        self._mood = _Mood.ASLEEP
        self._taker.restart()
