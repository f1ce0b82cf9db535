"""Goes through the n-best until one hypothesis has an intent and listed slots."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from datetime import datetime
from typing import Any, Literal

from dialog.loading.schema import SettingsShape
from dialog.matching.intent_matcher import Alignment, IntentMatch, match_intent
from dialog.matching.slot_matcher import SlotMatcher
from dialog.model import Listener
from dialog.slots.source import Entry, Mention, SlotSource, plain
from recognizer.errors import SpidgetError
from recognizer.language.lexicon import sound_alike
from recognizer.language.normalise import Words, normalise
from recognizer.results import Hypothesis
from recognizer.search.word_graph import DICTATION, Call

MAX_TEXT_LENGTH = 2000
MAX_TEXT_WORDS = 200
MAX_CHOICES = 8
_TEMPERATURE = 2.0
"""Scores are divided by this to give shares. The two scorers count much evidence twice."""
_CLOSE_RIVAL = 0.5
"""A value with this much of the best one's share is offered beside it."""
_RIVAL_MARGIN = 16.0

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
    return [Hypothesis(text.strip(), words, 0.0, 1.0)] if text.strip() else []


@dataclass(frozen=True)
class _Reading:
    hypothesis: Hypothesis
    match: IntentMatch
    mentions: dict[str, Mention]

    def words(self, slot: str) -> Words:
        return self.hypothesis.words[self.mentions[slot].start : self.mentions[slot].end]

    def value(self, slot: str) -> Any:
        mention = self.mentions.get(slot)
        return mention.values[0] if mention and mention.values else None

    def slot_confidence(self, slot: str) -> float:
        mention = self.mentions[slot]
        spans = [
            s for s in self.hypothesis.spans if s.start < mention.end and mention.start < s.end
        ]
        heard = min((span.confidence for span in spans), default=self.hypothesis.confidence)
        # Speech is already searched by sound, so a name that is merely spelt alike is doubtful.
        return heard * mention.similarity ** (6 if self.hypothesis.times else 2)


class Matcher:
    def __init__(
        self,
        listeners: Sequence[Listener],
        sources: Mapping[str, SlotSource],
        settings: SettingsShape,
        now: datetime,
    ) -> None:
        self._listeners, self._sources, self._settings, self._now = (
            listeners,
            sources,
            settings,
            now,
        )

    def understand(self, n_best: Sequence[Hypothesis]) -> Understanding:
        if not n_best:
            return Understanding(n_best, rejection="noInput")
        searched = n_best[:1] if self._settings.slot_matching == "firstBest" else n_best
        readings: list[_Reading] = []
        for hypothesis in searched:
            if readings and hypothesis.score < readings[0].hypothesis.score - _RIVAL_MARGIN:
                break
            if reading := self._read(hypothesis):
                readings.append(reading)
        best = self._weigh(n_best, readings) if readings else None
        if best and best.acceptance >= self._settings.reject_below:
            return best
        for hypothesis in searched[:3]:
            reading = hypothesis.confidence > 0.5 and self._match(hypothesis, unlisted=True)
            if reading and (names := [s for s in reading.mentions if reading.value(s) is None]):
                known = {
                    s: FilledSlot(reading.value(s), 1.0) for s in reading.mentions if s not in names
                }
                heard = {s: _written(hypothesis, reading.mentions[s]) for s in names}
                meant = Understanding(n_best, reading.match.listener, known)
                return Understanding(
                    n_best, rejection="unlisted", unlisted=heard, meant=meant, doubted=best
                )
        return Understanding(n_best, rejection="noMatch", doubted=best)

    def _read(self, hypothesis: Hypothesis) -> _Reading | None:
        exact = self._match(hypothesis)
        if exact and (exact.match.distance < 0.1 or hypothesis.times):
            return exact
        return self._match(hypothesis, fuzzy=True)

    def _match(
        self, hypothesis: Hypothesis, fuzzy: bool = False, unlisted: bool = False
    ) -> _Reading | None:
        slots = SlotMatcher(
            hypothesis.words, self._sources, self._now, fuzzy=fuzzy, unlisted=unlisted
        )
        # With no listed name to vouch for it, the phrase itself must be all but exact.
        limit = self._settings.max_intent_distance * (0.3 if unlisted else 1)
        match = match_intent(self._listeners, slots, limit) if hypothesis.words else None
        if match is None:
            return None
        mentions = {}
        for _, arc, mention, _ in match.steps:
            if arc and mention and isinstance(arc.label, Call) and arc.label.slot:
                written = _written(hypothesis, mention)
                if arc.label.source == DICTATION:
                    mention = mention._replace(values=(written,))
                elif not hypothesis.times and written in mention.values:
                    # Typing tells "Jo Anne" from "Joanne", and "AL" from "Al".
                    mention = mention._replace(
                        values=tuple(v for v in mention.values if v == written)
                    )
                mentions[arc.label.slot] = mention
        return _Reading(hypothesis, match, mentions)

    @staticmethod
    def _weigh(n_best: Sequence[Hypothesis], readings: list[_Reading]) -> Understanding:
        """The best reading, with its confidence shared out among the rival readings."""
        best = readings[0]
        weights = [
            math.exp((r.hypothesis.score - best.hypothesis.score) / _TEMPERATURE) for r in readings
        ]
        same_intent = [
            (reading, weight)
            for reading, weight in zip(readings, weights, strict=True)
            if reading.match.listener is best.match.listener
        ]
        slots = {name: _fill(name, best, same_intent) for name in best.mentions}
        heard = min([best.hypothesis.confidence, *map(best.slot_confidence, best.mentions)])
        acceptance = heard * (1 - best.match.distance / 2)
        intent_share = sum(weight for _, weight in same_intent) / sum(weights)
        confidence = min([acceptance * intent_share, *(slot.confidence for slot in slots.values())])
        return Understanding(
            n_best,
            best.match.listener,
            slots,
            _utterance(best),
            confidence,
            acceptance,
            best.match.alignment,
        )


