"""Goes through the n-best until one hypothesis has an intent and listed slots."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from datetime import datetime
from typing import Any, Literal

from dialog import tuning
from dialog.matching.intent_matcher import Alignment
from dialog.matching.reading import Reader, Reading, written
from dialog.model.settings_shape import SettingsShape
from dialog.model.talk_model import Listener
from dialog.slots.slot_list import popularity_cost
from dialog.slots.source import Entry, SlotSource
from recognizer.errors import SpidgetError
from recognizer.language.lexicon import sound_alike
from recognizer.language.normalise import normalise
from recognizer.ranking.results import Hypothesis
from recognizer.search.word_graph import DICTATION

MAX_TEXT_LENGTH = 2000
MAX_TEXT_WORDS = 200
MAX_CHOICES = 8

Rejection = Literal["noInput", "noMatch", "unlisted"]


@dataclass(frozen=True)
class FilledSlot:
    value: Any
    confidence: float
    choices: tuple[Any, ...] = ()
    """The value and its rivals, where the utterance cannot tell them apart."""


@dataclass(frozen=True)
class Understanding:
    n_best: Sequence[Hypothesis]
    listener: Listener | None = None
    """None if the utterance is rejected."""
    slots: Mapping[str, FilledSlot] = field(default_factory=dict)
    utterance: str = ""
    confidence: float = 0.0
    acceptance: float = 0.0
    """What is held against the rejection threshold: the confidence, before rivals share it."""
    alignment: Alignment = ()
    rejection: Rejection | None = None
    unlisted: Mapping[str, str] = field(default_factory=dict)
    """The slot whose words are in no list, and those words."""
    meant: "Understanding | None" = None
    """With an unlisted name, the command and its other slots."""
    doubted: "Understanding | None" = None
    """What would have been understood, but for the rejection threshold."""


def typed_hypothesis(text: str) -> list[Hypothesis]:
    """Typed text as an n-best of one."""
    if len(text) > MAX_TEXT_LENGTH or len(words := normalise(text)) > MAX_TEXT_WORDS:
        raise SpidgetError(
            f"text is limited to {MAX_TEXT_LENGTH} characters and {MAX_TEXT_WORDS} words"
        )
    return [Hypothesis(text.strip(), words, 0.0, 1.0, origin="typed")] if text.strip() else []


class Matcher:
    def __init__(
        self,
        listeners: Sequence[Listener],
        sources: Mapping[str, SlotSource],
        settings: SettingsShape,
        now: datetime,
    ) -> None:
        self._reader = Reader(listeners, sources, settings.max_intent_distance, now)
        self._settings = settings

    def understand(self, n_best: Sequence[Hypothesis]) -> Understanding:
        if not n_best:
            return Understanding(n_best, rejection="noInput")
        searched = n_best[:1] if self._settings.slot_matching == "firstBest" else n_best
        best = self._weigh(n_best, self._readings(searched, fuzzy=False))
        typed_loosely = best and n_best[0].is_typed and best.acceptance < tuning.SURELY_TYPED
        if not best or typed_loosely or best.acceptance < self._settings.reject_below:
            near = self._weigh(n_best, self._readings(searched[:3], fuzzy=True))
            if near and (not best or typed_loosely or near.acceptance > best.acceptance):
                best = near
        if best and best.acceptance >= self._settings.reject_below:
            return best
        # Words that were heard clearly, or else the recognizer's own report of an unlisted name.
        suspects = [h for h in searched[:3] if h.confidence > tuning.CLEARLY_HEARD] + [
            h for h in searched if h.is_unlisted
        ]
        for hypothesis in suspects:
            reading = self._reader.read(hypothesis, unlisted=True)
            if reading and (names := [s for s in reading.mentions if reading.value(s) is None]):
                known = {
                    s: FilledSlot(reading.value(s), 1.0) for s in reading.mentions if s not in names
                }
                heard = {s: written(hypothesis, reading.mentions[s]) for s in names}
                meant = Understanding(n_best, reading.match.listener, known)
                return Understanding(
                    n_best, rejection="unlisted", unlisted=heard, meant=meant, doubted=best
                )
        return Understanding(n_best, rejection="noMatch", doubted=best)

    def _readings(self, hypotheses: Sequence[Hypothesis], fuzzy: bool) -> list[Reading]:
        readings: list[Reading] = []
        for hypothesis in (h for h in hypotheses if not h.is_unlisted):
            if readings and hypothesis.score < max(r.score for r in readings) - tuning.RIVAL_MARGIN:
                break
            if reading := self._reader.read(hypothesis, fuzzy):
                readings.append(reading)
        return sorted(readings, key=lambda reading: -reading.score)

    def _weigh(self, n_best: Sequence[Hypothesis], readings: list[Reading]) -> Understanding | None:
        """The best reading, with its confidence shared out among the rival readings."""
        if not readings:
            return None
        best = readings[0]
        weights = [math.exp((r.score - best.score) / tuning.TEMPERATURE) for r in readings]
        same_intent = [
            (reading, weight)
            for reading, weight in zip(readings, weights, strict=True)
            if reading.match.listener is best.match.listener
        ]
        slots = {name: self._fill(name, best, same_intent) for name in best.mentions}
        # A doubtful slot is a reason to ask, and only a doubtful sentence a reason to reject.
        spelling = min(map(best.spelling_confidence, best.mentions), default=1.0)
        heard = best.hypothesis.confidence * spelling * (1 - best.match.distance / 2)
        # Stray speech imitates a single word most easily, so that must be surer.
        acceptance = heard**2 if len(best.hypothesis.words) == 1 else heard
        intent_share = sum(weight for _, weight in same_intent) / sum(weights)
        confidence = min([heard * intent_share, *(slot.confidence for slot in slots.values())])
        match, utterance = (
            best.match,
            best.utterance({name: slot.value for name, slot in slots.items()}),
        )
        return Understanding(
            n_best, match.listener, slots, utterance, confidence, acceptance, match.alignment
        )

    def _fill(self, slot: str, best: Reading, readings: list[tuple[Reading, float]]) -> FilledSlot:
        value, command = best.value(slot), best.match.listener.command
        assert command is not None
        if command.calls[slot].source == DICTATION:  # It has rival wordings, and none is a choice.
            return FilledSlot(value, best.slot_confidence(slot))
        shares: dict[object, float] = {}
        values: dict[object, Any] = {}
        for reading, weight in readings:
            alike = slot in reading.mentions and sound_alike(reading.words(slot), best.words(slot))
            for rival in reading.mentions[slot].values if slot in reading.mentions else (None,):
                key = (rival, repr(rival.details)) if isinstance(rival, Entry) else rival
                shares[key], values[key] = max(shares.get(key, 0), 1.0 if alike else weight), rival
        confidence = best.slot_confidence(slot) / sum(shares.values())
        offered = command.shape.slots[slot].pick if confidence < self._settings.confirm_below else 0
        entries = {key: rival for key, rival in values.items() if isinstance(rival, Entry)}
        choices = [
            entry for key, entry in entries.items() if offered or shares[key] >= tuning.CLOSE_RIVAL
        ]
        # Among entries that the audio cannot tell apart, the most popular comes first.
        tied = sorted((e for key, e in entries.items() if shares[key] == 1.0), key=popularity_cost)
        choices = (tied + [e for e in choices if not any(e is t for t in tied)])[
            : offered or MAX_CHOICES
        ]
        value = tied[0] if tied else value
        return FilledSlot(value, confidence, tuple(choices) if len(choices) > 1 else ())
