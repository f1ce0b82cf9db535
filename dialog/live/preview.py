"""Recognizes an utterance while its last pause lasts, in case that is its end."""

from collections.abc import Mapping
from typing import NamedTuple

import numpy as np

from dialog.flow.conversation import Conversation
from dialog.listening.listen import sources_of
from dialog.live.outlook import Outlook, outlook_of
from dialog.model.talk_model import Expectation
from dialog.policy.decision import decide
from dialog.slots.source import SlotSource


class _Situation(NamedTuple):
    """What an understanding rests on, beside the audio. The host may change it at any time."""

    turns: int
    expectations: list[Expectation]
    sources: Mapping[str, SlotSource]


def _situation_of(conversation: Conversation) -> _Situation:
    expectations, datapool = conversation.expectations(), conversation.datapool
    sources = sources_of(expectations, conversation.model, datapool, conversation.scope())
    return _Situation(conversation.turns, expectations, sources)


class Preview:
    """The utterance so far, understood but not yet taken."""

    def __init__(self, conversation: Conversation, samples: np.ndarray) -> None:
        self._conversation, self._situation = conversation, _situation_of(conversation)
        self.understood = conversation.understand(samples)
        self.decision = decide(self.understood)

    def outlook(self) -> Outlook:
        """Return how likely the user is to go on."""
        return outlook_of(
            self.understood,
            self._situation.expectations,
            self._situation.sources,
            self._conversation.model.language,
        )

    def can_be_taken(self) -> bool:
        """Whether it is sure and up to date. If not, the whole utterance is heard again."""
        return self.decision.is_sure and self._situation == _situation_of(self._conversation)