def _fill(slot: str, best: _Reading, readings: list[tuple[_Reading, float]]) -> FilledSlot:
    value = best.value(slot)
    if not isinstance(value, Entry) and isinstance(value, str) and " " in value:
        return FilledSlot(value, best.slot_confidence(slot))  # Rival wordings of a dictation.
    shares: dict[object, float] = {}
    values: dict[object, Any] = {}
    for reading, weight in readings:
        alike = slot in reading.mentions and sound_alike(reading.words(slot), best.words(slot))
        for rival in reading.mentions[slot].values if slot in reading.mentions else (None,):
            key = id(rival) if isinstance(rival, Entry) else rival
            shares[key], values[key] = max(shares.get(key, 0), 1.0 if alike else weight), rival
    choices = [
        v for key, v in values.items() if shares[key] >= _CLOSE_RIVAL and isinstance(v, Entry)
    ]
    confidence = best.slot_confidence(slot) / sum(shares.values())
    return FilledSlot(value, confidence, tuple(choices[:MAX_CHOICES]) if len(choices) > 1 else ())


def _utterance(reading: _Reading) -> str:
    """The phrase that was matched, with the slots' values in it."""
    parts = []
    for _, arc, _, _ in reading.match.steps:
        if arc and isinstance(arc.label, Call) and arc.label.slot:
            value = reading.value(arc.label.slot)
            said = " ".join(reading.words(arc.label.slot))
            parts.append(plain(value) if isinstance(value, str) else said)
        elif arc:
            parts.append(arc.written)
    return " ".join(filter(None, parts))


def _written(hypothesis: Hypothesis, mention: Mention) -> str:
    """A mention as it was typed or dictated, with its case, digits and punctuation."""
    for span in hypothesis.spans:
        if (span.start, span.end) == mention[:2]:
            return span.text.strip(",")
    tokens, position = [], 0
    for token in hypothesis.text.split():
        length = len(normalise(token))
        if mention.start <= position < mention.end or (
            not length and tokens and position == mention.end == len(hypothesis.words)
        ):
            tokens.append(token)
        position += length
    words, text = hypothesis.words[mention.start : mention.end], " ".join(tokens).strip(",")
    return text if normalise(text) == words else " ".join(words)
