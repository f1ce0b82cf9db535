"""Weighs the best reading against its rivals, and names the doubts that remain."""

import math
import operator
from collections.abc import Iterator, Sequence
from typing import Any

from rapidfuzz.distance import Indel

from dialog import tuning
from dialog.model.shapes.settings import SettingsShape
from dialog.model.shapes.slot import CALENDAR_TYPES
from dialog.slots.slot_list import popularity_cost
from dialog.understanding.acts import Act, FilledSlot, Match, act_for
from dialog.understanding.doubts import (
    CloseRival,
    Doubt,
    Guess,
    LeftOver,
    Missing,
    Opposite,
    OtherWordsHeard,
    OutOfRange,
    OutOfScope,
    PoorlyHeard,
    Senseless,
    TranscribersDisagree,
    Unheard,
    Unlisted,
    Unsaid,
    UnsureMeaning,
)
from dialog.understanding.reading import Reading
from dialog.understanding.words.dropped_words import dropped_words, score_by_audio
from dialog.values.entries import Entry
from recognizer.languages.words import UNKNOWN, Words
from recognizer.ranking.results import Hypothesis
from recognizer.search.word_graph import DICTATION

MAX_CHOICES = 8


def act_of(
    readings: Sequence[Reading], n_best: Sequence[Hypothesis], settings: SettingsShape
) -> Act:
    """Return the first reading as an act. The others take their share of its confidence."""
    best = readings[0]
    weighed = [(one, math.exp((one.score - best.score) / tuning.TEMPERATURE)) for one in readings]
    same_intent = [(one, weight) for one, weight in weighed if one.expectation is best.expectation]
    slots = {
        name: _fill(name, best, same_intent, settings.confirm_below)
        for name, mention in best.mentions.items()
        if mention.values
    }
    spelling = min(map(best.spelling_confidence, best.mentions), default=1.0)
    heard = best.hypothesis.confidence * spelling * (1 - best.distance / 2)
    # Stray speech imitates a command of one word most easily, so that must be surer.
    acceptance = heard**2 if len(best.hypothesis.words) == 1 and not best.mentions else heard
    share = sum(weight for _, weight in same_intent) / sum(weight for _, weight in weighed)
    confidence = min([heard * share, *(slot.confidence for slot in slots.values())])
    match = Match(
        best.expectation,
        best.utterance({name: slot.value for name, slot in slots.items()}),
        confidence * math.prod(best.likelihood or ()),
        acceptance,
        best.alignment,
        "meaning" if best.likelihood else "phrases",
        best.nearest,
        best.utterance(best.as_said()),
    )
    given = {key: FilledSlot(value, 1.0) for key, value in best.given.items()}
    act = act_for(match, given | slots, best.marks)

    # Where the user will pick a slot's value, that slot's low share is no reason to doubt.
    settled = [slot.confidence for slot in slots.values() if not slot.choices]
    will_pick = len(settled) < len(slots)
    confidence = min(settled, default=1.0) if will_pick else confidence
    leftover = best.account.leftover or dropped_words(best.as_heard, n_best, best.language)
    return act.doubted(
        *_hearing_misfits(best, acceptance, n_best, settings),
        *_meaning_misfits(best, confidence, leftover),
        *(Unlisted(slot, said) for slot, said in best.unlisted.items()),
        *(OutOfRange(slot, refusal) for slot, refusal in best.refusals.items()),
        *_meaning_doubts(readings, leftover),
        *_hearing_doubts(best, confidence, [] if will_pick else weighed[1:], settings),
        *_transcriber_doubts(best, [] if will_pick else readings[1:], n_best),
    )


def _hearing_misfits(
    best: Reading, acceptance: float, n_best: Sequence[Hypothesis], settings: SettingsShape
) -> Iterator[Doubt]:
    if acceptance < settings.reject_below:
        yield Unheard(acceptance)
    elif (lowered := _against_other_words(acceptance, best, n_best)) < settings.reject_below:
        yield OtherWordsHeard(lowered)


def _meaning_misfits(best: Reading, confidence: float, leftover: Words) -> Iterator[Doubt]:
    if best.account.says_the_opposite:
        yield Opposite()
    if likelihood := best.likelihood:
        if likelihood.in_scope < tuning.IN_SCOPE_TO_ASK:
            yield OutOfScope(likelihood.in_scope)
        sense = confidence * math.prod(likelihood)
        if leftover and not best.hypothesis.is_typed and sense < tuning.SENSE_TO_ASK:
            yield Senseless(sense)


def _meaning_doubts(readings: Sequence[Reading], leftover: Words) -> Iterator[Doubt]:
    best = readings[0]
    if leftover:
        yield LeftOver(tuple(word for word in leftover if word != UNKNOWN))
    if best.account.unsaid:
        yield Unsaid(best.account.unsaid)
    if best.missing:
        yield Missing(best.missing)
    # If a value outside the range was heard better, this one won only by lying inside it.
    won_by_range = any(r.refusals and r.hypothesis.score > best.hypothesis.score for r in readings)
    if best.is_guess or won_by_range or _has_doubtful_dictation(best):
        yield Guess()
    needed = tuning.IN_SCOPE_TO_ACT, tuning.INTENT_TO_ACT, tuning.SLOTS_TO_ACT
    if best.likelihood and any(map(operator.lt, best.likelihood, needed)):
        yield UnsureMeaning(best.likelihood)


