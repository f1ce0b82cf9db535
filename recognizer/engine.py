"""The recognizer. It keeps nothing between utterances, so threads and sessions can share it."""

import threading
from collections.abc import Mapping
from functools import cache
from pathlib import Path

import numpy as np

from recognizer.acoustic.audio import RATE
from recognizer.acoustic.decoder import Decoder, Decoding
from recognizer.acoustic.encoder import FRAME_WIDTH, SAMPLES_PER_FRAME, Encoder, default_folder
from recognizer.acoustic.phone_model import PhoneModel
from recognizer.acoustic.voice_activity import MAX_SPEECH_SECONDS, Speech, find_speech
from recognizer.candidates import Candidate, CandidatePool
from recognizer.confidence import Evidence, probability
from recognizer.errors import AudioError
from recognizer.index.shortlist import LongList, shortlisted
from recognizer.language.lexicon import spelling_of
from recognizer.language.phones import FILLER
from recognizer.results import Hypothesis, SearchSettings, Seconds, SlotSpan
from recognizer.search.grammar import Grammar
from recognizer.search.phone_graph import compile_phones
from recognizer.search.phone_search import align_words
from recognizer.search.word_graph import WordGraph, words_of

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
        speech = find_speech(samples)
        pool = self.search(speech, grammar, sources, settings) if speech else None
        if speech is None or pool is None:
            return []
        distinct: dict[object, Hypothesis] = {}
        for candidate in pool.ranked():
            hypothesis = _describe(candidate, pool, speech)
            slots = tuple((span.slot, span.source, span.text) for span in hypothesis.spans)
            distinct.setdefault((hypothesis.text.lower(), slots), hypothesis)
            if len(distinct) == settings.n_best:
                break
        return list(distinct.values())

    def search(
        self,
        speech: Speech,
        grammar: Grammar,
        sources: Mapping[str, WordGraph | LongList],
        settings: SearchSettings,
    ) -> CandidatePool | None:
        seconds = len(speech.samples) / RATE
        if seconds > MAX_SPEECH_SECONDS:
            raise AudioError(
                f"{seconds:.0f} s of speech, and one utterance may hold {MAX_SPEECH_SECONDS} s. "
                "Split the recording at its pauses"
            )
        features = self._encoder.encode(speech.samples)
        phones = self._phone_model.score(features)
        if not phones.has_phones:
            return None
        if self._text_encoder:
            features = self._text_encoder.encode(speech.samples)
        graphs = shortlisted(phones.scores, grammar.phrases, sources, settings)
        return CandidatePool(Decoding(self._decoder, features), phones, grammar, graphs, settings)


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
        confidence=probability("sentence", evidence.of_sentence()),
        spans=tuple(spans),
        times=_word_times(candidate, pool.phones.silent, speech),
    )


def _word_times(
    candidate: Candidate, silent: np.ndarray, speech: Speech
) -> tuple[tuple[Seconds, Seconds], ...]:
    """CTC marks a phone for an instant only, so words are widened to silence or a neighbour."""

    def seconds(frame: int) -> Seconds:
        return speech.seconds_at(frame * SAMPLES_PER_FRAME + (FRAME_WIDTH - SAMPLES_PER_FRAME) // 2)

    spans, times, previous_end = candidate.phones.spans, [], 0
    for index, (start, end, _) in enumerate(spans):
        limit = spans[index + 1].start if index + 1 < len(spans) else len(silent)
        while start > previous_end and not silent[start - 1]:
            start -= 1
        while end < limit and not silent[end]:
            end += 1
        times.append((seconds(start), seconds(end)))
        previous_end = end
    return tuple(times)
