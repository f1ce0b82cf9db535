"""Recognition by a Kaldi model through vosk, in whatever language the model has."""

import json
import logging
import math
import random
import string
from collections.abc import Iterator, Mapping
from functools import cache, lru_cache
from pathlib import Path
from typing import Any

import numpy as np

from recognizer import tuning
from recognizer.engines.protocol import SlotGraph
from recognizer.errors import ModelError, SpidgetError
from recognizer.languages.language import SpokenLanguage
from recognizer.languages.words import UNKNOWN
from recognizer.ranking.results import Hypothesis
from recognizer.search.grammar import Grammar
from recognizer.search.settings import SearchSettings
from recognizer.search.word_graph import Arc, Call, WordGraph
from recognizer.sound.audio import RATE
from recognizer.sound.voice_activity import Speech, find_speech

_UNKNOWN = "[unk]"
_MARGIN_SAMPLES = RATE // 4
_CONTEXTS_PER_ARC = 2
_HISS = 16.0
"""In steps of a sample. It drowns Kaldi's random dither, which would decide what silence holds."""


def covering_sentences(graph: WordGraph, chance: random.Random) -> Iterator[list[Arc]]:
    """Sentences that use every arc. vosk learns a bigram from them, so all are not needed."""
    paths: dict[int, list[Arc]] = {0: []}
    states = [0]
    for state in states:
        for arc in graph.arcs[state]:
            if arc.target not in paths:
                paths[arc.target] = [*paths[state], arc]
                states.append(arc.target)
            for _ in range(_CONTEXTS_PER_ARC if arc.label else 0):
                sentence = [*paths[state], arc]
                while onward := graph.arcs[at := sentence[-1].target]:
                    if at in graph.finals and chance.random() < 0.5:
                        break
                    sentence.append(chance.choice(onward))
                yield sentence


def _word_graphs(sources: Mapping[str, SlotGraph]) -> dict[str, WordGraph]:
    graphs = {}
    for key, graph in sorted(sources.items()):
        if not isinstance(graph, WordGraph):
            raise ModelError(f"list {key!r}: a list this long needs the default engine")
        graphs[key] = graph
    return graphs


def hypothesis_of(
    found: Mapping[str, Any], free_score: float, speech: Speech, language: SpokenLanguage
) -> Hypothesis:
    """From one of vosk's alternatives, whose "confidence" is a log-likelihood.

    Confidence falls with how much better the model's whole vocabulary explains the audio.
    """
    texts, words, times = [], list[str](), []
    for word in found["result"]:
        is_unknown = word["word"].lower() in (_UNKNOWN, UNKNOWN)
        parts = (UNKNOWN,) if is_unknown else language.normalise(word["word"])
        start, end = (speech.seconds_at(int(word[edge] * RATE)) for edge in ("start", "end"))
        texts.append(UNKNOWN if is_unknown else word["word"])
        words += parts
        times += [(start, end)] * len(parts)
    gap = (free_score - found["confidence"]) / (len(speech.samples) / RATE)
    odds = (tuning.KALDI_EVEN_GAP - gap) / tuning.KALDI_GAP_SCALE
    odds -= tuning.UNKNOWN_WORD_DOUBT * words.count(UNKNOWN)
    confidence = 0.0 if set(words) <= {UNKNOWN} else 1 / (1 + math.exp(min(-odds, 50)))
    score = found["confidence"] - free_score
    return Hypothesis(" ".join(texts), tuple(words), score, confidence, (), tuple(times))


