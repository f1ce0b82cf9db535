"""Weighs the best reading against its rivals, and shares the confidence out among them."""

import math
from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from dialog import tuning
from dialog.model.shapes.settings import SettingsShape
from dialog.slots.slot_list import popularity_cost
from dialog.understanding.decision import Evidence, decide
from dialog.understanding.reading import Reading
from dialog.understanding.result import FilledSlot, Understanding
from dialog.understanding.words.dropped_words import dropped_words, score_by_audio
from dialog.values.entries import Entry
from recognizer.languages.words import UNKNOWN
from recognizer.ranking.results import Hypothesis
from recognizer.search.word_graph import DICTATION

MAX_CHOICES = 8


def judge(
    readings: Sequence[Reading], n_best: Sequence[Hypothesis], settings: SettingsShape
) -> Understanding:
    """The first reading, with the verdict on it."""
    best = readings[0]
    weights = [math.exp((r.score - best.score) / tuning.TEMPERATURE) for r in readings]
    same_intent = [
        (reading, weight)
        for reading, weight in zip(readings, weights, strict=True)
        if reading.expectation is best.expectation
    ]
    slots = {
        name: _fill(name, best, same_intent, settings.confirm_below)
        for name, mention in best.mentions.items()
        if mention.values
    }
    # A doubtful slot is a reason to ask, and only a doubtful sentence a reason to reject.
    spelling = min(map(best.spelling_confidence, best.mentions), default=1.0)
    heard = best.hypothesis.confidence * spelling * (1 - best.distance / 2)
    # Stray speech imitates a command of one word most easily, so that must be surer.
    acceptance = heard**2 if len(best.hypothesis.words) == 1 and not best.mentions else heard
    intent_share = sum(weight for _, weight in same_intent) / sum(weights)
    confidence = min([heard * intent_share, *(slot.confidence for slot in slots.values())])
    # A pick list settles its own slot, so that slot's low share is no reason to doubt.
    clear = [slot.confidence for slot in slots.values() if not slot.choices]
    unpicked = min(clear, default=1.0) if len(clear) < len(slots) else confidence
    dropped = () if best.account.leftover else dropped_words(best.as_heard, n_best, best.language)
    account = replace(best.account, leftover=best.account.leftover + dropped)
    # The range has tipped the scales, so the value may have been bent into it.
    is_bent = any(r.refusals and r.hypothesis.score > best.hypothesis.score for r in readings)
    is_guess = best.is_guess or bool(best.missing) or is_bent
    is_close = len(clear) == len(slots) and any(
        weight >= tuning.RIVAL_TO_ASK and _would_do_otherwise(reading, best)
        for reading, weight in zip(readings[1:], weights[1:], strict=True)
    )
    evidence = Evidence(
        best.expectation.role, _against_other_words(acceptance, best, n_best), unpicked, account,
        is_guess, best.likelihood, not best.hypothesis.is_typed, is_close,
    )  # fmt: skip
    given = {key: FilledSlot(value, 1.0) for key, value in best.given.items()}
    utterance = best.utterance({name: slot.value for name, slot in slots.items()})
    return Understanding(
        n_best, best.expectation, given | slots, utterance,
        confidence * math.prod(best.likelihood or ()), acceptance, best.alignment,
        decide(evidence, settings), tuple(word for word in account.leftover if word != UNKNOWN),
        unlisted=best.unlisted, refusals=best.refusals, missing=best.missing,
        matcher="meaning" if best.likelihood else "phrases", nearest=best.nearest,
        marks=best.marks, said=best.utterance(best.as_said()),
    )  # fmt: skip


def _would_do_otherwise(rival: Reading, best: Reading) -> bool:
    """Only phrases are compared. Dictation always has rival wordings, and so has free wording."""
    if best.likelihood or not rival.account.is_settled or rival.refusals:
        return False
    if rival.expectation is not best.expectation:
        return rival.expectation.intent != best.expectation.intent
    command = best.expectation.command
    return command is not None and any(
        command.call(slot).source != DICTATION and repr(rival.value(slot)) != repr(best.value(slot))
        for slot in rival.mentions.keys() | best.mentions.keys()
    )


def _against_other_words(acceptance: float, best: Reading, n_best: Sequence[Hypothesis]) -> float:
    """Lowered by the lead of words that were heard clearly, and fit the audio better."""
    ahead = (h for h in n_best if h.wording_cost and h.score > best.as_heard.score)
    clear = (h for h in ahead if h.confidence > tuning.CLEARLY_HEARD)
    lead = max(map(score_by_audio, clear), default=-math.inf) - score_by_audio(best.as_heard)
    against = (1 - acceptance) * math.exp(min(max(lead, 0) / tuning.OTHER_WORDS_SCALE, 50))
    return acceptance / (acceptance + against)


def _fill(
    slot: str, best: Reading, readings: list[tuple[Reading, float]], confirm_below: float
) -> FilledSlot:
    value, command = best.value(slot), best.expectation.command
    assert command is not None
    if command.call(slot).source == DICTATION:  # It has rival wordings, and none is a choice.
        return FilledSlot(value, best.slot_confidence(slot))
    shares: dict[object, float] = {}
    values: dict[object, Any] = {}
    for reading, weight in readings:
        rivals = reading.mentions[slot].values if slot in reading.mentions else ()
        alike = rivals and best.language.sound_alike(reading.words(slot), best.words(slot))
        for rival in rivals or (None,):
            key = (rival, repr(rival.details)) if isinstance(rival, Entry) else repr(rival)
            shares[key], values[key] = max(shares.get(key, 0), 1.0 if alike else weight), rival
    confidence = best.slot_confidence(slot) / sum(shares.values())
    if not isinstance(value, Entry):
        ambiguous = best.mentions[slot].values
        return FilledSlot(value, confidence, ambiguous if len(ambiguous) > 1 else ())
    offered = command.slot(slot).pick if confidence < confirm_below else 0
    entries = {key: rival for key, rival in values.items() if isinstance(rival, Entry)}
    close = [e for key, e in entries.items() if offered or shares[key] >= tuning.CLOSE_RIVAL]
    # Among entries that the audio cannot tell apart, the most popular comes first.
    tied = sorted((e for key, e in entries.items() if shares[key] == 1.0), key=popularity_cost)
    others = [entry for entry in close if not any(entry is other for other in tied)]
    choices = (tied + others)[: offered or MAX_CHOICES]
    value = tied[0] if tied else value
    return FilledSlot(value, confidence, tuple(choices) if len(choices) > 1 else ())
