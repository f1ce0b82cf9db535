"""Pools the candidates of all searches over one utterance, and scores each by phones and text."""

import math
from collections.abc import Container, Iterable, Mapping
from dataclasses import dataclass, replace
from typing import Any

from recognizer import tuning
from recognizer.languages.language import SpokenLanguage
from recognizer.languages.words import UNKNOWN, Words
from recognizer.networks.decoder import Decoding
from recognizer.networks.tokens import Prefix, Tokens
from recognizer.ranking.results import Dispute
from recognizer.ranking.transcriber import HeardSpeech
from recognizer.search.grammar import UNKNOWN_SOUND
from recognizer.search.phone_graph import ANY_WORD
from recognizer.search.phone_search import PhoneMatch, align_words, search_phones
from recognizer.search.sentence_scoring import (
    GivenSentence,
    TextScore,
    score_of_tokens,
    score_sentences,
)
from recognizer.search.settings import SearchSettings
from recognizer.search.word_graph import DICTATION, Path, Segment, WordGraph, labels_of, words_of
from recognizer.search.written_forms import WrittenForms

_ROUNDING = 1e-3


@dataclass(frozen=True)
class Candidate:
    path: Path
    phones: PhoneMatch
    cost: float
    """What the grammar, the lists and the types charge."""
    wording_cost: float
    """The part of that which is for words outside the phrases."""
    phone_part: float
    """The weighted phone score, less the cost."""
    surprise: float = 0.0
    """How unlikely the decoder finds the words, whatever the audio."""
    frame_part: float = 0.0
    second_look: float = 0.0
    """What another version of the audio, or another search, adds to the score."""
    text: TextScore | None = None
    """None until the decoder has seen it."""
    second_text: TextScore | None = None
    """The same from the larger transcriber."""

    @property
    def text_score(self) -> float:
        return self.text.score if self.text else 0.0

    @property
    def second_lead(self) -> float:
        """How much better the larger transcriber likes it than our own decoder does."""
        return self.second_text.score - self.text_score if self.second_text else 0.0

    @property
    def score(self) -> float:
        text_part = self.text_score + tuning.PRIOR_WEIGHT * self.surprise
        return self.phone_part + self.frame_part + text_part + self.second_look

    @property
    def rarity(self) -> float:
        """The surprise beyond that of common words."""
        return max(self.surprise - tuning.COMMON_WORD_SURPRISE * len(self.phones.spans), 0.0)


def surprise_at(word: str, is_name: bool, tokens: Tokens, language: SpokenLanguage) -> float:
    """Tokens are numbered by frequency, so by Zipf's law the number tells the probability."""
    if "/" in word:  # An author gives phones where the spelling misleads.
        phones = len(language.pronounce(word)[0][0])
        return tuning.COMMON_WORD_SURPRISE + tuning.GIVEN_PHONE_SURPRISE * phones
    if word in language.two_digit_numbers:  # The decoder writes two digits, however long the word.
        return tuning.NUMBER_SURPRISE
    if len(word) == 1 and word not in language.one_letter_words:
        return tuning.LETTER_SURPRISE
    usual = tokens.usual(f" {word.capitalize() if is_name else word}")
    return sum(math.log(token) for token in usual if tokens.letters[token])


