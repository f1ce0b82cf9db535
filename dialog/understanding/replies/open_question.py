"""What understanding is told of the question that the dialog has just asked."""

import re
from collections.abc import Collection, Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, NamedTuple

from dialog.model.talk_model import Command
from dialog.understanding.acts import FilledSlot
from dialog.understanding.choices.options import OpenOffer
from dialog.understanding.replies.labels import QuestionKind


class LastCommand(NamedTuple):
    """The command that has just been carried out."""

    command: Command
    slots: Mapping[str, FilledSlot]
    """Those that were said, but for secrets."""
    utterance: str


@dataclass(frozen=True)
class OpenQuestion:
    """With no command, the dialog waits for a new request."""

    kind: QuestionKind = QuestionKind.NOTHING
    command: Command | None = None
    asked: str | None = None
    """The key of the slot whose value it asks for."""
    slots: Mapping[str, FilledSlot] = field(default_factory=dict)
    """What the form holds so far, by key."""
    latest: frozenset[str] = frozenset()
    """The slots that the last utterance has filled."""
    offer: OpenOffer | None = None
    last: LastCommand | None = None
    """Where no form is open, what a follow-up would carry on from."""

    @cached_property
    def values(self) -> dict[str, Any]:
        """The values of those slots."""
        return {key: slot.value for key, slot in self.slots.items()}

    def holds(self, key: str, values: Collection[Any]) -> bool:
        """Whether a slot has one of these values already."""
        return key in self.values and self.values[key] in values

    def reads_back(self, key: str) -> bool:
        """Whether it is the author's closing question, and says the value of this slot."""
        is_closing = self.kind is QuestionKind.YES_OR_NO and not self.asked
        wordings = self.command.shape.confirm if self.command and is_closing else ()
        return any(re.search(rf"{{[^}}]*\b{re.escape(key)}\b", one) for one in wordings)

    @property
    def open_slots(self) -> list[str]:
        """The keys of the slots that a reply in free wording may fill."""
        if not (command := self.command):
            return []
        if self.asked in command.secrets:  # A PIN with a digit too many must not become an amount.
            keys = [str(self.asked)]
        else:
            keys = [
                name
                for name, slot in command.shape.slots.items()
                if not (slot.repeat or slot.secret)
            ]
            is_detail = self.asked and "." in self.asked and not command.slot(self.asked).repeat
            keys += [str(self.asked)] if is_detail else []
        return [key for key in keys if command.slot(key).type not in ("dictation", "yesNo")]
