"""Fillers ("uh") and word fragments ("Ali- Alisa"), after Fujimura, Nagao and Masuko."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Literal, NamedTuple

import numpy as np

from recognizer import tuning
from recognizer.languages.phones import BLANK, FILLER, FRAGMENT
from recognizer.networks.phone_model import PhoneScores
from recognizer.search.phone_search import WordSpan


class DisfluentStretch(NamedTuple):
    kind: Literal["filler", "fragment"]
    start: int
    end: int
    confidence: float

    def stretched(self, factor: float) -> "DisfluentStretch":
        return self._replace(start=round(self.start * factor), end=round(self.end * factor))


def propose_events(phones: PhoneScores) -> list[DisfluentStretch]:
    """The frame head gives an event's edges, and the CTC symbols must bear it out."""
    chances = phones.frame_chances[:, [FILLER, FRAGMENT]]
    emitted = np.exp(phones.symbols)
    onsets = np.maximum(np.diff(emitted, axis=0, prepend=0), 0)
    events = []
    edges = np.flatnonzero(
        np.diff(chances.sum(axis=1) > tuning.LIKELY_EVENT, prepend=False, append=False)
    )
    for start, end in edges.reshape(-1, 2).tolist():
        filler, fragment = chances[start:end].sum(axis=0)
        around = onsets[max(start - 1, 0) : end + tuning.SYMBOL_REACH]
        if filler > fragment:
            # The paper's confidence: filler symbols for each phone.
            spoken = max(float(onsets[start:end, 1:FILLER].sum()), 1.0)
            event = DisfluentStretch(
                "filler", start, end, min(float(around[:, FILLER].sum()) / spoken, 1.0)
            )
            needed, shortest = tuning.MIN_FILLER_CONFIDENCE, tuning.SHORTEST_FILLER
        else:
            event = DisfluentStretch(
                "fragment", start, end, min(float(around[:, FRAGMENT].sum()), 1.0)
            )
            needed, shortest = tuning.MIN_FRAGMENT_CONFIDENCE, tuning.SHORTEST_FRAGMENT
        if event.confidence >= needed and end - start >= shortest:
            events.append(event)
    return events


def with_phone_loops(
    phones: PhoneScores, events: Sequence[DisfluentStretch], penalised: bool = True
) -> PhoneScores:
    """Let every path pass over the events' phones, wherever in the grammar it stands."""
    scores = phones.scores.copy()
    for kind, start, end, _ in events:
        stretch = scores[max(start - 1, 0) : end]
        cost = tuning.FRAGMENT_FRAME_COST if penalised and kind == "fragment" else 0.0
        stretch[:, BLANK] = np.maximum(stretch[:, BLANK], stretch.max(axis=1) - cost)
    return replace(phones, scores=scores)


def outside_words(
    events: Sequence[DisfluentStretch], words: Sequence[WordSpan]
) -> list[DisfluentStretch]:
    """Those that the best path passed over. A drawn-out "a" may be a word after all."""

    def in_words(event: DisfluentStretch) -> int:
        return sum(
            max(min(word.end, event.end) - max(word.start, event.start), 0) for word in words
        )

    return [e for e in events if in_words(e) < tuning.EVENT_IN_WORDS * (e.end - e.start)]


def fluent_frames(count: int, events: Sequence[DisfluentStretch]) -> np.ndarray:
    kept = np.ones(count, bool)
    for event in events:
        kept[event.start : event.end] = False
    return kept if kept.any() else ~kept
