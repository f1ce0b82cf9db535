"""The one interface to recognition, and the choice among its implementations."""

from collections.abc import Mapping
from pathlib import Path
from typing import Protocol

import numpy as np

from dialog.loading.schema import SettingsShape
from dialog.slots.source import SlotSource
from recognizer.errors import ModelError
from recognizer.results import Hypothesis, SearchSettings
from recognizer.search.grammar import Grammar
from recognizer.search.word_graph import WordGraph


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


class DefaultEngine:
    def __init__(self, folder: Path | None) -> None:
        from recognizer.engine import shared_recognizer  # Late, since typed text needs none of it.

        self.recognizer = shared_recognizer(folder)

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


class KaldiEngine:
    def __init__(self, folder: Path) -> None:
        from recognizer.kaldi import kaldi_recognizer

        self.recognizer = kaldi_recognizer(folder)

    def prepare(self, source: SlotSource) -> None:
        """vosk compiles all lists together, with the utterance."""

    @staticmethod
    def graphs(sources: Mapping[str, SlotSource]) -> dict[str, WordGraph]:
        graphs = {}
        for key, source in sources.items():
            if not isinstance(source.graph, WordGraph):
                raise ModelError(f"list {key!r}: a list this long needs the default engine")
            graphs[key] = source.graph
        return graphs

    def recognize(
        self,
        samples: np.ndarray,
        grammar: Grammar,
        sources: Mapping[str, SlotSource],
        settings: SearchSettings,
    ) -> list[Hypothesis]:
        return self.recognizer.recognize(samples, grammar, self.graphs(sources), settings)


def open_engine(settings: SettingsShape) -> Engine:
    """Engines are light. The networks behind them are loaded once and shared."""
    if settings.server:
        from dialog.engines.remote import RemoteEngine

        return RemoteEngine(settings.server)
    if settings.kaldi:
        return KaldiEngine(Path(settings.kaldi))
    return DefaultEngine(Path(settings.moonshine) if settings.moonshine else None)
