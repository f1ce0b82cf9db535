"""Tests each phrase and sample on a classifier that was fitted without it."""

from collections import Counter
from collections.abc import Mapping, Sequence
from typing import NamedTuple

import numpy as np

from dialog.model.talk_model import Command
from dialog.understanding.meaning.fitting import Fitted
from dialog.understanding.meaning.intents import IntentScorer, whitening

_FOLDS = 10


class Confusion(NamedTuple):
    """The samples of one intent that were taken for another."""

    intent: str
    taken_for: str
    samples: list[str]


class CrossValidation(NamedTuple):
    """How well the samples tell the intents apart."""

    accuracy: dict[str, float]
    """By intent. One with a single phrase or sample cannot be tested, and is absent."""
    confusions: list[Confusion]
    """Those with the most samples first."""


def rivals_in(talks: Sequence[Sequence[Command]], numbers: Mapping[Command, int]) -> np.ndarray:
    """Which pairs of commands are listened for in one talk."""
    together = np.eye(len(numbers), dtype=bool)
    for commands in talks:
        active = np.array([numbers[command] for command in commands], int)
        together[np.ix_(active, active)] = True
    return together


def cross_validate(
    commands: Sequence[Command], rivals: np.ndarray, fitted: Fitted
) -> CrossValidation:
    """The sentences of one template are held out together, and count as one between them."""
    examples, intents = fitted.examples, [command.shape.intent for command in commands]
    owners = np.array([example.command for example in examples], int)
    folds = np.array([example.template % _FOLDS for example in examples], int)
    draws = Counter(example[:2] for example in examples)
    results: dict[str, list[tuple[bool, float]]] = {}
    confused: dict[tuple[str, str], dict[tuple[int, ...], str]] = {}
    for fold in np.unique(folds):
        sentences, kept = fitted.sentences[folds != fold], owners[folds != fold]
        scorer = IntentScorer(sentences, kept, whitening(sentences, kept), len(intents))
        for row in np.flatnonzero((folds == fold) & np.isin(owners, kept)):
            example = examples[row]
            scores = np.where(rivals[example.command], scorer.scores(fitted.sentences[row]), -2)
            meant, taken = intents[example.command], intents[scores.argmax()]
            results.setdefault(meant, []).append((taken == meant, 1 / draws[example[:2]]))
            if taken != meant:
                confused.setdefault((meant, taken), {}).setdefault(example[:2], example.text)
    accuracy = {
        intent: sum(right * weight for right, weight in rows) / sum(weight for _, weight in rows)
        for intent, rows in results.items()
    }
    confusions = [Confusion(*pair, list(texts.values())) for pair, texts in confused.items()]
    return CrossValidation(accuracy, sorted(confusions, key=lambda c: -len(c.samples)))