def _has_doubtful_dictation(best: Reading) -> bool:
    """Whether spoken dictation is short, and is no real words or only those of its own phrase."""
    language, heard = best.language, best.hypothesis
    own = best.expectation.words if best.expectation.role == "command" else frozenset()
    texts = [] if heard.is_typed else [heard.words[start:end] for start, end, *_ in best.dictated]
    return any(
        not all(map(language.is_word, words))
        or own.issuperset(words)
        or not any(map(language.words.could_be_name, words))
        for words in texts
        if len(words) <= tuning.SHORT_DICTATION
    )


def _hearing_doubts(
    best: Reading,
    confidence: float,
    rivals: Sequence[tuple[Reading, float]],
    settings: SettingsShape,
) -> Iterator[Doubt]:
    if confidence < settings.confirm_below:
        yield PoorlyHeard(confidence)
    close = (rival for rival, weight in rivals if weight >= tuning.RIVAL_TO_ASK)
    is_near_word = best.hypothesis.has_near_word and best.expectation.role == "command"
    if is_near_word or any(_would_do_otherwise(rival, best) for rival in close):
        yield CloseRival()


def _transcriber_doubts(
    best: Reading, rivals: Sequence[Reading], n_best: Sequence[Hypothesis]
) -> Iterator[Doubt]:
    said = " ".join(best.as_heard.words)
    heard_other_words = any(
        Indel.normalized_similarity(said, " ".join(one.words)) < tuning.SAME_SPEECH
        for one in n_best
        if one.dispute == "second"
    )
    # A transcriber may repeat its prompt, so its word alone does not do for such a sentence.
    may_be_echo = best.hypothesis.dispute == "prompted"
    if heard_other_words or may_be_echo or any(_disputes(one, best) for one in rivals):
        yield TranscribersDisagree()


def _disputes(rival: Reading, best: Reading) -> bool:
    """Whether one transcriber's own choice makes sense too, and would do something else."""
    sense = math.prod(rival.likelihood) if rival.likelihood else float(rival.account.is_settled)
    is_whole = not (rival.unlisted or rival.refusals) and len(rival.mentions) >= len(best.mentions)
    is_sound = is_whole and sense >= tuning.DISPUTE_TO_ASK
    is_chosen = rival.hypothesis.dispute in ("first", "second")
    return is_chosen and is_sound and _does_otherwise(rival, best)


def _would_do_otherwise(rival: Reading, best: Reading) -> bool:
    """Whether a rival phrase is whole, and has another intent or value."""
    is_whole = rival.account.is_settled and not rival.refusals
    return is_whole and not best.likelihood and _does_otherwise(rival, best)


def _does_otherwise(rival: Reading, best: Reading) -> bool:
    """Whether a rival has another intent or value. Dictation always has rival wordings."""
    if rival.expectation is not best.expectation:
        return rival.expectation.intent != best.expectation.intent
    command = best.expectation.command
    return command is not None and any(
        command.call(slot).source != DICTATION and repr(rival.value(slot)) != repr(best.value(slot))
        for slot in rival.mentions.keys() | best.mentions.keys()
    )


def _against_other_words(acceptance: float, best: Reading, n_best: Sequence[Hypothesis]) -> float:
    """Return the acceptance, lowered by the lead of clear words that fit the audio better."""
    ahead = (h for h in n_best if h.wording_cost and h.score > best.as_heard.score)
    clear = (h for h in ahead if h.confidence > tuning.CLEARLY_HEARD)
    lead = max(map(score_by_audio, clear), default=-math.inf) - score_by_audio(best.as_heard)
    against = (1 - acceptance) * math.exp(min(max(lead, 0) / tuning.OTHER_WORDS_SCALE, 50))
    return acceptance / (acceptance + against)


def _fill(
    slot: str, best: Reading, readings: list[tuple[Reading, float]], confirm_below: float
) -> FilledSlot:
    """Return a slot's value, with its share of the confidence and with its close rivals."""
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
        words = best.words(slot) if command.slot(slot).type in CALENDAR_TYPES else ()
        return FilledSlot(value, confidence, ambiguous if len(ambiguous) > 1 else (), words)
    offered = command.slot(slot).pick if confidence < confirm_below else 0
    entries = {key: rival for key, rival in values.items() if isinstance(rival, Entry)}
    close = [e for key, e in entries.items() if offered or shares[key] >= tuning.CLOSE_RIVAL]
    # Among entries that the audio cannot tell apart, the most popular comes first.
    tied = sorted((e for key, e in entries.items() if shares[key] == 1.0), key=popularity_cost)
    others = [entry for entry in close if not any(entry is other for other in tied)]
    choices = (tied + others)[: offered or MAX_CHOICES]
    value = tied[0] if tied else value
    return FilledSlot(value, confidence, tuple(choices) if len(choices) > 1 else ())
