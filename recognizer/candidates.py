"""Pools the candidates of the phone search and the text search, and scores each by both."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, replace

import numpy as np

from recognizer.acoustic.decoder import Decoding
from recognizer.acoustic.phone_model import PhoneScores
from recognizer.language.lexicon import UNKNOWN, key_of, pronounce, word_with_phones
from recognizer.language.normalise import Words, normalise
from recognizer.language.phones import BLANK, parse_phones
from recognizer.results import SearchSettings
from recognizer.search.grammar import (
    LEAVING_COST,
    UNKNOWN_SOUND,
    UNKNOWN_WORDS,
    Grammar,
    dictation_graph,
    unknown_cost,
)
from recognizer.search.letter_automaton import LetterAutomaton
from recognizer.search.phone_graph import ANY_WORD
from recognizer.search.phone_search import PhoneMatch, align_words, search_phones
from recognizer.search.text_search import FreeSearch, GrammarSearch, Spelt, run_searches
from recognizer.search.word_graph import DICTATION, Path, Segment, WordGraph, words_of

_TEXT_MARGIN = 8.0
_PHONE_MARGIN = 14.0
"""Candidates this far behind their search's best, in nats, are not worth the other score."""
_LOOSE_CANDIDATES = 3
_ALWAYS_SCORED = 3
"""The phone search's best keep their place, however the text decoder takes them at first."""
_SOFTENING = 3.0
"""Token costs grow only logarithmically past this, as the decoder is too sure of its errors."""
_RARE_LETTER_REWARD = 0.5
"""Gives back some of what the decoder's language prior takes from words that it hardly knows."""
_PHONE_REWARD = 0.15


@dataclass(frozen=True)
class Candidate:
    path: Path
    phones: PhoneMatch
    cost: float
    """What the grammar charges; nothing for a sentence of the phrases."""
    rare_letters: int
    text_score: float
    score: float


