"""What every engine offers."""

from collections.abc import Mapping
from typing import TYPE_CHECKING, Protocol, TypeAlias

import numpy as np

from recognizer.languages.language import SpokenLanguage
from recognizer.ranking.results import Hypothesis
from recognizer.search.grammar import Grammar
from recognizer.search.settings import SearchSettings
from recognizer.search.word_graph import WordGraph

if TYPE_CHECKING:
    from recognizer.index.shortlist import LongList

SlotGraph: TypeAlias = "WordGraph | LongList"


class Recognizer(Protocol):
    """It keeps nothing between utterances, so threads and sessions can share it."""

    def warm_up(self) -> None:
        """Load whatever the first utterance would wait for."""

    def prepare(self, source: SlotGraph, language: SpokenLanguage) -> None:
        """Do now whatever a new list would make the next utterance wait for."""

    def recognize(
        self,
        samples: np.ndarray,
        grammar: Grammar,
        sources: Mapping[str, SlotGraph],
        settings: SearchSettings,
    ) -> list[Hypothesis]:
        """The n-best for 16 kHz samples, best first. It is empty if nobody speaks."""
