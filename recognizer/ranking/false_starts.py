"""Corrects the phone model's word fragments by what the words around them are."""

from collections.abc import Iterable

import numpy as np

from recognizer import tuning
from recognizer.languages.language import SpokenLanguage
from recognizer.languages.phones import BLANK
from recognizer.languages.words import UNKNOWN, word_with_phones
from recognizer.networks.phone_model import PhoneScores
from recognizer.ranking.candidates import Candidate, CandidatePool
from recognizer.ranking.disfluencies import DisfluentStretch
from recognizer.search.grammar import UNKNOWN_SOUND
from recognizer.search.phone_search import align_words
from recognizer.search.word_graph import words_of

_FEWEST_PHONES, _MOST_PHONES = 3, 6


def false_start(pool: CandidatePool) -> DisfluentStretch | None:
    """The best phrase's word to spare, if it is the beginning of the next ones: "Ali- Alisa"."""
    close = pool.near_the_best(tuning.CLOSE_CALL)
    if close and close[0].wording_cost and all(call != UNKNOWN_SOUND for call, _ in close[0].path):
        return None  # Words that are known explain it better.
    found = filter(None, (_in_candidate(pool, candidate, close[0]) for candidate in close))
    return next(
        (event for event in found if not may_be_a_negation(event, pool.phones, pool.language)), None
    )


def may_be_a_negation(
    event: DisfluentStretch, phones: PhoneScores, language: SpokenLanguage
) -> bool:
    """Whether a fragment sounds like a negation, so that dropping it could reverse the request.

    Any word may begin with the sound of a negation, and then the two cannot be told apart.
    """
    if event.kind != "fragment":
        return False
    stretch = phones.scores[max(event.start - 1, 0) : event.end + 1]
    first, share = _best_fit(stretch, language.negations, language)
    is_whole = not phones.best_phones(event.start, event.start + first - 1) if first > 1 else True
    return is_whole and share >= tuning.FALSE_START_FIT


def _spare_words(candidate: Candidate, best: Candidate) -> range:
    """Its word with no spelling, or else the one run of words that the best phrase lacks."""
    calls = [call for call, words in candidate.path for _ in words]
    if UNKNOWN_SOUND in calls[:-1]:
        return range(at := calls.index(UNKNOWN_SOUND), at + 1)
    own, phrase = words_of(candidate.path), words_of(best.path)
    count = len(own) - len(phrase) if candidate.wording_cost and not best.wording_cost else 0
    starts = (at for at in range(len(phrase)) if own[:at] + own[at + count :] == phrase)
    return next((range(at, at + count) for at in starts if count > 0), range(0))


def _in_candidate(
    pool: CandidatePool, candidate: Candidate, best: Candidate
) -> DisfluentStretch | None:
    if not (spare := _spare_words(candidate, best)):
        return None
    at, spans = spare[-1], candidate.phones.spans
    start, end = spans[spare.start].start, spans[at + 1].start
    stretch = pool.phones.scores[start:end]
    following = b"".join(
        pool.language.pronounce(word)[0][0] for word in words_of(candidate.path)[at + 1 :]
    )
    sizes = range(_FEWEST_PHONES, min(len(following), _MOST_PHONES + 1))
    first, share = _best_fit(
        stretch, (word_with_phones(UNKNOWN, following[:n]) for n in sizes), pool.language
    )
    is_same = share >= tuning.FALSE_START_FIT
    return (
        DisfluentStretch("fragment", start + first, min(spans[at].end + 1, end), share)
        if is_same
        else None
    )


def _best_fit(
    scores: np.ndarray, words: Iterable[str], language: SpokenLanguage
) -> tuple[int, float]:
    """Where the best of the words begins, and how much it explains of the sound from there on."""
    fits = filter(None, (align_words(scores, (word,), language) for word in words))
    if not (best := max(fits, key=lambda fit: fit.score, default=None)):
        return 0, 0.0
    first = best.spans[0].start
    gain = best.score - float(scores[:, BLANK].sum())
    most = float((scores.max(axis=1) - scores[:, BLANK])[first:].sum())
    return first, min(gain / max(most, 1.0), 1.0)