class CandidatePool:
    """The sentences that one form of the audio may be, each with its scores."""

    def __init__(
        self,
        speech: HeardSpeech,
        sources: Mapping[str, WordGraph],
        settings: SearchSettings,
    ) -> None:
        self.speech, self.settings = speech, settings
        self.decoding, self.phones, self.language = speech.decoding, speech.phones, speech.language
        self.sources = {**sources, UNKNOWN_SOUND.source: ANY_WORD}
        self.free: Candidate | None = None
        """The best transcript with no grammar, if one was made."""
        self.quick: Candidate | None = None
        """The text decoder's own first transcript. Confidence is measured against it."""
        self.transcripts: dict[Words, str] = {}
        """How each free transcript is written."""
        self.disputed: dict[Words, Dispute] = {}
        """It stays empty unless the larger transcriber disagrees with our own networks."""
        self.near_word_leads: dict[Path, float] = {}
        """For a phrase of one word, how much better the best other word scores."""
        self._candidates: dict[Path, Candidate] = {}
        self._alignments: dict[Words, PhoneMatch | None] = {}

    @property
    def second_decoding(self) -> Decoding | None:
        """The larger transcriber's decoder, once it has been asked about this utterance."""
        return self.speech.second.decoding if self.speech.second else None

    def ranked(self) -> list[Candidate]:
        return sorted(self._candidates.values(), key=lambda candidate: -candidate.score)

    def search(
        self,
        graph: WordGraph,
        n_best: int,
        beam: float,
        max_active: int,
        sources: Mapping[str, WordGraph] | None = None,
    ) -> list[PhoneMatch]:
        return search_phones(
            self.phones.scores,
            graph,
            sources or self.sources,
            self.language,
            beam=beam,
            max_active=max_active,
            n_best=n_best,
        )

    @property
    def list_sources(self) -> set[str]:
        """The sources that are lists, and not built-in types or dictation."""
        return {key for key, graph in self.sources.items() if graph.names or graph.drawn_from}

    @property
    def has_long_list(self) -> bool:
        return any(graph.drawn_from for graph in self.sources.values())

    def list_cost(self, path: Path) -> float:
        """What the lists and types charge for the values in a path."""
        cost = 0.0
        for call, words in path:
            if call and call.slot and call.source != DICTATION:
                graph = self.sources[call.source]
                cost += graph.name_costs.get(words, 0.0) if graph.names else graph.cost_of(words)
        return cost

    def add_phrase(
        self,
        path: Path,
        phrases: WordGraph,
        *,
        match: PhoneMatch | None = None,
        tokens: Prefix | None = None,
    ) -> None:
        """A sentence of the phrases, as the phone search or the text search has found it."""
        if tokens or path not in self._candidates:
            cost = phrases.cost_of(labels_of(path)) + self.list_cost(path)
            if match and not cost:  # Then the search's own score is the alignment's.
                self._alignments.setdefault(words_of(path), match)
            self._add(path, cost, 0.0, tokens)

    def add_other_wording(self, matches: Iterable[PhoneMatch]) -> None:
        for match in matches:
            if aligned := self._align(words_of(match.path)):
                charged = aligned.score - match.score - self.list_cost(match.path)
                self.add(match.path, charged if charged > _ROUNDING else 0.0)

    def add(
        self, path: Path, wording_cost: float, tokens: Prefix | None = None
    ) -> Candidate | None:
        """None if the words have more phones than the audio has room for."""
        return self._add(path, wording_cost + self.list_cost(path), wording_cost, tokens)

    def _add(
        self, path: Path, cost: float, wording_cost: float, tokens: Prefix | None = None
    ) -> Candidate | None:
        words, known = words_of(path), self._candidates.get(path)
        if not (aligned := self._align(words)):
            return None
        if known is None or (cost < known.cost and known.wording_cost):
            weight = (1 - tuning.FRAME_SHARE) * self.settings.phone_weight
            phone_part = weight * aligned.score - cost
            known = Candidate(path, aligned, cost, wording_cost, phone_part)
            self._candidates[path] = known
        if tokens:
            spelt = self._with_text(known, score_of_tokens(self.decoding, tokens))
            if not (known.text and known.text.whole) or spelt.score > known.score:
                self._candidates[path] = spelt
        return self._candidates[path]

    def update(self, candidate: Candidate, **changes: Any) -> None:
        self._candidates[candidate.path] = replace(candidate, **changes)
        if self.free and self.free.path == candidate.path:
            self.free = self._candidates[candidate.path]

    def heed_second_opinion(self) -> None:
        """Blend the two text scores. Candidates that have only one drop out."""
        if judged := [c for c in self._candidates.values() if c.second_text]:
            self._candidates = {}
        for one in judged:
            self.update(one, second_look=one.second_look + tuning.SECOND_SHARE * one.second_lead)

    def score_texts(
        self, margin: float, keep_unfinished: bool = True, among: Container[Path] | None = None
    ) -> None:
        """One that falls `margin` behind the best is scored no further."""
        scored = [candidate.score for candidate in self._candidates.values() if candidate.text]
        wanted = (c for c in self.ranked() if among is None or c.path in among)
        waiting = [self._with_text(c, None) for c in wanted if not c.text]
        sentences = [GivenSentence(self.decoding, self.forms(c.path), c.score) for c in waiting]
        score_sentences(self.decoding, sentences, max(scored, default=-math.inf), margin)
        for candidate, sentence in zip(waiting, sentences, strict=True):
            text = sentence.result()
            if text.score > -math.inf and (text.whole or keep_unfinished):
                self._candidates[candidate.path] = replace(candidate, text=text)
            else:
                del self._candidates[candidate.path]

    def emptied(self) -> "CandidatePool":
        """One for the same audio, with no candidates."""
        return CandidatePool(self.speech, self.sources, self.settings)

    def forget_unscored(self) -> None:
        self._candidates = {path: one for path, one in self._candidates.items() if one.text}

    def settle_by_phones(self) -> None:
        """With no text score to come, the phones count for as much as both would have."""
        for path, candidate in self._candidates.items():
            score = candidate.phones.score - candidate.cost
            self._candidates[path] = replace(candidate, phone_part=score)

    def supersede(self, old: list[Candidate], scores: Mapping[Path, float]) -> None:
        """Put candidates that a better search has scored in the place of others, best first."""
        for candidate in old:
            del self._candidates[candidate.path]
        text = None
        for path, score in scores.items():
            if added := self.add(path, old[0].wording_cost):
                if text is None:  # Confidence wants one, and near rivals can share it.
                    sentence = GivenSentence(self.decoding, self.forms(path), 0.0)
                    score_sentences(self.decoding, [sentence], -math.inf, math.inf)
                    text = sentence.result()
                added = self._with_text(added, text if text.whole else None)
                self._candidates[path] = replace(added, second_look=score - added.score)
        if text is None:
            self._candidates |= {candidate.path: candidate for candidate in old}

    def near_the_best(self, margin: float) -> list[Candidate]:
        ranked = self.ranked()
        return [c for c in ranked if c.text and c.score > ranked[0].score - margin]

    def weigh_against(self, other: "CandidatePool", close: list[Path], share: float) -> None:
        """Blend in the scores from another form of the audio. The best keeps its score."""
        other = other.emptied()
        for path in close:
            other._add(path, self._candidates[path].cost, self._candidates[path].wording_cost)
        other.score_texts(math.inf)
        theirs = {candidate.path: candidate.score for candidate in other.ranked()}
        if len(theirs) == len(close):
            own = [self._candidates[path] for path in close]
            blended = [c.score + share * (theirs[c.path] - c.score) for c in own]
            shift = max(c.score for c in own) - max(blended)
            for candidate, score in zip(own, blended, strict=True):
                change = candidate.second_look + score + shift - candidate.score
                self._candidates[candidate.path] = replace(candidate, second_look=change)

    def _names(self, path: Path) -> set[str]:
        texts = (self.written(segment) for segment in path if segment.call)
        return {word.lower() for text in texts for word in text.split() if word[0].isupper()}

    def written(self, segment: Segment) -> str:
        """Return a part of a candidate as its list or its transcript writes it."""
        call, words = segment
        if call and call.source == DICTATION and words in self.transcripts:
            return self.transcripts[words]
        return self.sources[call.source].written(words) if call else " ".join(words)

    def forms(self, path: Path, decoding: Decoding | None = None) -> WrittenForms:
        """Return the ways to write a candidate, by default in our own decoder's tokens."""
        tokens = (decoding or self.decoding).tokens
        return WrittenForms(words_of(path), self._names(path), tokens, self.language)

    def _with_text(self, candidate: Candidate, text: TextScore | None) -> Candidate:
        """Words outside the phrases keep their language prior, as they may be any words."""
        names, surprise = self._names(candidate.path), 0.0
        for call, words in candidate.path:
            if not call or (call.slot and call.source != DICTATION):
                surprise += sum(
                    surprise_at(w, w in names, self.decoding.tokens, self.language) for w in words
                )
            else:
                spelt = sum(not word.startswith(UNKNOWN) for word in words)
                surprise += tuning.COMMON_WORD_SURPRISE * spelt
        framed = align_words(self.phones.frame_scores, words_of(candidate.path), self.language)
        frame_part = (
            tuning.FRAME_SHARE * self.settings.phone_weight * (framed.score if framed else 0.0)
        )
        return replace(candidate, surprise=surprise, frame_part=frame_part, text=text)

    def _align(self, words: Words) -> PhoneMatch | None:
        if words not in self._alignments:
            self._alignments[words] = (
                align_words(self.phones.scores, words, self.language) if words else None
            )
        return self._alignments[words]
