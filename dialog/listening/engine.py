"""Chooses who recognizes: one of the engines in this process, or a server."""

from collections.abc import Callable, Mapping
from pathlib import Path
from typing import Protocol

import numpy as np

from dialog.model.shapes.settings import SettingsShape
from dialog.slots.source import SlotSource
from recognizer.engines.protocol import Recognizer
from recognizer.ranking.results import Hypothesis
from recognizer.search.grammar import Grammar
from recognizer.search.settings import SearchSettings


class Engine(Protocol):
    """Turns audio into an n-best, with a grammar and the sources of its slots."""

    def prepare(self, source: SlotSource) -> None:
        """Do now whatever a new list would make the next utterance wait for."""

    def recognize(
        self,
        samples: np.ndarray,
        grammar: Grammar,
        sources: Mapping[str, SlotSource],
        settings: SearchSettings,
    ) -> list[Hypothesis]:
        """Return the n-best for 16 kHz samples, best first. It is empty if nobody speaks."""


class LocalEngine:
    """A recognizer in this process."""

    def __init__(self, recognizer: Recognizer) -> None:
        self.recognizer = recognizer

    def prepare(self, source: SlotSource) -> None:
        """Compile a list for the recognizer now."""
        self.recognizer.prepare(source.graph, source.language)

    def recognize(
        self,
        samples: np.ndarray,
        grammar: Grammar,
        sources: Mapping[str, SlotSource],
        settings: SearchSettings,
    ) -> list[Hypothesis]:
        """Return the recognizer's n-best."""
        graphs = {key: source.graph for key, source in sources.items()}
        return self.recognizer.recognize(samples, grammar, graphs, settings)


# Each imports its engine late, since typed text needs none of them.
def _remote(settings: SettingsShape) -> Engine:
    from dialog.listening.remote import RemoteEngine

    return RemoteEngine(str(settings.server))


def _kaldi(settings: SettingsShape) -> Engine:
    from recognizer.engines.kaldi import kaldi_recognizer

    return LocalEngine(kaldi_recognizer(Path(str(settings.kaldi))))


def _neural(settings: SettingsShape) -> Engine:
    from recognizer.engines.neural import shared_recognizer

    recognizer = shared_recognizer(Path(settings.moonshine) if settings.moonshine else None)
    if settings.transcriber:
        from recognizer.whisper.installing import shared_whisper

        recognizer = recognizer.with_transcriber(shared_whisper(settings.transcriber))
    return LocalEngine(recognizer)


ENGINES: dict[str, Callable[[SettingsShape], Engine]] = {"server": _remote, "kaldi": _kaldi}
"""By the setting that chooses each. Of several that are set, the first counts."""


def open_engine(settings: SettingsShape) -> Engine:
    """Return the engine that the settings choose, or else the neural one.

    Engines are light. The networks behind them are loaded once and shared.
    """
    chosen = (opener for setting, opener in ENGINES.items() if getattr(settings, setting))
    return next(chosen, _neural)(settings)
