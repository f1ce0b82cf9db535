"""Chooses who recognizes: one of the engines in this process, or a server."""

from collections.abc import Mapping
from pathlib import Path
from typing import Protocol

import numpy as np

from dialog.model.settings_shape import SettingsShape
from dialog.slots.source import SlotSource
from recognizer.engines.protocol import Recognizer
from recognizer.ranking.results import Hypothesis
from recognizer.search.grammar import Grammar
from recognizer.search.settings import SearchSettings


class Engine(Protocol):
    def prepare(self, source: SlotSource) -> None:
        """Do now whatever a new list would make the next utterance wait for."""

    def recognize(
        self,
        samples: np.ndarray,
        grammar: Grammar,
        sources: Mapping[str, SlotSource],
        settings: SearchSettings,
    ) -> list[Hypothesis]: ...


class LocalEngine:
    def __init__(self, recognizer: Recognizer) -> None:
        self.recognizer = recognizer

    def prepare(self, source: SlotSource) -> None:
        self.recognizer.prepare(source.graph)

    def recognize(
        self,
        samples: np.ndarray,
        grammar: Grammar,
        sources: Mapping[str, SlotSource],
        settings: SearchSettings,
    ) -> list[Hypothesis]:
        graphs = {key: source.graph for key, source in sources.items()}
        return self.recognizer.recognize(samples, grammar, graphs, settings)


def open_engine(settings: SettingsShape) -> Engine:
    """Engines are light. The networks behind them are loaded once and shared.

    The imports are late, since typed text needs none of them.
    """
    if settings.server:
        from dialog.listening.remote import RemoteEngine

        return RemoteEngine(settings.server)
    if settings.kaldi:
        from recognizer.engines.kaldi import kaldi_recognizer

        return LocalEngine(kaldi_recognizer(Path(settings.kaldi)))
    from recognizer.engines.neural import shared_recognizer

    return LocalEngine(shared_recognizer(Path(settings.moonshine) if settings.moonshine else None))
