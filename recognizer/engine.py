"""The recognizer. It keeps nothing between utterances, so threads and sessions can share it."""

import threading
from collections.abc import Mapping
from dataclasses import replace
from functools import cache
from pathlib import Path

import numpy as np

from recognizer.acoustic.decoder import Decoder, Decoding
from recognizer.acoustic.encoder import FRAME_WIDTH, SAMPLES_PER_FRAME, Encoder, default_folder
from recognizer.acoustic.front_end import normalise_snr, subtract_noise
from recognizer.acoustic.phone_model import PhoneModel
from recognizer.acoustic.voice_activity import Speech, find_speech
from recognizer.candidates import Candidate, CandidatePool
from recognizer.confidence import Evidence, probability
from recognizer.disfluencies import (
    Event,
    fluent_frames,
    outside_words,
    propose_events,
    with_phone_loops,
)
from recognizer.index.shortlist import LongList, shortlisted
from recognizer.language.lexicon import spelling_of
from recognizer.language.normalise import normalise
from recognizer.language.phones import FILLER
from recognizer.results import Disfluency, Hypothesis, SearchSettings, Seconds, SlotSpan
from recognizer.search.grammar import Grammar
from recognizer.search.phone_graph import compile_phones
from recognizer.search.phone_search import align_words, search_phones
from recognizer.search.word_graph import WordGraph, words_of
from recognizer.unlisted import unlisted_hypothesis

_SURELY_LISTED = 0.5
_loading = threading.Lock()


class Recognizer:
    def __init__(self, folder: Path | None = None) -> None:
        """`folder` names another Moonshine model for the text search."""
        # The phone model fits only the encoder that it was trained on.
        self._encoder, self._phone_model = Encoder(default_folder()), PhoneModel()
        self._text_encoder = Encoder(folder) if folder else None
        self._decoder = Decoder(folder or default_folder())

    @staticmethod
    def prepare(source: WordGraph | LongList) -> None:
        """Compile a list now, so that the next utterance need not wait for it."""
        if isinstance(source, WordGraph):
            source.derived(compile_phones)

    @staticmethod
    def prepare_search() -> None:
        """Have numba compile the search, or load it from its cache."""
        align_words(np.zeros((4, FILLER), np.float32), ("zq",))

    def recognize(
        self,
        samples: np.ndarray,
        grammar: Grammar,
        sources: Mapping[str, WordGraph | LongList],
        settings: SearchSettings,
    ) -> list[Hypothesis]:
        """The n-best for 16 kHz samples, best first. It is empty if nobody speaks."""
        if settings.spectral_subtraction:
            samples = subtract_noise(samples)
        speech = find_speech(normalise_snr(samples) if settings.snr_normalisation else samples)
        searched = self.search(speech, grammar, sources, settings) if speech else None
        if speech is None or searched is None:
            return []
        pool, events = searched
        disfluencies = tuple(
            Disfluency(kind, _seconds(start, speech), _seconds(end, speech), round(confidence, 2))
            for kind, start, end, confidence in events
        )
        distinct: dict[object, Hypothesis] = {}
        for candidate in pool.ranked():
            hypothesis = replace(_describe(candidate, pool, speech), disfluencies=disfluencies)
            slots = tuple((span.slot, span.source, span.text) for span in hypothesis.spans)
            distinct.setdefault((normalise(hypothesis.text), slots), hypothesis)
            if len(distinct) == settings.n_best:
                break
        n_best = list(distinct.values())
        if n_best and not any(h.spans and h.confidence > _SURELY_LISTED for h in n_best):
            unlisted = unlisted_hypothesis(pool, grammar, settings, n_best[-1].score)
            if unlisted and settings.n_best > 1:
                n_best[settings.n_best - 1 :] = [unlisted]
        return n_best

    def search(
        self,
        speech: Speech,
        grammar: Grammar,
        sources: Mapping[str, WordGraph | LongList],
        settings: SearchSettings,
    ) -> tuple[CandidatePool, list[Event]] | None:
        features = self._encoder.encode(speech.samples)
        phones = self._phone_model.score(features)
        if not phones.has_phones:
            return None
        if self._text_encoder:
            features = self._text_encoder.encode(speech.samples)
        events = propose_events(phones)
        looped = with_phone_loops(phones, events)
        graphs = shortlisted(looped.scores, grammar.phrases, sources, settings)
        if events:
            best = search_phones(
                looped.scores, grammar.phrases, graphs,
                beam=settings.phone_beam, max_active=settings.max_active, n_best=1,
            )  # fmt: skip
            events = outside_words(events, best[0].spans if best else ())
            phones = with_phone_loops(phones, events, penalised=False)
            # The text decoder would otherwise spend a word on each of them.
            features = features[fluent_frames(len(features), events)]
        decoding = Decoding(self._decoder, features)
        return CandidatePool(decoding, phones, grammar, graphs, settings), events


@cache
def _load(folder: Path | None) -> Recognizer:
    return Recognizer(folder)


def shared_recognizer(folder: Path | None = None) -> Recognizer:
    with _loading:
        return _load(folder)


def _describe(candidate: Candidate, pool: CandidatePool, speech: Speech) -> Hypothesis:
    evidence = Evidence(pool, candidate)
    parts, spans, start = [], [], 0
    for call, words in candidate.path:
        text = pool.sources[call.source].written(words) if call else " ".join(words)
        end = start + len(words)
        if call and call.slot:
            confidence = probability("slot", evidence.of_slot(start, end))
            spans.append(SlotSpan(call.slot, call.source, start, end, text, confidence))
        parts.append(text)
        start = end
    return Hypothesis(
        text=" ".join(parts),
        words=tuple(map(spelling_of, words_of(candidate.path))),
        score=candidate.score,
        confidence=probability("sentence", evidence.of_sentence(), evidence.has_unknown_word),
        spans=tuple(spans),
        times=_word_times(candidate, pool.phones.silent, speech),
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
