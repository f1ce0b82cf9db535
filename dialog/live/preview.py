"""Recognizes an utterance while its last pause lasts, in case that is its end."""

from collections.abc import Mapping
from typing import NamedTuple

import numpy as np

from dialog.flow.conversation import Conversation
from dialog.listening.listen import sources_of
from dialog.live.outlook import Outlook, outlook_of
from dialog.matching.understanding import Understanding
from dialog.model.talk_model import Listener
from dialog.slots.source import SlotSource


class _Situation(NamedTuple):
    """What an understanding rests on, beside the audio. The host may change it at any time."""

    turns: int
    listeners: list[Listener]
    sources: Mapping[str, SlotSource]


def _situation_of(conversation: Conversation) -> _Situation:
    listeners, datapool = conversation.listeners(), conversation.datapool
    pending = conversation.state.agenda.pending
    scope = pending.scope(datapool, pending.asked) if pending else None
    sources = sources_of(listeners, conversation.model, datapool, scope)
    return _Situation(conversation.turns, listeners, sources)


class Preview:
    def __init__(self, conversation: Conversation, samples: np.ndarray) -> None:
        self._conversation, self._situation = conversation, _situation_of(conversation)
        self.understood: Understanding = conversation.preview(samples)

    def outlook(self) -> Outlook:
        return outlook_of(self.understood, self._situation.listeners, self._situation.sources)

    def can_be_taken(self) -> bool:
        """In doubt the utterance is heard again, with the rest of its pause."""
        return self.understood.is_sure and self._situation == _situation_of(self._conversation)
