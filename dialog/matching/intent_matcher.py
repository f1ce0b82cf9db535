"""Maps an utterance to an intent, by DTW between its slot-stripped words and the phrases."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from dialog import tuning
from dialog.matching.nearest_sentence import Nearest, Step, nearest_sentence
from dialog.matching.slot_matcher import SlotMatcher
from dialog.matching.word_costs import change_cost, evidence, weight
from dialog.model.talk_model import Listener
from recognizer.search.word_graph import DICTATION, Call

_EXACT = 0.01
"""Above the costs that only break ties, and below that of any word."""

Alignment = tuple[tuple[str, str], ...]
"""Heard words beside phrase words, with "" where one has no partner."""


@dataclass(frozen=True)
class IntentMatch:
    listener: Listener
    steps: list[Step]
    distance: float
    """From 0, for a sentence of the phrases, to 1, where nothing is alike."""
    alignment: Alignment


def match_intent(
    listeners: Sequence[Listener], slots: SlotMatcher, max_distance: float
) -> IntentMatch | None:
    """Of equally near listeners the first wins."""
    graphs = [(x, graph) for x in listeners for graph in (x.phrases, x.samples) if graph]
    shortlist: list[tuple[Listener, Nearest]] = []
    # Most utterances are a phrase word for word, and that search is far quicker.
    for limit in (_EXACT, tuning.MAX_COST):
        for listener, graph in graphs:
            if nearest := nearest_sentence(graph, slots, limit, max_distance):
                shortlist.append((listener, nearest))
                limit = min(limit, nearest.cost + tuning.SHORTLIST_MARGIN)
        if shortlist:
            break
    best: tuple[float, IntentMatch] | None = None
    for listener, (cost, steps) in shortlist:
        if cost > limit:
            continue
        edits, alignment = _warp(steps)
        support = sum(map(_support, steps))
        distance = edits / (edits + support) if edits else 0.0
        total = edits + sum(step.cost for step in steps if step.mention)
        if distance <= max_distance and (best is None or total < best[0] - 1e-9):
            best = total, IntentMatch(listener, steps, distance, alignment)
    return best[1] if best else None


def _support(step: Step) -> float:
    if step.arc and isinstance(step.arc.label, Call):
        listed = step.mention and (step.mention.values or step.mention.refusal)
        return tuning.SLOT_SUPPORT if listed and step.arc.label.source != DICTATION else 0.0
    return evidence(step.heard) if step.arc and step.heard else 0.0


def _expected(step: Step) -> str:
    label = step.arc.label if step.arc else None
    return f"{{{label.slot}}}" if isinstance(label, Call) else label or ""


def _warp(steps: list[Step]) -> tuple[float, Alignment]:
    """DTW must pair every word, so a gap stands between all words for strays to warp onto."""
    pairs = [(_expected(step) if step.mention else step.heard, _expected(step)) for step in steps]
    if all(word == other for word, other in pairs):
        return 0.0, tuple(pairs)
    from dialog.matching.dtw import warp  # Late, because its import takes longer than a match.

    heard, stray_costs, expected = [""], [0.0], [""]
    for step, (word, other) in zip(steps, pairs, strict=True):
        if word:
            heard += [word, ""]
            stray_costs += [weight(word) if step.arc else step.cost, 0.0]
        if other:
            expected += [other, ""]
    costs = np.array([
        [_pair_cost(word, other, stray) for other in expected]
        for word, stray in zip(heard, stray_costs, strict=True)
    ])  # fmt: skip
    cost, path = warp(costs)
    return cost, tuple((heard[i], expected[j]) for i, j in path if heard[i] or expected[j])


def _pair_cost(heard: str, expected: str, stray_cost: float) -> float:
    if heard != expected and "{" in heard + expected:
        return tuning.MAX_COST * 10
    if heard and expected:
        return change_cost(heard, expected)
    return stray_cost if heard else weight(expected) if expected else 0.0
