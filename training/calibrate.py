"""Fits the confidence models: python -m training.calibrate DATA WORK [--transcriber NAME]

Real speech by the dev speakers is recognized against made-up grammars. Half of them hold
what was said; the others lack the sentence, or only its slot value. With a transcriber, only the
weights for the utterances that it was asked about are fitted.
"""

import argparse
import json
import pickle
import re
from functools import cache
from multiprocessing import Pool
from pathlib import Path

import numpy as np
from rapidfuzz.distance import Levenshtein
from scipy.optimize import minimize

from recognizer.engines.neural import shared_recognizer
from recognizer.engines.speech import speech_in
from recognizer.languages.en import SPOKEN_ENGLISH
from recognizer.languages.en.dictionary import look_up
from recognizer.languages.words import Words
from recognizer.ranking.confidence import WEIGHTS_FILE, Evidence, model_name
from recognizer.search.grammar import Grammar
from recognizer.search.settings import SearchSettings
from recognizer.search.word_graph import DICTATION, Call, WordGraph, words_of
from recognizer.whisper.installing import shared_whisper
from training.align import read_pcm
from training.speech import splice
from training.speech.augment import Random
from training.speech.corpora import ONE_WORD_CORPORA
from training.speech.examples import ExampleMaker

TRIALS = 2000
_SHARES = {"librispeech": 0.45, "speechocean": 0.13, "an4": 0.1, "commands": 0.16, "words": 0.16}
_RESPELLINGS = [
    ("c(?=[aou])", "k"), ("(?<=[^aeiou])i(?=[^aeiou])", "y"), ("ee|ea", "ie"), ("f", "ph"),
    ("([lnrt])$", r"\1\1"), ("er", "ur"), ("s$", "z"), ("y$", "ey"), ("ai|ay", "ae"), ("$", "e"),
]  # fmt: skip
Trial = tuple[dict[str, float], dict[str, float] | None, bool]
"""The features of the sentence and of its slot, and whether the candidate was right."""


def _respelt(word: str, random: Random) -> str:
    """An odd spelling, which surprises the text decoder as a rare name does."""
    options = {re.sub(old, new, word, count=1) for old, new in _RESPELLINGS} - {word}
    alike = [option for option in sorted(options) if SPOKEN_ENGLISH.sound_alike([option], [word])]
    return alike[random.integers(len(alike))] if alike and len(word) > 3 else word


class _Trials:
    def __init__(self, data: Path, work: Path, transcriber: str | None) -> None:
        self._recognizer = shared_recognizer()
        if transcriber:
            self._recognizer = self._recognizer.with_transcriber(shared_whisper(transcriber))
        self._maker = ExampleMaker(data, work, "dev")
        self._texts = {
            corpus: [tuple(r.text.split()) for r in self._maker.words if r.corpus == corpus]
            for corpus in _SHARES
        }
        vocabulary = sorted({word for text in self._texts["librispeech"] for word in text})
        self._sounds = {word: look_up(word)[0] for word in vocabulary if look_up(word)}

    def _near(self, word: str, random: Random) -> set[Words]:
        """A few words that sound much like it, as "up" does like "off"."""
        own = SPOKEN_ENGLISH.pronounce(word)[0][0]
        errors = {other: Levenshtein.distance(own, sound) for other, sound in self._sounds.items()}
        near = [other for other, count in errors.items() if 0 < count <= 1 + (len(own) > 3)]
        return {(near[random.integers(len(near))],) for _ in range(2 * bool(near))}

    def _span(self, corpus: str, length: int, random: Random) -> Words:
        words = self._texts[corpus][random.integers(len(self._texts[corpus]))]
        start = random.integers(max(len(words) - length, 0) + 1)
        return words[start : start + length]

    def _speech(self, corpus: str, random: Random) -> tuple[np.ndarray, Words]:
        recordings = self._maker.recordings[corpus]
        recording = recordings[random.integers(len(recordings))]
        samples = read_pcm(recording.path) / np.float32(32768)
        said: Words = (recording.text,)
        if corpus not in ONE_WORD_CORPORA:
            words = self._maker.words[recording]
            count = random.integers(3, 13) if corpus == "librispeech" else len(words)
            first = int(random.integers(max(len(words) - count, 0) + 1))
            samples = splice.cut(samples, words, first, min(first + int(count), len(words))).samples
            said = tuple(word.text for word in words[first : first + count])
        samples = np.pad(samples, 4000)
        return self._maker.augmenter.degrade(
            samples, random
        ) if random.random() < 0.55 else samples, said

    def run(self, seed: int) -> Trial | None:
        random = np.random.default_rng([seed, 7])
        corpus = str(random.choice(list(_SHARES), p=list(_SHARES.values())))
        samples, said = self._speech(corpus, random)
        split = max(len(said) - int(random.integers(2, 5)), 0) if corpus == "librispeech" else 0
        carrier, value = said[:split], said[split:]
        if corpus == "librispeech" and random.random() < 0.5:
            value = tuple(_respelt(word, random) for word in value)
        size = random.choice([2, 5] if corpus in ONE_WORD_CORPORA else [5, 20, 100, 1000])
        entries = {self._span(corpus, len(value), random) for _ in range(size)}
        if corpus in ONE_WORD_CORPORA:
            entries |= self._near(said[0], random) if random.random() < 0.3 else set()
            entries |= {
                self._span("librispeech", 1, random) for _ in range(random.choice([0, 5, 30]))
            }
        entries -= {said[split:]}
        carriers = {
            self._span("librispeech", max(split, 1), random) for _ in range(12 * bool(split))
        }
        kind = random.random()
        if kind < 0.85 or not split:
            carriers.add(carrier)
        if kind < 0.55:
            entries.add(value)
        if split and random.random() < 0.4:  # Such as another contact with the same first name.
            entries.add(
                value[:-2] + self._span(corpus, 2, random)
                if value[2:]
                else value[:1] + self._span(corpus, 1, random)
            )
        return self._recognize(samples, carrier + value, sorted(carriers), sorted(entries))

    def _recognize(
        self, samples: np.ndarray, said: Words, carriers: list[Words], entries: list[Words]
    ) -> Trial | None:
        phrases = WordGraph()
        for carrier in carriers:
            phrases.finals[phrases.add_arc(phrases.add_words(0, carrier), Call("slot", "list"))] = (
                0.0
            )
        sources = {"list": WordGraph.of_names(dict.fromkeys(entries, ""))}
        speech = speech_in(samples, SearchSettings())
        grammar = Grammar(SPOKEN_ENGLISH, [phrases])
        found = (
            self._recognizer.search(speech, grammar, sources, SearchSettings()) if speech else None
        )
        pool = found[0] if found else None
        for candidate in pool.ranked() if pool else ():
            *before, (call, value) = candidate.path
            carrier = words_of(tuple(before))
            listed = call and call.source != DICTATION and not any(part.call for part in before)
            if pool and listed and carrier in carriers:
                evidence = Evidence(pool, candidate)
                slot = evidence.of_slot(len(carrier), len(carrier) + len(value))
                return (
                    evidence.of_sentence(),
                    slot,
                    SPOKEN_ENGLISH.sound_alike(carrier + value, said),
                )
        return None


