"""Tells whether an utterance is a known phrase with a name that is in no list."""

import math
from itertools import accumulate

from recognizer import tuning
from recognizer.ranking.candidates import CandidatePool
from recognizer.ranking.results import Hypothesis, SlotSpan
from recognizer.search.grammar import Grammar
from recognizer.search.phone_graph import ANY_PHONES
from recognizer.search.phone_search import align_words, search_phones
from recognizer.search.settings import SearchSettings
from recognizer.search.word_graph import DICTATION, words_of


def unlisted_hypothesis(
    pool: CandidatePool, grammar: Grammar, settings: SearchSettings, score: float
) -> Hypothesis | None:
    """Search with a free phone loop in every list slot. The free transcript lends the name."""
    lists = pool.list_sources
    sources = {
        k: ANY_PHONES if k in lists else g for k, g in pool.sources.items() if k != DICTATION
    }
    scores = pool.phones.scores
    found = search_phones(
        scores,
        grammar.phrases,
        sources,
        pool.language,
        beam=settings.phone_beam,
        max_active=settings.max_active // tuning.UNLISTED_SEARCH_DIVISOR,
        n_best=1,
    )
    if not found or not pool.free:
        return None
    path, times = found[0].path, found[0].spans
    free = list(zip(words_of(pool.free.path), pool.free.phones.spans, strict=True))
    words: list[str] = []
    spans = []
    gap = phones = 0.0
    for (call, said), after in zip(path, accumulate(len(part.words) for part in path), strict=True):
        start = times[after - len(said)].start
        if call and call.slot and call.source in lists:
            end = times[after].start if after < len(times) else len(scores)
            earliest = start - tuning.NAME_REACH
            name = [word for word, at in free if earliest <= (at.start + at.end) / 2 < end]
            if not name or not tuning.SHORTEST_NAME <= end - start < tuning.LONGEST_NAME:
                return None
            spans.append(
                SlotSpan(
                    call.slot, call.source, len(words), len(words) + len(name), " ".join(name), 0.0
                )
            )
            words += name
        else:
            stretch = scores[start : times[after - 1].end]
            aligned = align_words(stretch, said, pool.language)
            gap += float(stretch.max(axis=1).sum()) - (aligned.score if aligned else -math.inf)
            phones += sum(len(pool.language.pronounce(word)[0][0]) for word in said)
            words += said
    # Sounds before the first word are part of the phrase's misfit too.
    gap += (
        float(scores[: times[0].start].max(axis=1).sum() - scores[: times[0].start, 0].sum())
        if times
        else 0
    )
    if not spans or gap > tuning.CARRIER_GAP_PER_PHONE * phones:
        return None
    return Hypothesis(" ".join(words), tuple(words), score, 0.0, tuple(spans), origin="unlisted")
