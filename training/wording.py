"""Fits the weights that rank free wording: python -m training.wording DATA WORK

Real sentences by the dev speakers are heard against samples from their own corpus. Requests of
the benchmarks' tuning parts, in synthetic voices, add talk models with lists. The weights are
those with the fewest expected word errors.
"""

import argparse
import json
import pickle
from collections.abc import Iterator
from functools import cache
from multiprocessing import Pool
from pathlib import Path
from typing import NamedTuple

import numpy as np
from scipy.optimize import minimize
from scipy.special import softmax

from benchmarks.meaning import model_and_cases
from benchmarks.sets.material import FLITE, spoken
from benchmarks.sets.piper import PIPER
from benchmarks.sets.text_sets import TextSet, talk_model
from dialog.listening.grammar import grammar_of
from dialog.listening.listen import sources_of, talk_expectations
from dialog.model.loading.loader import load_model
from evaluation_ui.agreement.wording import word_errors
from recognizer.engines.neural import shared_recognizer
from recognizer.engines.speech import speech_in
from recognizer.languages.words import spelling_of
from recognizer.ranking.wording import (
    WEIGHTS_FILE,
    has_nameless_word,
    is_free_wording,
    wording_features,
)
from recognizer.search.settings import SearchSettings
from recognizer.search.word_graph import words_of
from recognizer.sound.audio import read_audio
from recognizer.whisper.installing import shared_whisper
from training.speech.augment import Augmenter
from training.speech.corpora import common_voice, librispeech, speechocean

_REAL, _SYNTHETIC, _SAMPLES, _MOST_WORDS = 130, 110, 200, 22
_PENALTY = 0.5
_REAL_WEIGHT = 3
"""A real sentence counts so many times, since the decoders err otherwise on synthetic voices."""

Choices = list[tuple[dict[str, float], int]]
"""The features and the word errors of each candidate for one utterance."""


class _Utterance(NamedTuple):
    model: Path
    audio: Path
    text: str


def _real(data: Path, work: Path) -> Iterator[_Utterance]:
    random = np.random.default_rng(0)
    for corpus in (librispeech, speechocean, common_voice):
        short = [r for r in corpus(data) if 2 < len(r.text.split()) <= _MOST_WORDS]
        dev = [recording for recording in short if recording.split == "dev"]
        said = [dev[at] for at in random.permutation(len(dev))[:_REAL]]
        # The same speakers' other sentences come first, since they are about the same things.
        texts = dict.fromkeys(r.text for r in (*dev, *short))
        samples = [text for text in texts if all(text != r.text for r in said)][:_SAMPLES]
        intents = {f"intent{at}": samples[at::20] for at in range(20)}
        model = TextSet(corpus.__name__, talk_model("real", intents), []).write_model(work)
        yield from (_Utterance(model, recording.path, recording.text) for recording in said)


def _synthetic() -> Iterator[_Utterance]:
    voices = (*FLITE, *PIPER)
    for name in ("hwu64", "banking77", "snips70"):
        model, cases = model_and_cases(name, "tuning")
        for at, case in enumerate(cases[:: max(len(cases) // _SYNTHETIC, 1)]):
            yield _Utterance(model, spoken(case.sentence, voices[at % len(voices)]), case.sentence)


_load_model = cache(load_model)


@cache
def _augmenter(data: Path) -> Augmenter:
    return Augmenter(data, [r.path for r in librispeech(data) if r.split == "train"][::40])


def _choices(data: Path, seed: int, said: _Utterance, transcriber: str | None) -> Choices:
    """Half of the utterances are heard in a room, in noise or over a telephone."""
    samples, model, settings = read_audio(said.audio), _load_model(said.model), SearchSettings()
    if seed % 2:
        samples = _augmenter(data).degrade(samples, np.random.default_rng(seed), noisy=0.25)
    expectations = tuple(talk_expectations(model, "main", datapool := model.new_datapool()))
    graphs = {key: one.graph for key, one in sources_of(expectations, model, datapool).items()}
    grammar, recognizer = grammar_of(expectations, model.language), shared_recognizer()
    if transcriber:
        recognizer = recognizer.with_transcriber(shared_whisper(transcriber))
    speech = speech_in(samples, settings)
    if not speech or not (found := recognizer.search(speech, grammar, graphs, settings)):
        return []
    pool = found[0]
    return [
        (
            wording_features(pool, grammar, one),
            word_errors(said.text, " ".join(map(spelling_of, words_of(one.path))), model.language),
        )
        for one in pool.ranked()
        if is_free_wording(pool, one) and not has_nameless_word(one)
    ]


def fit(utterances: list[Choices]) -> dict[str, float]:
    """The chance of being the best candidate is fitted too, so that the scores are in nats."""
    names = list(utterances[0][0][0])
    tables = [np.array([list(row.values()) for row, _ in one]) for one in utterances]
    errors = [np.array([count for _, count in one]) for one in utterances]

    def loss(weights: np.ndarray) -> tuple[float, np.ndarray]:
        value, slope = _PENALTY * weights @ weights, 2 * _PENALTY * weights
        for table, counts in zip(tables, errors, strict=True):
            scores, is_best = table @ weights, counts == counts.min()
            chances, among_best = softmax(scores), softmax(np.where(is_best, scores, -np.inf))
            value += chances @ counts - np.log(chances[is_best].sum() + 1e-300)
            slope += table.T @ (chances * (counts - chances @ counts) + chances - among_best)
        return value, slope

    weights = minimize(loss, np.zeros(len(names)), jac=True).x
    chosen = sum(counts[(t @ weights).argmax()] for t, counts in zip(tables, errors, strict=True))
    print(f"{len(tables)} utterances: {chosen} word errors, and {sum(map(min, errors))} at best")
    return {name: round(float(weight), 3) for name, weight in zip(names, weights, strict=True)}


def main(data: Path, work: Path, jobs: int) -> None:
    real, weights = [*_real(data, work)], {}
    utterances = [*real, *_synthetic()]
    for kind, transcriber in (("alone", None), ("with a transcriber", "whisper-base")):
        stored = work / f"wording-{transcriber}.pickle"
        if not stored.exists():
            trials = [(data, seed, said, transcriber) for seed, said in enumerate(utterances)]
            with Pool(jobs) as pool:
                stored.write_bytes(pickle.dumps(pool.starmap(_choices, trials, 10)))
        choices = pickle.loads(stored.read_bytes())
        counted = choices[: len(real)] * _REAL_WEIGHT + choices[len(real) :]
        weights[kind] = fit([one for one in counted if len(one) > 1])
    WEIGHTS_FILE.write_text(json.dumps(weights, indent=1) + "\n")


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("data", type=Path)
    parser.add_argument("work", type=Path)
    parser.add_argument("--jobs", type=int, default=2)
    main(**vars(parser.parse_args()))