_trials = cache(_Trials)


def _run(data: Path, work: Path, transcriber: str | None, seed: int) -> Trial | None:
    return _trials(data, work, transcriber).run(seed)


def fit(rows: list[dict[str, float]], right: list[bool]) -> dict[str, float]:
    """Logistic regression, in which a larger gap may never raise the confidence."""
    names = list(rows[0])
    features, labels = np.array([list(row.values()) for row in rows]), np.array(right, float)

    def loss(weights: np.ndarray) -> tuple[float, np.ndarray]:
        odds = features @ weights
        penalised = weights * [name != "bias" for name in names]
        value = np.logaddexp(0, odds).sum() - labels @ odds + penalised @ penalised
        return value, features.T @ (0.5 + 0.5 * np.tanh(odds / 2) - labels) + 2 * penalised

    bounds = [(None, 0 if "gap" in name else None) for name in names]
    weights = minimize(loss, np.zeros(len(names)), jac=True, bounds=bounds).x
    chances = 0.5 + 0.5 * np.tanh(features @ weights / 2)
    for low, high in ((0, 0.1), (0.1, 0.3), (0.3, 0.7), (0.7, 0.9), (0.9, 1.01)):
        inside = (low <= chances) & (chances < high)
        print(f"  {low}-{high:.1f}: {inside.sum()} trials, {labels[inside].mean():.0%} right")
    return {name: round(float(weight), 4) for name, weight in zip(names, weights, strict=True)}


def main(data: Path, work: Path, transcriber: str | None, jobs: int) -> None:
    stored = work / f"trials-{transcriber or 'default'}.pickle"
    if not stored.exists():
        with Pool(jobs) as pool:
            seeds = range(TRIALS // 2 if transcriber else TRIALS)
            found = pool.starmap(_run, [(data, work, transcriber, seed) for seed in seeds], 20)
        stored.write_bytes(pickle.dumps([trial for trial in found if trial]))
    trials = pickle.loads(stored.read_bytes())
    trials = [one for one in trials if not transcriber or "second_gap" in one[0]]
    sentences, slots, right = map(list, zip(*trials, strict=True))
    weights = json.loads(WEIGHTS_FILE.read_text())
    for kind, rows in (("sentence", sentences), ("slot", slots)):
        weights[model_name(kind, rows[0])] = fit(rows, right)
    WEIGHTS_FILE.write_text(json.dumps(weights, indent=1) + "\n")


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("data", type=Path)
    parser.add_argument("work", type=Path)
    parser.add_argument("--transcriber", help="such as whisper-base")
    parser.add_argument("--jobs", type=int, default=2)
    main(**vars(parser.parse_args()))
