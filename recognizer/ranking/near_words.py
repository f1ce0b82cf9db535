"""Holds a command of one word against the common words that sound much like it.

With only "up" in the grammar, "off" is near enough for both scorers. It takes "off" itself to
show that it is nearer.
"""

from collections.abc import Iterator

import numpy as np

from recognizer import tuning
from recognizer.languages.words import Words
from recognizer.ranking.candidates import CandidatePool
from recognizer.ranking.close_calls import settle_close_call
from recognizer.search.word_graph import Segment, WordGraph, words_of


def _opening_words(pool: CandidatePool) -> set[str]:
    """Those that the decoder finds likeliest."""
    pool.decoding.compute([()])
    count, letters = tuning.PROPOSED_WORDS, pool.decoding.tokens.letters
    likeliest = np.argpartition(-pool.decoding.scores[()], count)[:count]
    return {
        word
        for token in likeliest.tolist()
        if len(word := letters[token]) > 1 and pool.language.is_word(word)
    }


def weigh_near_words(pool: CandidatePool, hearings: Iterator[CandidatePool]) -> None:
    """Note for the best phrase, if it is one word, how far another word is ahead of it."""
    close = pool.near_the_best(tuning.LOOSE_SCORING_MARGIN)
    phrases = (c.path for c in close if not any(call for call, _ in c.path))
    best = next(phrases, ())
    if len(said := words_of(best)) != 1:
        return
    rivals = (
        word
        for word in sorted(_opening_words(pool))
        if not pool.language.sound_alike((word,), said)
    )
    others: dict[Words, str] = {(word,): word for word in rivals}
    beam, max_active = pool.settings.phone_beam, tuning.PROPOSED_WORDS_ACTIVE
    near = pool.search(WordGraph.of_names(others), tuning.NEAR_WORDS, beam, max_active)
    contest = CandidatePool(pool.speech, {}, pool.settings)
    for words in (said, *(words_of(match.path) for match in near)):
        contest.add((Segment(None, words),), 0.0)
    contest.score_texts(tuning.LOOSE_SCORING_MARGIN)
    settle_close_call(contest, hearings)
    scores = {words_of(candidate.path): candidate.score for candidate in contest.ranked()}
    if (own := scores.pop(said, None)) is not None and scores:
        pool.near_word_leads[best] = max(scores.values()) - own