class KaldiRecognizer:
    def __init__(self, folder: Path) -> None:
        try:
            import vosk
        except ImportError as error:
            raise SpidgetError(
                "Kaldi models need vosk. Run: pip install 'spidget[kaldi]'"
            ) from error
        if not any((folder / name).exists() for name in ("graph/HCLr.fst", "HCLr.fst")):
            raise SpidgetError(
                f"{folder}: not a vosk model with a run-time grammar (graph/HCLr.fst)"
            )
        vosk.SetLogLevel(-1)
        try:
            self._model = vosk.Model(str(folder))
        except Exception as error:  # vosk raises nothing narrower.
            raise SpidgetError(f"{folder}: Kaldi cannot load this model") from error
        self._new_decoder = vosk.KaldiRecognizer
        self._vosk_grammar = lru_cache(maxsize=16)(self._build_grammar)

    def warm_up(self) -> None:
        """The model is loaded already."""

    def prepare(self, source: SlotGraph, language: SpokenLanguage) -> None:
        """vosk compiles all lists together, with the utterance."""

    def _spoken(self, token: str, language: SpokenLanguage) -> list[str]:
        """A written token in the model's own words: as it stands, or else read out."""
        bare = token.strip(string.punctuation)
        options = [bare.lower(), bare, *map(" ".join, language.readings(token))]
        find = self._model.vosk_model_find_word
        known = [text for text in options if text and all(find(word) >= 0 for word in text.split())]
        return list(dict.fromkeys(known))

    def missing_words(self, grammar: Grammar, sources: Mapping[str, SlotGraph]) -> list[str]:
        texts = [arc.written for arcs in grammar.phrases.arcs for arc in arcs]
        texts += [name for graph in _word_graphs(sources).values() for name in graph.names.values()]
        tokens = dict.fromkeys(token for text in texts for token in text.split())
        return [
            token
            for token in tokens
            if grammar.language.readings(token) and not self._spoken(token, grammar.language)
        ]

    def _build_grammar(self, grammar: Grammar, sources: tuple[tuple[str, WordGraph], ...]) -> str:
        if missing := self.missing_words(grammar, dict(sources)):
            logging.getLogger("spidget").warning(
                "the Kaldi model lacks the words %s", ", ".join(missing[:50])
            )
        chance = random.Random(0)

        def said(text: str) -> str:
            tokens = filter(grammar.language.readings, text.split())
            return " ".join(
                chance.choice(self._spoken(token, grammar.language) or [_UNKNOWN])
                for token in tokens
            )

        fillers = {
            key: list(graph.names.values())
            or [
                " ".join(str(a.label) for a in arcs if a.label)
                for arcs in covering_sentences(graph, chance)
            ]
            for key, graph in sources
        }
        frames = list(covering_sentences(grammar.phrases, chance))
        cases: list[tuple[list[Arc], dict[str, str]]] = [(frame, {}) for frame in frames]
        for key, texts in fillers.items():
            hosts = [
                f
                for f in frames
                if any(isinstance(a.label, Call) and a.label.source == key for a in f)
            ]
            cases += [
                (chance.choice(hosts), {key: text}) for text in texts * _CONTEXTS_PER_ARC if hosts
            ]
        sentences = [_UNKNOWN]
        for frame, fixed in cases:
            parts = []
            for arc in frame:
                if isinstance(arc.label, Call):
                    source = arc.label.source
                    parts.append(fixed.get(source) or chance.choice(fillers.get(source) or [""]))
                else:
                    parts.append(arc.written)
            sentences.append(said(" ".join(parts)))
        # vosk's JSON reader does not decode \u escapes.
        return json.dumps(list(filter(None, sentences)), ensure_ascii=False)

    def recognize(
        self,
        samples: np.ndarray,
        grammar: Grammar,
        sources: Mapping[str, SlotGraph],
        settings: SearchSettings,
    ) -> list[Hypothesis]:
        graphs, speech = _word_graphs(sources), find_speech(samples)
        if speech is None:
            return []
        sentences = self._vosk_grammar(grammar, tuple(graphs.items()))
        found = self._decode(speech, settings.n_best, sentences)
        if not (spoken := [one for one in found if one["text"].strip()]):
            return []
        free = self._decode(speech, 1) or found
        return [
            hypothesis_of(one, free[0]["confidence"], speech, grammar.language) for one in spoken
        ]

    def _decode(self, speech: Speech, n_best: int, *grammar: str) -> list[dict[str, Any]]:
        """Without a grammar, the model's own language model is searched."""
        decoder = self._new_decoder(self._model, RATE, *grammar)
        decoder.SetMaxAlternatives(n_best)
        decoder.SetWords(True)
        samples = np.pad(speech.samples, (0, _MARGIN_SAMPLES))
        samples = 32767 * samples + np.random.default_rng(0).normal(0, _HISS, len(samples))
        decoder.AcceptWaveform(samples.astype("<i2").tobytes())
        return list(json.loads(decoder.FinalResult()).get("alternatives", []))


@cache
def kaldi_recognizer(folder: Path) -> KaldiRecognizer:
    return KaldiRecognizer(folder)
