"""What lies on the stack."""

from dataclasses import dataclass
from typing import ClassVar

from dialog.model.talk_model import Expectation, TalkModel


@dataclass(frozen=True)
class Frame:
    """One move that is under way. Each pattern has a subclass, whose fields are saved with it."""

    name: ClassVar[str]
    """What a saved session calls it. It must never change."""
    is_boundary: ClassVar[bool] = False
    """Whether the frames below it belong to another talk."""
    is_fleeting: ClassVar[bool] = False
    """Whether it is dropped as soon as another frame of the same talk is put on the stack."""

    def expectations(self, model: TalkModel) -> list[Expectation]:
        """Return what may be said because this frame is on top."""
        return []

    def as_saved(self) -> "Frame":
        """Return the frame to store in its place, which holds no part of a secret."""
        return self
