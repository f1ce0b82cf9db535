"""Spends on an utterance only as much as it needs. Each stage runs if the one before left doubt.

1. A narrow phone search over the phrases.
2. The text decoder checks those candidates.
3. A wide phone search, a text search over the phrases, and a transcript with no grammar.
4. Searches for wording outside the phrases.
"""

import math

from recognizer.ranking.candidates import CandidatePool
from recognizer.ranking.confidence import Evidence
from recognizer.ranking.other_wording import add_free_transcript, search_other_wording
from recognizer.search.grammar import (
    LEAVING_COST,
    Grammar,
)
from recognizer.search.letter_automaton import LetterAutomaton
from recognizer.search.phone_search import PhoneMatch
from recognizer.search.text_search import FreeSearch, GrammarSearch, run_searches
from recognizer.search.word_graph import words_of

# All margins and gaps are in nats.
_NARROW_BEAM = 0.6
"""The share of `phoneBeam` that the first search gets."""
_PHONE_MARGIN, _TEXT_MARGIN = 14.0, 8.0
"""Candidates this far behind their search's best are not worth the other score."""
_RIVAL_MARGIN = 6.0
_TEXT_CANDIDATES = 16
_CLEAR_LEAD, _SAME_MEANING_FACTOR = 5.0, 8
_FEWEST_CLEAR_PHONES = 7
"""A word or two are easily misheard, and cost the decoder little."""
_CLEAR_MISFIT, _CLEAR_GAP_PER_PHONE = 7.0, 0.8
_FAIR_MISFIT, _FAIR_GAP_PER_PHONE = 12.0, 1.5
_AGREED_TEXT_GAP, _GAP_PER_RARITY = 5.0, 0.35


def find_candidates(pool: CandidatePool, grammar: Grammar) -> None:
    matches = _search_phrases(pool, grammar, 1.0 if _has_long_list(pool) else _NARROW_BEAM)
    if matches and _phones_are_clear(pool, grammar, matches):
        pool.settle_by_phones()
        return
    pool.score_texts(_RIVAL_MARGIN)
    if not _scorers_agree(pool):
        _search_widely(pool, grammar)


def _lead(grammar: Grammar, matches: list[PhoneMatch]) -> float:
    """How far the best is ahead. A rival that means the same, with "an" for "a", matters less."""

    def meaning(match: PhoneMatch) -> object:
        return grammar.command_of[match.final_state], [part for part in match.path if part.call]

    best, *rivals = matches
    leads = (
        (best.score - rival.score)
        * (_SAME_MEANING_FACTOR if meaning(rival) == meaning(best) else 1)
        for rival in rivals
        if words_of(rival.path) != words_of(best.path)
    )
    return min(leads, default=math.inf)


def _phones_are_clear(pool: CandidatePool, grammar: Grammar, matches: list[PhoneMatch]) -> bool:
    evidence = Evidence(pool, pool.ranked()[0])
    return (
        _lead(grammar, matches) > _CLEAR_LEAD
        and evidence.size >= _FEWEST_CLEAR_PHONES
        and evidence.misfit < _CLEAR_MISFIT
        and evidence.gap_per_phone < _CLEAR_GAP_PER_PHONE
    )


def _scorers_agree(pool: CandidatePool) -> bool:
    """The decoder may disagree more about rare words, as long as the phones bear them out."""
    if not (ranked := pool.ranked()):
        return False
    evidence = Evidence(pool, ranked[0])
    allowance = _GAP_PER_RARITY * ranked[0].rarity if evidence.misfit < _FAIR_MISFIT else 0.0
    return (
        evidence.gap_per_phone < _FAIR_GAP_PER_PHONE
        and evidence.text_gap < _AGREED_TEXT_GAP + allowance
    )


def _search_widely(pool: CandidatePool, grammar: Grammar) -> None:
    _search_phrases(pool, grammar, 1.0)
    free = FreeSearch(max_tokens=len(pool.phones.best_phones()) + 5)
    automaton = LetterAutomaton(grammar.phrases, pool.sources)
    constrained = GrammarSearch(automaton, pool.settings.text_beam, _TEXT_MARGIN)
    run_searches(pool.decoding, [free, constrained])
    finished = sorted(constrained.finished.items(), key=lambda item: -item[1].score)
    for path, spelt in finished[:_TEXT_CANDIDATES]:
        pool.add(path, pool.list_cost(path), spelt.tokens)
    pool.score_texts(_RIVAL_MARGIN)
    in_phrases = pool.ranked()
    add_free_transcript(pool, free)
    # Other wording cannot win when a phrase explains the audio as well as free text does.
    bar = pool.free.score + pool.free.cost - LEAVING_COST if pool.free else math.inf
    if not in_phrases or in_phrases[0].score <= bar:
        search_other_wording(pool, grammar, in_phrases[0].phones.score if in_phrases else -math.inf)


def _has_long_list(pool: CandidatePool) -> bool:
    """Such a list is there to be picked from, so its n-best is filled further down."""
    return any(graph.drawn_from for graph in pool.sources.values())


def _search_phrases(pool: CandidatePool, grammar: Grammar, share: float) -> list[PhoneMatch]:
    settings = pool.settings
    # Even for an n-best of one, a rival must be seen in order to be ruled out.
    n_best, beam = max(settings.n_best, 2), share * settings.phone_beam
    margin = _PHONE_MARGIN
    if _has_long_list(pool):
        n_best, margin = 4 * n_best, 2 * margin
    matches = pool.search(grammar.phrases, n_best, beam, int(share * settings.max_active))
    pool.add_phrases(match for match in matches if match.score > matches[0].score - margin)
    return matches
