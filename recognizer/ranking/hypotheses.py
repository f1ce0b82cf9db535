"""Turns the ranked candidates of an utterance into its n-best."""

import math
from dataclasses import replace

import numpy as np

from recognizer import tuning
from recognizer.languages.words import spelling_of
from recognizer.networks.encoder import FRAME_WIDTH, SAMPLES_PER_FRAME
from recognizer.ranking.candidates import Candidate, CandidatePool
from recognizer.ranking.confidence import Evidence, probability
from recognizer.ranking.disfluencies import DisfluentStretch
from recognizer.ranking.respelling import is_speller
from recognizer.ranking.results import Disfluency, Hypothesis, Seconds, SlotSpan
from recognizer.ranking.unlisted import unlisted_hypothesis
from recognizer.search.grammar import UNKNOWN_SOUND, Grammar
from recognizer.search.word_graph import words_of
from recognizer.sound.voice_activity import Speech


def n_best_of(
    pool: CandidatePool, events: list[DisfluentStretch], grammar: Grammar, speech: Speech
) -> list[Hypothesis]:
    settings = pool.settings
    disfluencies = _disfluencies(pool, events, speech)
    distinct: dict[object, Hypothesis] = {}
    for candidate in _with_the_best_phrases(pool):
        hypothesis = replace(_describe(candidate, pool, speech), disfluencies=disfluencies)
        slots = tuple((span.slot, span.source, span.text) for span in hypothesis.spans)
        distinct.setdefault((pool.language.normalise(hypothesis.text), slots), hypothesis)
        if len(distinct) == settings.rivals:
            break
    n_best = list(distinct.values())
    # Far down the n-best, some entry fits a piece of nearly any name.
    likely = (h for h in n_best if h is n_best[0] or not h.wording_cost)
    if pool.free and not any(h.spans and h.confidence > tuning.SURELY_LISTED for h in likely):
        unlisted = unlisted_hypothesis(pool, grammar, settings, n_best[-1].score)
        if unlisted and settings.n_best > 1:
            return [*n_best[: settings.n_best - 1], unlisted]
    return n_best[: settings.n_best]


def _with_the_best_phrases(pool: CandidatePool) -> list[Candidate]:
    """Best first. In noise, variants of a wrong transcript would crowd the phrases out.

    A disputed sentence is kept, however far behind it is.
    """
    ranked, room = pool.ranked(), pool.settings.rivals // 2
    disputed = [c.path for c in ranked if words_of(c.path) in pool.disputed][:room]
    outside = [c.path for c in ranked if c.wording_cost]
    crowding = set(outside[room:]) if len(outside) < len(ranked) else set()
    # The best phrase with one word to spare says more than another variant would.
    crowding -= {next((p for p in outside if any(call == UNKNOWN_SOUND for call, _ in p)), ())}
    kept = [c.path for c in ranked if c.path not in crowding and c.path not in disputed]
    kept = [*disputed, *kept[: pool.settings.rivals - len(disputed) - 1]] if disputed else kept
    return [candidate for candidate in ranked if candidate.path in kept]


def _disfluencies(
    pool: CandidatePool, events: list[DisfluentStretch], speech: Speech
) -> tuple[Disfluency, ...]:
    """Those of the phone model, and the fillers that the text decoder has written out."""
    found = [
        Disfluency(kind, _seconds(start, speech), _seconds(end, speech), round(confidence, 2))
        for kind, start, end, confidence in events
    ]
    fillers = pool.language.written_fillers
    if pool.free and not fillers.isdisjoint(words := words_of(pool.free.path)):
        times = _word_times(pool.free, pool.phones.silent, speech)
        for word, (start, end) in zip(words, times, strict=True):
            if word in fillers and not any(d.start < end and start < d.end for d in found):
                found.append(Disfluency("filler", start, end, tuning.WRITTEN_FILLER_CONFIDENCE))
    return tuple(sorted(found, key=lambda disfluency: disfluency.start))


def _describe(candidate: Candidate, pool: CandidatePool, speech: Speech) -> Hypothesis:
    evidence = Evidence(pool, candidate)
    parts, spans, start = [], [], 0
    for segment in candidate.path:
        (call, words), text = segment, pool.written(segment)
        end = start + len(words)
        if call and call.slot:
            confidence = probability("slot", evidence.of_slot(start, end))
            if is_speller(pool, call.source):
                confidence *= tuning.LETTER_RELIABILITY ** sum(len(word) == 1 for word in words)
            spans.append(SlotSpan(call.slot, call.source, start, end, text, confidence))
        parts.append(text)
        start = end
    return Hypothesis(
        text=" ".join(parts),
        words=tuple(map(spelling_of, words_of(candidate.path))),
        score=candidate.score,
        confidence=probability("sentence", evidence.of_sentence(), evidence.doubt),
        spans=tuple(spans),
        times=_word_times(candidate, pool.phones.silent, speech),
        wording_cost=candidate.wording_cost,
        has_near_word=pool.near_word_leads.get(candidate.path, -math.inf)
        > -tuning.NEAR_WORD_TO_ASK,
        dispute=pool.disputed.get(words_of(candidate.path)),
    )


def _word_times(
    candidate: Candidate, silent: np.ndarray, speech: Speech
) -> tuple[tuple[Seconds, Seconds], ...]:
    """CTC marks a phone for an instant only, so words are widened to silence or a neighbour."""
    spans, times, previous_end = candidate.phones.spans, [], 0
    for index, (start, end, _) in enumerate(spans):
        limit = spans[index + 1].start if index + 1 < len(spans) else len(silent)
        while start > previous_end and not silent[start - 1]:
            start -= 1
        while end < limit and not silent[end]:
            end += 1
        times.append((_seconds(start, speech), _seconds(end, speech)))
        previous_end = end
    return tuple(times)


def _seconds(frame: int, speech: Speech) -> Seconds:
    return speech.seconds_at(frame * SAMPLES_PER_FRAME + (FRAME_WIDTH - SAMPLES_PER_FRAME) // 2)