def _rare_letters(word: str, common: set[str]) -> int:
    """How much a word's spelling surprises the decoder, counted in letters."""
    if "/" in word:  # An author gives phones where the spelling misleads.
        return 3 * len(pronounce(word)[0][0])
    if len(word) == 1 and word not in "ai":
        return 2
    return 0 if word in common else len(key_of([word]))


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
        self.phones, self.sources = phones, {**sources, UNKNOWN_SOUND.source: ANY_WORD}
        self._decoding, self._settings = decoding, settings
        self._costs: dict[Path, float] = {}
        self._spelt: dict[Words, Spelt | None] = {}
        self._alignments: dict[Words, PhoneMatch | None] = {}
        transcript = self._search_phrases(grammar)
        in_phrases = self.ranked()
        self.free = self._add_free_transcript(transcript)
        """What the text decoder hears with no grammar."""
        # Other wording cannot win when a phrase explains the audio as well as free text does.
        bar = self.free.score + self.free.cost - LEAVING_COST if self.free else math.inf
        if in_phrases and in_phrases[0].score > bar:
            return
        self._search_other_wording(grammar, in_phrases[0].phones.score if in_phrases else -math.inf)

    def ranked(self) -> list[Candidate]:
        return sorted(filter(None, map(self._candidate, self._costs)), key=lambda c: -c.score)

    def _search_phrases(self, grammar: Grammar) -> FreeSearch:
        free = FreeSearch(max_tokens=self.phones.phone_count + 5)
        automaton = LetterAutomaton(grammar.phrases, self.sources)
        constrained = GrammarSearch(automaton, self._settings.text_beam, _TEXT_MARGIN)
        self._add_phone_candidates(self._search(grammar.phrases, self._settings.n_best))
        self._score_texts(free, constrained)
        for path, spelt in sorted(constrained.finished.items(), key=lambda item: -item[1].score)[
            :16
        ]:
            costs = (self.sources[c.source].name_costs.get(words, 0.0) for c, words in path if c)
            self._costs.setdefault(path, sum(costs))
            self._note_spelling(words_of(path), spelt)
        return free

    def _add_free_transcript(self, free: FreeSearch) -> Candidate | None:
        transcript = self._decoding.tokens.text(free.tokens)
        self.sources[DICTATION] = dictation_graph(transcript)
        # Digits and capitals can be read in several ways, and the phones tell which it was.
        whole = dictation_graph(transcript, whole=True)
        read = search_phones(self.phones.scores, whole, {}, beam=math.inf, max_active=500, n_best=1)
        words = words_of(read[0].path) if read else normalise(transcript)
        path = (Segment(UNKNOWN_WORDS, words),)
        self._costs[path] = unknown_cost(len(words))
        self._note_spelling(words, Spelt(free.score, free.tokens))
        return self._candidate(path)

    def _search_other_wording(self, grammar: Grammar, score_to_beat: float) -> None:
        if DICTATION in grammar.sources:
            dictated = self._search(grammar.phrases, _LOOSE_CANDIDATES)
            self._add_phone_candidates(dictated)
            score_to_beat = max([score_to_beat, *(match.score for match in dictated)])
        loose = self._search(grammar.loose, _LOOSE_CANDIDATES)
        self._add_phone_candidates([match for match in loose if match.score > score_to_beat])
        # In noise the free transcript is often too wrong to lend the word.
        sounded = self._search(grammar.with_unknown_word, _LOOSE_CANDIDATES)
        self._add_phone_candidates(
            [self._name_sound(m) for m in sounded if m.score > score_to_beat]
        )
        self._score_texts()

    def _name_sound(self, match: PhoneMatch) -> PhoneMatch:
        """Give the unknown word the phones that were heard, so that it aligns like any word."""
        index = next(i for i, segment in enumerate(match.path) if segment.call == UNKNOWN_SOUND)
        at = len(words_of(match.path[:index]))
        end = match.spans[at + 1].start if match.spans[at + 1 :] else None
        best = self.phones.scores[match.spans[at].start : end].argmax(axis=1)
        phones = bytes(best[(np.diff(best, prepend=BLANK) != 0) & (best != BLANK)].tolist()[:10])
        named = Segment(UNKNOWN_SOUND, (word_with_phones(UNKNOWN, phones or parse_phones("AH")),))
        return replace(match, path=(*match.path[:index], named, *match.path[index + 1 :]))

    def _search(self, graph: WordGraph, n_best: int) -> list[PhoneMatch]:
        max_active = self._settings.max_active // (1 if n_best > _LOOSE_CANDIDATES else 3)
        return search_phones(
            self.phones.scores, graph, self.sources,
            beam=self._settings.phone_beam, max_active=max_active, n_best=n_best,
        )  # fmt: skip

    def _add_phone_candidates(self, matches: list[PhoneMatch]) -> None:
        # A long list is there to be picked from, so its n-best is filled further down.
        margin = _PHONE_MARGIN * (2 if any(g.drawn_from for g in self.sources.values()) else 1)
        for match in matches:
            if match.score > matches[0].score - margin:
                aligned = self._align(words_of(match.path))
                cost = max(aligned.score - match.score, 0.0) if aligned else math.inf
                self._costs[match.path] = min(cost, self._costs.get(match.path, math.inf))

    def _score_texts(self, *alongside: FreeSearch | GrammarSearch) -> None:
        """Find how the decoder would best spell each candidate that has no text score yet."""
        searches: dict[Words, GrammarSearch] = {}
        for path, cost in sorted(self._costs.items(), key=lambda item: item[1]):
            words = words_of(path)
            known = words in self._spelt or words in searches
            if not known and (aligned := self._align(words)):
                head_start = self._settings.phone_weight * aligned.score - cost
                automaton = LetterAutomaton(WordGraph.of_words(words), {})
                searches[words] = GrammarSearch(automaton, 2, 2.0, head_start)
        by_phones = sorted(searches.values(), key=lambda search: -(search.head_start or 0))
        for search in by_phones[:_ALWAYS_SCORED]:
            search.protected = True
        run_searches(self._decoding, [*alongside, *by_phones])
        for words, search in searches.items():
            self._spelt[words] = None  # A hopeless one is not tried again.
            for spelt in search.finished.values():
                self._note_spelling(words, spelt)

    def _note_spelling(self, words: Words, spelt: Spelt) -> None:
        self._spelt[words] = max(spelt, self._spelt.get(words) or spelt)

    def _align(self, words: Words) -> PhoneMatch | None:
        if words not in self._alignments:
            self._alignments[words] = align_words(self.phones.scores, words) if words else None
        return self._alignments[words]

    def _candidate(self, path: Path) -> Candidate | None:
        words, cost = words_of(path), self._costs[path]
        spelt = self._spelt.get(words)
        if not spelt or not (aligned := self._align(words)):
            return None
        listed = [
            word
            for call, words in path
            if not call or (call.slot and call.source != DICTATION)
            for word in words
        ]
        common = self._decoding.tokens.whole_words
        rare_letters = sum(_rare_letters(word, common) for word in listed)
        token_scores = self._decoding.token_scores(spelt.tokens)
        text_score = -_SOFTENING * float(np.log1p(-token_scores / _SOFTENING).sum())
        phone_count = sum(len(pronounce(word)[0][0]) for word in words)
        rewards = _RARE_LETTER_REWARD * rare_letters + _PHONE_REWARD * phone_count
        score = text_score + self._settings.phone_weight * aligned.score + rewards - cost
        return Candidate(path, aligned, cost, rare_letters, text_score, score)
