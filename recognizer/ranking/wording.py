"""Scores the candidates that are outside the phrases, for ranking them against each other.

Against the phrases, the phones count for much: they tell rare names apart, and hear through noise.
Among free sentences the text decoders are the better judges, and the author's own words are the
likelier ones. `python -m training.wording` fits the weights.
"""

import json
from functools import cache
from itertools import pairwise

from rapidfuzz.distance import Levenshtein

from recognizer import tuning
from recognizer.languages.words import UNKNOWN, Words
from recognizer.ranking.candidates import Candidate, CandidatePool, surprise_at
from recognizer.search.grammar import Grammar
from recognizer.search.letter_search import is_mostly_signs
from recognizer.search.word_graph import DICTATION, Call, WordGraph, words_of
from recognizer.support.assets import DATA

WEIGHTS_FILE = DATA / "wording.json"
_SHORTEST_NAME = 4
"""In phones."""
_SHORT_LIST = 1000
"""In entries. The words of such a list count as the author's own."""
_GREATEST_RARITY = 15
"""In nats, for one word."""
_UNJUDGED = -1e9
"""For one that the transcriber has not scored. It is finite, since scores are subtracted."""


def is_value(pool: CandidatePool, call: Call, words: Words) -> bool:
    """Whether it fills a slot. A list's tiniest forms do not count, as most are pronouns."""
    is_tiny = sum(len(pool.language.pronounce(word)[0][0]) for word in words) < _SHORTEST_NAME
    is_tiny_entry = is_tiny and call.source in pool.list_sources
    return bool(call.slot) and call.source != DICTATION and not is_tiny_entry


def _words_of_list(graph: WordGraph) -> frozenset[object]:
    """A long list has nearly any word, so its words say nothing."""
    return frozenset(
        graph.labels() if len(graph.names) <= _SHORT_LIST and not graph.drawn_from else ()
    )


def wording_features(
    pool: CandidatePool, grammar: Grammar, candidate: Candidate
) -> dict[str, float]:
    """Return what speaks for and against a candidate that has its text scores."""
    labels: list[str | Call] = []
    values, names = list[str](), list[str]()
    for call, words in candidate.path:
        if call and is_value(pool, call, words):
            labels.append(call)
            (names if call.source in pool.list_sources else values).extend(words)
        else:
            labels += words
    free = [label for label in labels if isinstance(label, str)]
    listed = [pool.sources[key].derived(_words_of_list) for key in pool.list_sources]
    known = [word for word in free if any(word in some for some in (grammar.followers, *listed))]
    strange = [word for word in free if word not in known and pool.language.is_guessed(word)]

    def rarity(words: list[str]) -> float:
        surprises = (surprise_at(w, False, pool.decoding.tokens, pool.language) for w in words)
        return sum(
            min(max(one - tuning.COMMON_WORD_SURPRISE, 0), _GREATEST_RARITY) for one in surprises
        )

    return {
        "phones": candidate.phones.score,
        "frames": candidate.frame_part,
        "text": candidate.text.score if candidate.text else 0.0,
        "second_text": candidate.second_text.score if candidate.second_text else 0.0,
        "is_transcript": words_of(candidate.path) in pool.transcripts,
        "off_the_transcript": Levenshtein.distance(
            words_of(candidate.path), words_of((pool.free or candidate).path)
        ),
        "words": len(words_of(candidate.path)),
        "known_words": len(known),
        "known_rarity": rarity(known),
        "known_pairs": sum(
            b in grammar.followers.get(a, ()) for a, b in pairwise(["", *labels, ""])
        ),
        "strange_words": len(strange),
        "slots": len(labels) - len(free),
        "slot_words": len(names) + len(values),
        "name_rarity": rarity(names),
    }


@cache
def _weights() -> dict[str, dict[str, float]]:
    return dict(json.loads(WEIGHTS_FILE.read_text("utf-8")))


def wording_score(pool: CandidatePool, grammar: Grammar, candidate: Candidate) -> float:
    """Return a score in nats, which only compares with those of other free wording."""
    if pool.second_decoding and not candidate.second_text:
        return _UNJUDGED
    weights = _weights()["with a transcriber" if pool.second_decoding else "alone"]
    features = wording_features(pool, grammar, candidate)
    weighed = sum(weight * features[name] for name, weight in weights.items())
    return weighed - pool.list_cost(candidate.path)


def has_nameless_word(candidate: Candidate) -> bool:
    """Whether some of it was heard only as phones."""
    return any(word.startswith(UNKNOWN) for word in words_of(candidate.path))


def is_free_wording(pool: CandidatePool, candidate: Candidate) -> bool:
    """Whether it is outside the phrases and has a text score. Spelt strings are ranked apart."""
    is_spelt = is_mostly_signs(words_of(candidate.path), pool.language)
    return bool(candidate.wording_cost and candidate.text) and not is_spelt
