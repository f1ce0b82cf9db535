"""The default engine: Moonshine and our phone model, searched against the grammar."""

import copy
import threading
from collections.abc import Mapping
from functools import cache
from itertools import tee
from pathlib import Path
from typing import NamedTuple

import numpy as np

from recognizer.engines.speech import speech_in
from recognizer.index.shortlist import LongList, shortlisted
from recognizer.languages.language import SpokenLanguage
from recognizer.networks.decoder import Decoder, Decoding
from recognizer.networks.encoder import Encoder, PublishedEncoder
from recognizer.networks.phone_model import PhoneModel, PhoneScores
from recognizer.ranking.candidates import CandidatePool
from recognizer.ranking.close_calls import other_hearings, settle_close_call
from recognizer.ranking.disfluencies import (
    DisfluentStretch,
    fluent_frames,
    outside_words,
    propose_events,
    with_phone_loops,
)
from recognizer.ranking.false_starts import false_start, may_be_a_negation
from recognizer.ranking.hypotheses import n_best_of
from recognizer.ranking.near_words import weigh_near_words
from recognizer.ranking.reranking import rank_other_wording
from recognizer.ranking.respelling import respell
from recognizer.ranking.results import Hypothesis
from recognizer.ranking.second_opinion import weigh_by_second_opinion
from recognizer.ranking.stages import find_candidates
from recognizer.ranking.transcriber import HeardSpeech, SecondOpinion, Transcriber
from recognizer.search.grammar import Grammar
from recognizer.search.phone_graph import compile_phones
from recognizer.search.phone_search import search_phones
from recognizer.search.settings import SearchSettings
from recognizer.search.word_graph import WordGraph
from recognizer.sound.voice_activity import Speech

_loading = threading.Lock()


class _Sound(NamedTuple):
    phones: PhoneScores
    features: np.ndarray
    """For the text decoder."""


class NeuralRecognizer:
    """The default engine. Threads and sessions can share it."""

    def __init__(self, folder: Path | None = None) -> None:
        """`folder` names another Moonshine model for the text search."""
        self._transcriber: Transcriber | None = None
        # The phone model fits only the encoder that it was trained on.
        self._encoder, self._phone_model = Encoder(), PhoneModel()
        self._text_encoder = PublishedEncoder(folder) if folder else None
        self._decoder = Decoder(folder)
        if folder:  # So that a faulty one is reported at once.
            self._decoder.load()

    def with_transcriber(self, transcriber: Transcriber) -> "NeuralRecognizer":
        """Return a recognizer with the same networks. It asks the transcriber where in doubt."""
        other = copy.copy(self)
        other._transcriber = transcriber
        return other

    @property
    def networks(self) -> tuple[Encoder, PhoneModel, Decoder]:
        """The wake word shares them."""
        return self._encoder, self._phone_model, self._decoder

    @staticmethod
    def prepare(source: WordGraph | LongList, language: SpokenLanguage) -> None:
        if isinstance(source, WordGraph):
            source.derived(compile_phones, language)

    def warm_up(self) -> None:
        self._decoder.load()

    def recognize(
        self,
        samples: np.ndarray,
        grammar: Grammar,
        sources: Mapping[str, WordGraph | LongList],
        settings: SearchSettings,
    ) -> list[Hypothesis]:
        speech = speech_in(samples, settings)
        searched = self.search(speech, grammar, sources, settings) if speech else None
        return n_best_of(*searched, grammar, speech) if speech and searched else []

    def search(
        self,
        speech: Speech,
        grammar: Grammar,
        sources: Mapping[str, WordGraph | LongList],
        settings: SearchSettings,
    ) -> tuple[CandidatePool, list[DisfluentStretch]] | None:
        sound = self._hear(speech.samples)
        phones = sound.phones
        if not phones.has_phones:
            return None
        language = grammar.language
        # Whisper hears noise better than what is left after its subtraction.
        recorded = speech.samples if speech.raw is None else speech.raw
        larger = self._transcriber
        second = SecondOpinion(larger, recorded, language.code) if larger else None

        def new_pool(
            sound: _Sound, events: list[DisfluentStretch], graphs: Mapping[str, WordGraph]
        ) -> CandidatePool:
            heard = self._without(events, sound, language)._replace(second=second)
            return CandidatePool(heard, graphs, settings)

        events = [e for e in propose_events(phones) if not may_be_a_negation(e, phones, language)]
        looped = with_phone_loops(phones, events)
        graphs = shortlisted(looped.scores, grammar, sources, settings)
        if events:
            best = search_phones(
                looped.scores, grammar.phrases, graphs, language,
                beam=settings.phone_beam, max_active=settings.max_active, n_best=1,
            )  # fmt: skip
            events = outside_words(events, best[0].spans if best else ())
        pool = new_pool(sound, events, graphs)
        noisy = speech.raw is not None
        find_candidates(pool, grammar, may_be_phrase=noisy)
        if missed := false_start(pool):
            events = [
                *(e for e in events if e.end <= missed.start or missed.end <= e.start),
                missed,
            ]
            pool = new_pool(sound, events, graphs)
            find_candidates(pool, grammar, may_be_phrase=True)

        def hear_again(samples: np.ndarray) -> CandidatePool:
            moved = [event.stretched(len(samples) / len(speech.samples)) for event in events]
            return new_pool(self._hear(samples), moved, pool.sources)

        for_phrases, for_near_words = tee(other_hearings(speech, hear_again))
        # Clean audio is not heard again for a long list, where nearly every call is close and
        # stays so. Nor is it once the transcriber has been asked, which settles close calls better.
        if noisy or not (pool.has_long_list or pool.second_decoding):
            settle_close_call(pool, for_phrases, noisy)
        weigh_by_second_opinion(pool, grammar)
        rank_other_wording(pool, grammar)
        respell(pool, grammar)
        weigh_near_words(pool, for_near_words)
        return pool, events

    def _hear(self, samples: np.ndarray) -> _Sound:
        features = self._encoder.encode(samples)
        for_text = self._text_encoder.encode(samples) if self._text_encoder else features
        return _Sound(self._phone_model.score(features), for_text)

    def _without(
        self, events: list[DisfluentStretch], sound: _Sound, language: SpokenLanguage
    ) -> HeardSpeech:
        """Hide fillers and fragments. The text decoder would otherwise spend a word on each."""
        fluent = sound.features[fluent_frames(len(sound.features), events)]
        phones = with_phone_loops(sound.phones, events, penalised=False)
        return HeardSpeech(phones, Decoding(self._decoder, fluent), language)


@cache
def _load(folder: Path | None) -> NeuralRecognizer:
    return NeuralRecognizer(folder)


def shared_recognizer(folder: Path | None = None) -> NeuralRecognizer:
    with _loading:
        return _load(folder)
