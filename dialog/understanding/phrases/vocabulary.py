"""Tells which graphs could be near an utterance at all, so that the others need no search."""

from collections import defaultdict
from collections.abc import Sequence
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from dialog import tuning
from dialog.languages.language import Language
from dialog.understanding.phrases.word_costs import change_cost, support_of, weight
from dialog.understanding.slot_matcher import SlotMatcher
from dialog.understanding.words.courtesy import empty_places
from recognizer.search.word_graph import DICTATION, Call, WordGraph


class Prospect(NamedTuple):
    """What one graph can make of an utterance at best. Each list has an item for each word."""

    stray: Sequence[float]
    """The cost of leaving the word out."""
    partners: Sequence[dict[str, float]]
    """The graph's words that it may stand for, each with the cost of that."""
    least: Sequence[float]
    """The lowest cost that it can have in any sentence."""
    most_support: float


class Vocabulary:
    """The words and sources of some graphs, each with the graphs that have it."""

    def __init__(self, graphs: Sequence[WordGraph], language: Language) -> None:
        self._count, self._language = len(graphs), language
        self._with_word: dict[str, list[int]] = defaultdict(list)
        self._with_source: dict[str, list[int]] = defaultdict(list)
        for number, graph in enumerate(graphs):
            for label in set(graph.labels()):
                if isinstance(label, Call):
                    self._with_source[label.source].append(number)
                else:
                    self._with_word[label].append(number)
        self._by_initial: dict[str, list[str]] = defaultdict(list)
        for word in self._with_word:
            self._by_initial[word[0]].append(word)
        self._partners_of = lru_cache(maxsize=2048)(self._find_partners)

    def _find_partners(self, word: str) -> dict[str, float]:
        """Return the words that cost less as a change than as a deletion and an insertion."""
        language, partners = self._language, {}
        for other in self._by_initial.get(word[0], ()):
            cost = change_cost(word, other, language)
            if cost < weight(word, language) + weight(other, language):
                partners[other] = cost
        return partners

    def prospects(self, slots: SlotMatcher, max_cost: float) -> list[tuple[int, Prospect]]:
        """Return the graphs that might stay within the cost, by their number, the best first."""
        words, language = slots.words, self._language
        empty = empty_places(words, language)
        stray = [
            tuning.EMPTY_WORD_COST if at in empty else weight(w, language)
            for at, w in enumerate(words)
        ]
        partners = [self._partners_of(word) for word in words]
        least = np.repeat([stray], self._count, axis=0)
        support = np.zeros_like(least)
        for at, word in enumerate(words):
            for other, cost in partners[at].items():
                rows = self._with_word[other]
                least[rows, at] = np.minimum(least[rows, at], cost)
                support[rows, at] = support_of(word, language)
            if at and (joining := self._with_word.get(words[at - 1] + word)):
                least[joining, at - 1 : at + 1], support[joining, at] = 0.0, 1.0
        for source, rows in self._with_source.items():
            if source == DICTATION:
                least[rows] = 0.0
                continue
            mentions = slots.mentions(source)
            for start, end in {mention[:2] for mention in mentions}:
                least[rows, start:end] = 0.0
            for start in {found.start for found in mentions if found.values or found.refusal}:
                support[rows, start] = tuning.SLOT_SUPPORT
        bounds, supports = least.sum(axis=1), support.sum(axis=1).tolist()
        return [
            (number, Prospect(stray, partners, least[number].tolist(), supports[number]))
            for number in np.argsort(bounds, kind="stable").tolist()
            if bounds[number] <= max_cost
        ]


vocabulary_of = lru_cache(maxsize=256)(Vocabulary)
