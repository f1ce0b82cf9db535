"""Pools the candidates of the phone search and the text search, and scores each by both."""

import math
from collections.abc import Mapping
from dataclasses import dataclass

from recognizer.acoustic.decoder import Decoding
from recognizer.acoustic.phone_model import PhoneScores
from recognizer.language.normalise import Words, normalise
from recognizer.results import SearchSettings
from recognizer.search.grammar import (
    LEAVING_COST,
    UNKNOWN_WORDS,
    Grammar,
    dictation_graph,
    unknown_cost,
)
from recognizer.search.letter_automaton import LetterAutomaton
from recognizer.search.phone_search import PhoneMatch, align_words, search_phones
from recognizer.search.text_search import FreeSearch, GrammarSearch, run_searches
from recognizer.search.word_graph import DICTATION, Path, Segment, WordGraph, words_of

_TEXT_MARGIN = 9.0
_PHONE_MARGIN = 18.0
"""Candidates this far behind their search's best, in nats, are not worth the other score."""


@dataclass(frozen=True)
class Candidate:
    path: Path
    text_score: float
    phones: PhoneMatch
    cost: float
    """What the grammar charges; nothing for a sentence of the phrases."""
    score: float


class CandidatePool:
    """The searches over one utterance."""

    def __init__(
        self,
        decoding: Decoding,
        phones: PhoneScores,
        grammar: Grammar,
        sources: Mapping[str, WordGraph],
        settings: SearchSettings,
    ) -> None:
        self.phones, self.sources = phones, dict(sources)
        self._decoding, self._settings = decoding, settings
        self._costs: dict[Path, float] = {}
        self._text_scores: dict[Words, float] = {}
        self._alignments: dict[Words, PhoneMatch | None] = {}
        self._search_phrases(grammar)
        self.free = self._candidate(self._free_path)
        """What the text decoder hears with no grammar."""
        best = self.ranked()[:1]
        # Other wording cannot win when a phrase explains the audio as well as free text does.
        if (
            not (best and self.free)
            or best[0].score < self.free.score + self.free.cost - LEAVING_COST
        ):
            self._search_other_wording(grammar)

    def ranked(self) -> list[Candidate]:
        return sorted(filter(None, map(self._candidate, self._costs)), key=lambda c: -c.score)

    def _search_phrases(self, grammar: Grammar) -> None:
        free = FreeSearch()
        automaton = LetterAutomaton(grammar.phrases, self.sources)
        constrained = GrammarSearch(automaton, self._settings.text_beam, _TEXT_MARGIN)
        self._add_phone_candidates(grammar.phrases)
        self._score_texts(free, constrained)
        for path in sorted(constrained.finished, key=lambda p: -constrained.finished[p])[:16]:
            costs = (self.sources[c.source].name_costs.get(words, 0.0) for c, words in path if c)
            self._costs.setdefault(path, sum(costs))
            self._note_text_score(words_of(path), constrained.finished[path])
        transcript = self._decoding.tokens.text(free.tokens)
        self.sources[DICTATION] = dictation_graph(transcript)
        # Digits and capitals can be read in several ways, and the phones tell which it was.
        whole = dictation_graph(transcript, whole=True)
        read = self._search(whole, beam=math.inf, n_best=1)
        words = words_of(read[0].path) if read else normalise(transcript)
        self._free_path = (Segment(UNKNOWN_WORDS, words),)
        self._costs[self._free_path] = unknown_cost(len(words))
        self._note_text_score(words, free.score)

    def _search_other_wording(self, grammar: Grammar) -> None:
        if DICTATION in grammar.sources:
            self._add_phone_candidates(grammar.phrases)
        self._add_phone_candidates(grammar.loose)
        self._score_texts()

    def _search(self, graph: WordGraph, beam: float, n_best: int) -> list[PhoneMatch]:
        return search_phones(
            self.phones.scores, graph, self.sources,
            beam=beam, max_active=self._settings.max_active, n_best=n_best,
        )  # fmt: skip

    def _add_phone_candidates(self, graph: WordGraph) -> None:
        matches = self._search(graph, self._settings.phone_beam, self._settings.n_best)
        for match in matches:
            if match.score > matches[0].score - _PHONE_MARGIN:
                aligned = self._align(words_of(match.path))
                cost = max(aligned.score - match.score, 0.0) if aligned else math.inf
                self._costs[match.path] = min(cost, self._costs.get(match.path, math.inf))

    def _score_texts(self, *alongside: FreeSearch | GrammarSearch) -> None:
        """Find how the decoder would best spell each candidate that has no text score yet."""
        searches: dict[Words, GrammarSearch] = {}
        for path, cost in sorted(self._costs.items(), key=lambda item: item[1]):
            words = words_of(path)
            known = words in self._text_scores or words in searches
            if not known and (aligned := self._align(words)):
                head_start = self._settings.phone_weight * aligned.score - cost
                automaton = LetterAutomaton(WordGraph.of_words(words), {})
                searches[words] = GrammarSearch(automaton, 2, 3.0, head_start)
        run_searches(self._decoding, [*alongside, *searches.values()])
        for words, search in searches.items():
            self._note_text_score(words, max(search.finished.values(), default=-math.inf))

    def _note_text_score(self, words: Words, score: float) -> None:
        self._text_scores[words] = max(score, self._text_scores.get(words, -math.inf))

    def _align(self, words: Words) -> PhoneMatch | None:
        if words not in self._alignments:
            self._alignments[words] = align_words(self.phones.scores, words) if words else None
        return self._alignments[words]

    def _candidate(self, path: Path) -> Candidate | None:
        words, cost = words_of(path), self._costs[path]
        text_score, aligned = self._text_scores.get(words, -math.inf), self._align(words)
        if aligned is None or text_score == -math.inf:
            return None
        score = text_score + self._settings.phone_weight * aligned.score - cost
        return Candidate(path, text_score, aligned, cost, score)
