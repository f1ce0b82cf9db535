"""The frames of a conversation, the latest on top."""

from dataclasses import dataclass, field

from dialog.flow.state.frame import Frame
from dialog.flow.state.question import Question

MAX_WAITING = 8
"""Of the commands that wait below the open question, and of the talks that events interrupt."""


@dataclass
class Stack:
    """Past its limits, the oldest frames are dropped."""

    frames: list[Frame] = field(default_factory=list)

    @property
    def top(self) -> Frame | None:
        """The latest frame."""
        return self.frames[-1] if self.frames else None

    @property
    def question(self) -> Question | None:
        """The open question, if there is one."""
        return self.top if isinstance(self.top, Question) else None

    @property
    def boundary(self) -> Frame | None:
        """The frame of the latest event that has interrupted a talk."""
        return self.frames[self._start - 1] if self._start else None

    @property
    def in_this_talk(self) -> list[Frame]:
        """The frames above that boundary."""
        return self.frames[self._start :]

    @in_this_talk.setter
    def in_this_talk(self, frames: list[Frame]) -> None:
        self.frames[self._start :] = frames

    def push(self, frame: Frame) -> None:
        """Put a frame on top."""
        if self.top and self.top.is_fleeting and not frame.is_boundary:
            self.pop()
        self.frames.append(frame)
        self.in_this_talk = self.in_this_talk[-MAX_WAITING - 1 :]
        if len(boundaries := self._boundaries) > MAX_WAITING:
            del self.frames[: boundaries[0] + 1]

    def pop(self) -> Frame:
        """Take off the top frame, and return it."""
        return self.frames.pop()

    def pop_question(self) -> Question | None:
        """Take off the open question and return it, if there is one."""
        if question := self.question:
            self.pop()
        return question

    def clear_this_talk(self) -> None:
        """Drop all commands that wait in this talk."""
        self.in_this_talk = []

    def forget_other_talks(self) -> None:
        """Drop all that events have interrupted."""
        self.frames = self.in_this_talk

    @property
    def _boundaries(self) -> list[int]:
        return [at for at, frame in enumerate(self.frames) if frame.is_boundary]

    @property
    def _start(self) -> int:
        return max(self._boundaries, default=-1) + 1
