"""Candidates outside the phrases: dictation, a bigram, and a phrase with one more word."""

import numpy as np

from recognizer import tuning
from recognizer.languages.phones import parse_phones
from recognizer.languages.words import UNKNOWN, word_with_phones
from recognizer.ranking.candidates import CandidatePool
from recognizer.ranking.transcripts import find_best_transcript
from recognizer.search.grammar import (
    UNKNOWN_SOUND,
    UNKNOWN_WORDS,
    Grammar,
    transcript_with_names,
    unknown_cost,
)
from recognizer.search.phone_graph import MAX_WORD_PHONES
from recognizer.search.phone_search import PhoneMatch
from recognizer.search.word_graph import DICTATION, Path, Segment, WordGraph, words_of


def search_other_wording(
    pool: CandidatePool, grammar: Grammar, score_to_beat: float, near_phrases: bool = True
) -> None:
    """Only what the phones fit better than `score_to_beat` is added."""

    def search(graph: WordGraph, sources: dict[str, WordGraph] | None = None) -> list[PhoneMatch]:
        max_active = pool.settings.max_active // tuning.LOOSE_SEARCH_DIVISOR
        return pool.search(
            graph, tuning.LOOSE_CANDIDATES, pool.settings.phone_beam, max_active, sources
        )

    # Our own decoder's lesser transcripts would only compete with a phrase that is ahead.
    is_free = any(candidate.wording_cost for candidate in pool.ranked()[:1])
    if is_free or pool.speech.second:
        find_best_transcript(pool, grammar)
    phrase_to_beat = score_to_beat
    if DICTATION in grammar.sources:
        dictated = search(grammar.phrases)
        sampled = search(grammar.dictating_samples)
        pool.add_other_wording([*dictated, *(m for m in sampled if m.score > score_to_beat)])
        score_to_beat = max([score_to_beat, *(match.score for match in dictated)])
    pool.add_other_wording(m for m in search(grammar.loose) if m.score > score_to_beat)
    joiners, said = pool.language.command_joiners, words_of(pool.free.path) if pool.free else ()
    if joiners and not joiners.as_transcribed.isdisjoint(said[1:-1]):
        pool.add_other_wording(m for m in search(grammar.in_a_row) if m.score > score_to_beat)
    _add_listed_names(pool, grammar)
    if near_phrases:
        # Both searches leave the transcript's words out. In noise those are often wrong, and
        # they fit the phones so well that they would crowd out the author's own.
        undictated = {key: graph for key, graph in pool.sources.items() if key != DICTATION}
        known = search(grammar.loose, undictated)[:1]
        pool.add_other_wording(match for match in known if match.score > phrase_to_beat)
        for match in search(grammar.with_unknown_word, undictated):
            if match.score > phrase_to_beat:
                _fill_unknown_word(pool, match)
    pool.score_texts(tuning.LOOSE_SCORING_MARGIN, keep_unfinished=False)


def _add_listed_names(pool: CandidatePool, grammar: Grammar) -> None:
    """The free transcript misspells rare names, so list entries are tried in it by their phones."""
    calls = [call for key, call in grammar.calls.items() if key in pool.list_sources]
    if not pool.free or not calls:
        return
    said, settings = words_of(pool.free.path), pool.settings
    max_active = settings.max_active // tuning.LOOSE_SEARCH_DIVISOR
    graph = transcript_with_names(said, calls)
    for match in pool.search(graph, tuning.LOOSE_CANDIDATES, settings.phone_beam, max_active):
        if match.score > pool.free.phones.score - tuning.NAME_MARGIN:
            path = tuple(Segment(call or UNKNOWN_WORDS, words) for call, words in match.path)
            unknown = sum(len(words) for call, words in match.path if not call)
            names = tuning.NAME_COST * sum(bool(call) for call, _ in match.path)
            pool.add(path, unknown_cost(unknown) + names)


def _fill_unknown_word(pool: CandidatePool, match: PhoneMatch) -> None:
    """Try the phones that were heard in its place, and the words that the decoder expects there."""
    index = next(i for i, segment in enumerate(match.path) if segment.call == UNKNOWN_SOUND)
    before, after = match.path[:index], match.path[index + 1 :]
    at = len(words_of(before))
    end = match.spans[at + 1].start if match.spans[at + 1 :] else None
    phones = pool.phones.best_phones(match.spans[at].start, end)[:MAX_WORD_PHONES]
    words = {word_with_phones(UNKNOWN, phones or parse_phones("AH")): tuning.NAMELESS_WORD_COST}
    graph = WordGraph()
    start, middle = graph.add_words(0, words_of(before)), graph.add_state()
    for word in _expected_words(pool, before):
        graph.add_arc(start, word, middle)
    graph.finals[graph.add_words(middle, words_of(after))] = 0.0
    beam, max_active = pool.settings.phone_beam, tuning.PROPOSED_WORDS_ACTIVE
    for found in pool.search(graph, tuning.KEPT_WORDS, beam, max_active):
        words[words_of(found.path)[at]] = tuning.PROPOSED_WORD_COST
    for word, cost in words.items():
        path = (*before, Segment(UNKNOWN_SOUND, (word,)), *after)
        pool.add(path, cost)


def _expected_words(pool: CandidatePool, before: Path) -> list[str]:
    prefix, tokens = pool.forms(before).usual_tokens(), pool.decoding.tokens
    prefix = prefix[: pool.decoding.max_tokens]
    pool.decoding.compute([prefix])
    count = tuning.PROPOSED_WORDS
    likeliest = np.argpartition(-pool.decoding.scores[prefix], count)[:count]
    words = {tokens.letters[token] for token in likeliest.tolist() if tokens.begins_word(token)}
    return sorted(word for word in words if len(word) > 2 and pool.language.is_word(word))
