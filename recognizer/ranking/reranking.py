"""Puts free wording in order, once it has won against the phrases."""

import math
from collections.abc import Sequence

from recognizer import tuning
from recognizer.languages.words import Words
from recognizer.ranking.blends import Difference, blended, differences
from recognizer.ranking.candidates import Candidate, CandidatePool
from recognizer.ranking.second_opinion import score_by_second_opinion
from recognizer.ranking.wording import has_nameless_word, is_free_wording, is_value, wording_score
from recognizer.search.grammar import Grammar
from recognizer.search.word_graph import Path, words_of


def rank_other_wording(pool: CandidatePool, grammar: Grammar) -> None:
    """If other wording leads, put it in order. The best keeps its lead over the phrases."""
    ranked = pool.ranked()
    if not ranked or not is_free_wording(pool, leader := ranked[0]):
        return
    # A word with no spelling mostly stands for noise. Only the larger transcriber hears through it.
    if has_nameless_word(leader) and not pool.second_decoding:
        return
    near = {one.path for one in pool.near_the_best(tuning.WORDING_MARGIN)}
    near |= _add_blends(pool, grammar, leader)
    free = [one for one in pool.ranked() if one.path in near and is_free_wording(pool, one)]
    # The decoders have never seen a rare name spelt, so they cannot overrule the phones on one.
    names = _names_in(pool, leader)
    rivals = [
        one
        for one in free
        if not has_nameless_word(one) and all(_says(pool, one, name) for name in names)
    ]
    if not rivals:
        return
    for one, lag in zip(rivals, _lags(pool, grammar, rivals), strict=True):
        _move(pool, one, leader.score - lag, leader.wording_cost)
    for one in filter(has_nameless_word, free):
        _move(pool, one, one.score - tuning.NAMELESS_WORD_LAG, one.wording_cost)


def _move(pool: CandidatePool, candidate: Candidate, score: float, wording_cost: float) -> None:
    second_look = candidate.second_look + score - candidate.score
    pool.update(candidate, second_look=second_look, wording_cost=wording_cost)


def _lags(pool: CandidatePool, grammar: Grammar, rivals: Sequence[Candidate]) -> list[float]:
    """Return how far each is behind the best.

    Only the dialog can tell "two" from "to". So of those that sound like the best, the one with
    the most values comes first, since a dropped value would go unnoticed. The likeliest one with
    the fewest values follows closely.
    """
    scores = [tuning.WORDING_SCALE * wording_score(pool, grammar, one) for one in rivals]
    lags = [max(scores) - score for score in scores]
    best = words_of(rivals[lags.index(0)].path)
    alike = [at for at, one in enumerate(rivals) if _sounds_like(pool, one, best)]
    fullest = max(alike, key=lambda at: (_count_values(rivals[at]), scores[at]))
    plainest = max(alike, key=lambda at: (-_count_values(rivals[at]), scores[at]))
    if words_of(rivals[fullest].path) != words_of(rivals[plainest].path):
        lags = [max(lag, tuning.HOMOPHONE_LAG) for lag in lags]
        lags[fullest], lags[plainest] = 0.0, tuning.HOMOPHONE_LAG
    return lags


def _sounds_like(pool: CandidatePool, candidate: Candidate, other: Words) -> bool:
    return all(_is_homophone(pool, candidate, one) for one in differences(candidate.path, other))


def _is_homophone(pool: CandidatePool, candidate: Candidate, stretch: Difference) -> bool:
    own = words_of(candidate.path)[stretch.start : stretch.end]
    return pool.language.sound_alike(own, stretch.words)


def _count_values(candidate: Candidate) -> int:
    return sum(bool(call and call.slot) for call, _ in candidate.path)


def _add_blends(pool: CandidatePool, grammar: Grammar, leader: Candidate) -> set[Path]:
    """Try the transcript's words in each place alone, in all where they helped, and in all.

    Our own decoder garbles more than it would mend, so it is trusted only between homophones.
    """
    stretches = [
        one
        for one in differences(leader.path, words_of((pool.free or leader).path))
        if pool.second_decoding or _is_homophone(pool, leader, one)
    ]
    if not 0 < len(stretches) <= tuning.MOST_BLENDS:
        return set()
    added: set[Path] = set()

    def add(choices: list[list[Difference]]) -> dict[Path, float]:
        paths = (blended(leader.path, taken) for taken in choices)
        added.update(path for path in paths if pool.add(path, leader.wording_cost))
        pool.score_texts(math.inf, among=added)
        score_by_second_opinion(pool, added)
        scored = (one for one in pool.ranked() if one.path in added)
        return {one.path: wording_score(pool, grammar, one) for one in scored}

    scores, own = add([[one] for one in stretches]), wording_score(pool, grammar, leader)
    helpful = [one for one in stretches if scores.get(blended(leader.path, [one]), own) > own]
    add([helpful, stretches])
    return added


def _names_in(pool: CandidatePool, candidate: Candidate) -> list[Words]:
    """Return its list entries that are names. "Olive" in a list of toppings is none."""
    entries = (
        segment
        for segment in candidate.path
        if segment.call
        and segment.call.source in pool.list_sources
        and is_value(pool, segment.call, segment.words)
    )
    return [
        entry.words
        for entry in entries
        if not pool.written(entry).islower() or any(map(pool.language.is_guessed, entry.words))
    ]


def _says(pool: CandidatePool, candidate: Candidate, name: Words) -> bool:
    words = words_of(candidate.path)
    runs = (words[at : at + len(name)] for at in range(len(words)))
    return any(pool.language.sound_alike(run, name) for run in runs)
