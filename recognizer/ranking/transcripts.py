"""Free transcripts: what was said, written down with no grammar."""

import math
from typing import NamedTuple

from recognizer import tuning
from recognizer.networks.decoder import Decoding
from recognizer.networks.tokens import Prefix
from recognizer.ranking.candidates import Candidate, CandidatePool
from recognizer.ranking.second_opinion import ask_second_opinion, score_by_second_opinion
from recognizer.ranking.wording import wording_score
from recognizer.search.free_search import FreeBeam, FreeSearch
from recognizer.search.grammar import UNKNOWN_WORDS, Grammar, dictation_graph, unknown_cost
from recognizer.search.letter_search import is_mostly_signs
from recognizer.search.text_search import run_searches
from recognizer.search.word_graph import DICTATION, Path, Segment, words_of


class Transcript(NamedTuple):
    """The text decoder's likeliest token at every step."""

    text: str
    tokens: Prefix
    is_clear: bool
    """Whether the decoder is sure of it. Only then may it spare us the wide search."""


def free_search(pool: CandidatePool) -> FreeSearch:
    """Return a search with no grammar, with room for as many tokens as the audio has phones."""
    return FreeSearch(max_tokens=len(pool.phones.best_phones()) + tuning.SPARE_TOKENS)


def quick_transcript(pool: CandidatePool) -> Transcript:
    """The decoder remembers its scores, so a second call costs next to nothing."""
    run_searches(pool.decoding, [search := free_search(pool)])
    words = pool.language.normalise(text := pool.decoding.tokens.text(search.tokens))
    # A decoder that is lost makes words up, and is quite sure of them.
    made_up = sum(map(pool.language.is_guessed, words))
    is_sure = search.score >= -tuning.CLEAR_TOKEN_COST * len(search.tokens)
    return Transcript(text, search.tokens, is_sure and made_up < tuning.MADE_UP_WORDS * len(words))


def add_quick_transcript(pool: CandidatePool) -> None:
    """Make it a candidate, and let dictation take any run of its words."""
    text, tokens, _ = quick_transcript(pool)
    pool.quick = _add(pool, text, tokens)
    _adopt(pool, text, pool.quick)


def find_best_transcript(pool: CandidatePool, grammar: Grammar) -> None:
    """Add the best decoder's few likeliest texts. The best takes the quick transcript's place."""
    quick = quick_transcript(pool).text
    if is_mostly_signs(pool.language.normalise(quick), pool.language):
        return  # A string of letters or digits has searches of its own.
    if second := ask_second_opinion(pool, grammar, [quick]):
        texts = [
            *_likely_texts(
                pool, second, tuning.SECOND_TRANSCRIPTS, tuning.SECOND_TRANSCRIPT_MARGIN
            ),
            quick,
        ]
    else:
        texts = [
            quick,
            *_likely_texts(pool, pool.decoding, tuning.TRANSCRIPTS, tuning.TRANSCRIPT_MARGIN),
        ]
    paths: dict[Path, str] = {}
    for text in dict.fromkeys(texts):
        if added := _add(pool, text):
            paths.setdefault(added.path, text)
    pool.score_texts(math.inf, among=paths)
    score_by_second_opinion(pool, paths)
    scored = [one for one in pool.ranked() if one.path in paths]
    if best := max(scored, key=lambda one: wording_score(pool, grammar, one), default=None):
        _adopt(pool, paths[best.path], best)


def _likely_texts(pool: CandidatePool, decoding: Decoding, count: int, margin: float) -> list[str]:
    phones = len(pool.phones.best_phones()) + tuning.SPARE_TOKENS
    beam = FreeBeam(decoding, count, margin, most_letters=int(tuning.LETTERS_PER_PHONE * phones))
    run_searches(decoding, [beam])
    return [decoding.tokens.text(spelt.tokens) for spelt in beam.best()]


def _add(pool: CandidatePool, text: str, tokens: Prefix | None = None) -> Candidate | None:
    # Digits and capitals can be read in several ways, and the phones tell which it was.
    whole = dictation_graph(text, pool.language, whole=True)
    read = pool.search(whole, 1, math.inf, tuning.TRANSCRIPT_ACTIVE)
    words = words_of(read[0].path) if read else pool.language.normalise(text)
    pool.transcripts.setdefault(words, text)
    return pool.add((Segment(UNKNOWN_WORDS, words),), unknown_cost(len(words)), tokens)


def _adopt(pool: CandidatePool, text: str, candidate: Candidate | None) -> None:
    pool.sources[DICTATION], pool.free = dictation_graph(text, pool.language), candidate
