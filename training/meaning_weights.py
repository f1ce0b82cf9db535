"""Fits and prints the tables of dialog/tuning.py. See docs/sentence-encoder.md.

python -m training.meaning_weights (slots|scope) DATA WORK
"""

import argparse
import json
import random
import tempfile
from collections.abc import Iterator
from datetime import datetime
from functools import cache
from pathlib import Path
from typing import Any

import numpy as np
from scipy.optimize import minimize

from benchmarks.sets.text_sets import (
    Marked,
    TextSet,
    intent_set,
    marked_case,
    out_of_scope,
    snips_set,
)
from dialog import tuning
from dialog.languages import language_for
from dialog.model.loading.loader import load_model
from dialog.model.talk_model import TalkModel
from dialog.understanding.meaning.candidates import SlotCandidates, candidates_of
from dialog.understanding.meaning.encoder import encoder_of
from dialog.understanding.meaning.model import MeaningModel
from dialog.understanding.meaning.tagger import Tag, best_sets, pair_evidence
from dialog.understanding.meaning.wording import Wording
from dialog.understanding.slot_matcher import SlotMatcher
from recognizer.languages.en.normalise import normalise
from recognizer.languages.words import Words
from training.sentences.slot_tasks import Domain, domains, tasks

_NOW = datetime(2026, 1, 5, 10)
Lesson = tuple[list[SlotCandidates], Wording, list[Tag]]
"""The candidates in a sentence, and the right ones."""


def _loaded(shape: dict[str, Any]) -> tuple[TalkModel, MeaningModel]:
    with tempfile.TemporaryDirectory() as folder:
        model = load_model(TextSet("task", shape, []).write_model(Path(folder)))
    return model, MeaningModel(model, (), encoder_of(language_for()))


def _matcher(model: TalkModel, words: Words) -> SlotMatcher:
    return SlotMatcher(words, model.language, {**model.lists, **model.types}, _NOW)


def _lesson(model: TalkModel, meaning: MeaningModel, intent: str, pieces: Marked) -> Lesson | None:
    words, wanted = Words(), []
    for piece in pieces:
        start, words = len(words), words + normalise(piece["text"])
        wanted += [(piece["entity"], start, len(words))] if "entity" in piece else []
    command = next(c for c in model.all_commands() if c.shape.intent == intent)
    wording, heard = (
        meaning.samples.wording(command),
        meaning.hear(words, _matcher(model, words))[1],
    )
    candidates = candidates_of(command, wording, meaning.samples.surroundings(command), heard)
    right = [
        Tag(slot, mention, kind, row, 0.0)
        for slot, kind, mentions, evidence in candidates
        for mention, row in zip(mentions, evidence, strict=True)
        if (slot, *mention[:2]) in wanted
    ]
    right.sort(key=lambda tag: tag.mention.start)
    return (candidates, wording, right) if len(right) == len(wanted) else None


def _evidence(tags: list[Tag], wording: Wording) -> np.ndarray:
    spans, pairs = np.zeros((len(tuning.SPAN_WEIGHTS), 3)), dict.fromkeys(tuning.PAIR_WEIGHTS, 0)
    for index, tag in enumerate(tags):
        spans[:, tag.kind] += tag.evidence
        for name in pair_evidence(tags[:index], tag, wording):
            pairs[name] += 1
    return np.append(spans, list(pairs.values())).astype(np.float32)


def _likeliest(sets: list[np.ndarray], counts: np.ndarray, shrinking: float) -> np.ndarray:
    """The weights under which the first row of each set is likeliest against its other rows."""
    rows, sizes = np.concatenate(sets).astype(float), [len(rivals) for rivals in sets]
    firsts = np.cumsum([0, *sizes[:-1]])

    def loss(weights: np.ndarray) -> tuple[float, np.ndarray]:
        scores = rows @ weights
        totals = np.logaddexp.reduceat(scores, firsts)
        shares = np.exp(scores - np.repeat(totals, sizes)) * np.repeat(counts, sizes)
        slope = shares @ rows - counts @ rows[firsts] + 2 * shrinking * weights
        return counts @ (totals - scores[firsts]) + shrinking * weights @ weights, slope

    start = np.zeros(rows.shape[1])
    return minimize(loss, start, jac=True, method="L-BFGS-B", options={"maxiter": 200}).x


