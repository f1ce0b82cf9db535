"""Asks the larger transcriber, where the small networks leave a doubt."""

import math
from collections.abc import Collection, Sequence

from recognizer import tuning
from recognizer.languages.words import Words
from recognizer.networks.decoder import Decoding
from recognizer.ranking.candidates import Candidate, CandidatePool
from recognizer.ranking.close_calls import has_real_rival
from recognizer.search.grammar import Grammar
from recognizer.search.sentence_scoring import GivenSentence, score_sentences
from recognizer.search.word_graph import Path, words_of


def ask_second_opinion(
    pool: CandidatePool, grammar: Grammar, drafts: Sequence[str]
) -> Decoding | None:
    """Return the transcriber's decoder, if there is one. `drafts` are what was heard so far.

    Its prompt is the author's own sentences that are most like those, and never a draft itself.
    """
    if not pool.speech.second or pool.second_decoding:
        return pool.second_decoding
    heard = [*map(pool.language.normalise, drafts)]
    decoding = pool.speech.second.ask(" ".join(grammar.examples.like(heard, pool.sources)))
    # Most of the first draft is right, and one call for all its tokens is much the cheapest.
    decoding.compute([decoding.tokens.of_words(drafts[0].split())[: decoding.max_tokens]])
    return decoding


def score_by_second_opinion(pool: CandidatePool, paths: Collection[Path]) -> None:
    """Give these candidates the transcriber's score too, if it has been asked."""
    if not (decoding := pool.second_decoding):
        return
    waiting = [c for c in pool.ranked() if c.path in paths and c.text and not c.second_text]
    # Its calls are slow, and its own transcript has shown how it writes free wording.
    sentences = [
        GivenSentence(decoding, pool.forms(c.path, decoding), 0.0, is_hasty=bool(c.wording_cost))
        for c in waiting
    ]
    score_sentences(decoding, sentences, -math.inf, tuning.SECOND_SCORING_MARGIN)
    for candidate, sentence in zip(waiting, sentences, strict=True):
        if (text := sentence.result()).score > -math.inf:
            pool.update(candidate, second_text=text)


def weigh_by_second_opinion(pool: CandidatePool, grammar: Grammar) -> None:
    """Let the transcriber judge the best few candidates and the best phrases. Others drop out.

    That is done where it has already given a transcript, and where a close call remains.
    """
    close = pool.near_the_best(tuning.SECOND_CLOSE_CALL)
    if pool.speech.second and len(close) > 1 and has_real_rival(close) and not pool.has_long_list:
        ask_second_opinion(pool, grammar, [" ".join(map(pool.written, c.path)) for c in close])
    if not pool.second_decoding:
        return
    ranked = [candidate for candidate in pool.ranked() if candidate.text]
    phrases = [candidate for candidate in ranked if not candidate.wording_cost]
    distinct: dict[Words, Candidate] = {}
    for candidate in ranked:
        distinct.setdefault(words_of(candidate.path), candidate)
    chosen = [*distinct.values()][: tuning.SECOND_CANDIDATES] + phrases[: tuning.SECOND_PHRASES]
    score_by_second_opinion(pool, {candidate.path for candidate in chosen})
    _note_dispute(pool)
    pool.heed_second_opinion()


def _note_dispute(pool: CandidatePool) -> None:
    judged = [candidate for candidate in pool.ranked() if candidate.second_text]
    if not judged or not pool.speech.second:
        return
    own = words_of(judged[0].path)
    theirs = words_of(max(judged, key=lambda one: one.text_score + one.second_lead).path)
    if pool.language.sound_alike(own, theirs):
        return
    prompted = {pool.language.normalise(text) for text in pool.speech.second.prompt.split(".")}
    pool.disputed = {theirs: "second"}
    pool.disputed |= dict.fromkeys(prompted, "prompted")
    pool.disputed[own] = "first"
