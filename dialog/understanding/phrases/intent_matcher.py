"""Maps an utterance to an intent, by DTW between its slot-stripped words and the phrases."""

from collections.abc import Sequence
from dataclasses import dataclass

from dialog import tuning
from dialog.languages.language import Language
from dialog.model.talk_model import Expectation
from dialog.understanding.acts import Alignment
from dialog.understanding.phrases.nearest_sentence import AlignmentStep, Nearest, nearest_sentence
from dialog.understanding.phrases.vocabulary import vocabulary_of
from dialog.understanding.phrases.word_costs import change_cost, support_of, weight
from dialog.understanding.slot_matcher import SlotMatcher
from recognizer.search.word_graph import DICTATION, Call, WordGraph

_EXACT = 0.01
"""Above the costs that only break ties, and below that of any word."""


@dataclass(frozen=True)
class IntentMatch:
    """The sentence that is nearest to an utterance, and the expectation that it belongs to."""

    expectation: Expectation
    steps: list[AlignmentStep]
    distance: float
    """From 0, for a sentence of the phrases, to 1, where nothing is alike."""
    alignment: Alignment


def _shortlist(
    graphs: Sequence[tuple[WordGraph, float]], slots: SlotMatcher, max_distance: float
) -> list[tuple[int, Nearest]]:
    """The nearest sentence of each graph that is about as near as the best, in their order."""
    widest = max((reach for _, reach in graphs), default=0.0)
    vocabulary = vocabulary_of(tuple(graph for graph, _ in graphs), slots.language)
    prospects = vocabulary.prospects(slots, widest)
    found: dict[int, Nearest] = {}
    # Most utterances are a phrase word for word, and that search is far quicker.
    for limit in (_EXACT, widest):
        for number, prospect in prospects:
            graph, reach = graphs[number]
            # The half leaves room for the mentions' costs, which are no part of the distance.
            allowed = prospect.most_support * max_distance / max(1 - max_distance, 1e-9) + 0.5
            if nearest := nearest_sentence(graph, slots, prospect, min(limit, reach, allowed)):
                found[number] = nearest
                limit = min(limit, nearest.cost + tuning.SHORTLIST_MARGIN)
        if found:
            break
    return [(number, found[number]) for number in sorted(found) if found[number].cost <= limit]


def match_intent(
    expectations: Sequence[Expectation], slots: SlotMatcher, max_distance: float, free_wording: bool
) -> IntentMatch | None:
    """Return the nearest sentence of any expectation. Of equally near ones, the first wins.

    With `free_wording`, what is only like a sample is left to the meaning matcher.
    """
    owners, graphs = [], []
    reach = max(tuning.MAX_COST, tuning.MAX_COST_A_WORD * len(slots.words))
    for expectation in expectations:
        owners.append(expectation)
        graphs.append((expectation.phrases, reach))
        if expectation.samples and expectation.command:
            by_meaning = free_wording and expectation.command.shape.free_wording
            owners.append(expectation)
            graphs.append((expectation.samples, tuning.SAMPLE_COST if by_meaning else reach))
    return _best(owners, graphs, slots, max_distance)


def nearest_of_any_distance(expectation: Expectation, slots: SlotMatcher) -> IntentMatch | None:
    """Return the expectation's nearest sentence, however little it has in common with the words."""
    graphs = [
        (graph, float(len(slots.words)))
        for graph in (expectation.phrases, expectation.samples)
        if graph
    ]
    return _best([expectation] * len(graphs), graphs, slots, 1.0)


def _best(
    owners: Sequence[Expectation],
    graphs: Sequence[tuple[WordGraph, float]],
    slots: SlotMatcher,
    max_distance: float,
) -> IntentMatch | None:
    """Each graph comes with the most that a sentence of it may cost."""
    best: tuple[float, IntentMatch] | None = None
    for number, (_, steps) in _shortlist(graphs, slots, max_distance):
        edits, alignment = _warp(steps, slots.language)
        support = sum(_support(step, slots.language) for step in steps)
        distance = edits / (edits + support) if edits else 0.0
        total = edits + sum(step.cost for step in steps if step.mention)
        if distance <= max_distance and (best is None or total < best[0] - 1e-9):
            best = total, IntentMatch(owners[number], steps, distance, alignment)
    return best[1] if best else None


def _support(step: AlignmentStep, language: Language) -> float:
    if step.arc and isinstance(step.arc.label, Call):
        listed = step.mention and (step.mention.values or step.mention.refusal)
        return tuning.SLOT_SUPPORT if listed and step.arc.label.source != DICTATION else 0.0
    return support_of(step.heard, language) if step.arc and step.heard else 0.0


def _expected(step: AlignmentStep) -> str:
    label = step.arc.label if step.arc else None
    return f"{{{label.slot}}}" if isinstance(label, Call) else label or ""


def _warp(steps: list[AlignmentStep], language: Language) -> tuple[float, Alignment]:
    """DTW must pair every word, so a gap stands between all words for strays to warp onto."""
    pairs = [(_expected(step) if step.mention else step.heard, _expected(step)) for step in steps]
    if all(word == other for word, other in pairs):
        return 0.0, tuple(pairs)
    from dialog.understanding.phrases.dtw import (
        warp,  # Late, because its import takes longer than a match.
    )

    heard, stray_costs, expected = [""], [0.0], [""]
    for step, (word, other) in zip(steps, pairs, strict=True):
        if word:
            heard += [word, ""]
            stray_costs += [weight(word, language) if step.arc else step.cost, 0.0]
        if other:
            expected += [other, ""]
    costs = [
        [_pair_cost(word, other, stray, language) for other in expected]
        for word, stray in zip(heard, stray_costs, strict=True)
    ]
    cost, path = warp(costs)
    return cost, tuple((heard[i], expected[j]) for i, j in path if heard[i] or expected[j])


def _pair_cost(heard: str, expected: str, stray_cost: float, language: Language) -> float:
    if heard != expected and "{" in heard + expected:
        return tuning.MAX_COST * 10
    if heard and expected:
        return change_cost(heard, expected, language)
    return stray_cost if heard else weight(expected, language) if expected else 0.0