def fit_slots(found: dict[str, Domain]) -> None:
    chance, lessons = random.Random(0), list[Lesson]()
    tuning.FOUND_BONUS = 0.0
    for domain in found.values():
        for shape, cases in tasks(domain, chance, 15 if len(domain) > 1 else 50):
            loaded = _loaded(shape)
            lessons += filter(None, (_lesson(*loaded, *case) for case in cases))
    # Each round adds the wrong sets that the last round's weights liked.
    rivals = [{(row := _evidence(right, w)).tobytes(): row} for _, w, right in lessons]
    for _ in range(2):
        correct = 0
        for (candidates, wording, _), known in zip(lessons, rivals, strict=True):
            rows = [_evidence(tags, wording) for _, tags in best_sets(candidates, wording)]
            correct += rows[0].tobytes() == next(iter(known))
            known.update((row.tobytes(), row) for row in rows)
        print(f"# {correct} of {len(lessons)} sentences right", flush=True)
        sets = [np.array(list(known.values())) for known in rivals]
        weights = _likeliest(sets, np.ones(len(sets)), 0.3).round(2).tolist()
        spans = zip(*[iter(weights[: 3 * len(tuning.SPAN_WEIGHTS)])] * 3, strict=True)
        tuning.SPAN_WEIGHTS = dict(zip(tuning.SPAN_WEIGHTS, spans, strict=True))
        pairs = weights[-len(tuning.PAIR_WEIGHTS) :]
        tuning.PAIR_WEIGHTS = dict(zip(tuning.PAIR_WEIGHTS, pairs, strict=True))
    print(f"SPAN_WEIGHTS = {tuning.SPAN_WEIGHTS}\nPAIR_WEIGHTS = {tuning.PAIR_WEIGHTS}")


def _scope_tasks(found: dict[str, Domain]) -> Iterator[tuple[dict[str, Any], list[str], list[str]]]:
    """Models of many sizes, each with requests that it serves and requests that it does not."""
    chance, strays = random.Random(0), [case.sentence for case in out_of_scope("tuning")]

    def some(texts: list[str], count: int) -> list[str]:
        return chance.sample(texts, min(count, len(texts)))

    for name in ("hwu64", "banking77"):
        for size, samples in [(77, 10), (77, 3), *[(s, n) for s in (3, 3, 12) for n in (2, 4, 10)]]:
            text_set = intent_set(name, samples)
            talk, cases = text_set.model["talks"]["main"], text_set.cases("tuning")
            talk["spidgets"] = some(talk["spidgets"], size)
            intents = {spidget["intent"] for spidget in talk["spidgets"]}
            served = [case.sentence for case in cases if case.intent in intents]
            others = [case.sentence for case in cases if case.intent not in intents]
            count = 250 if size > 12 else 40
            yield text_set.model, some(served, count), some(strays, count) + some(others, 15)
    for text_set in (snips_set(3), snips_set(10), snips_set(70)):
        yield (
            text_set.model,
            [case.sentence for case in text_set.cases("tuning")],
            some(strays, 100),
        )
    for name in (
        "skill Email",
        "skill ToDo",
        "skill phone",
        "iot",
        "play",
        "transport",
        "calendar",
        "qa",
    ):
        for shape, marked in tasks(found[name], chance, 10):
            yield shape, [marked_case(*case).sentence for case in marked], some(strays, 40)


def fit_scope(found: dict[str, Domain]) -> None:
    sets, counts = [], []
    for shape, served, strays in _scope_tasks(found):
        model, meaning = _loaded(shape)
        for sign, texts in ((1, served), (-1, strays)):
            for words in map(normalise, texts):
                evidence = meaning.read(
                    words, _matcher(model, words), model.all_commands()
                ).evidence
                row = np.array([evidence[name] for name in tuning.SCOPE_WEIGHTS])
                sets.append(np.array([sign * row, 0 * row]))
                counts.append((len(served) + len(strays)) / 2 / len(texts))
    weights = _likeliest(sets, np.array(counts), 0.03).round(2).tolist()
    print(f"SCOPE_WEIGHTS = {dict(zip(tuning.SCOPE_WEIGHTS, weights, strict=True))}")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("table", choices=("slots", "scope"))
    parser.add_argument("data", type=Path)
    parser.add_argument("work", type=Path)
    args = parser.parse_args()
    encoder = encoder_of(language_for())
    encoder.encode = cache(encoder.encode)  # type: ignore[method-assign]
    allowed = {text for *_, text in json.loads((args.work / "requests.json").read_text())}
    (fit_slots if args.table == "slots" else fit_scope)(domains(args.data, allowed))


if __name__ == "__main__":
    main()
