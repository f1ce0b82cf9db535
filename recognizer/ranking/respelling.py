"""Where the best candidate spells something, its letters are heard again, one by one."""

import math
from collections.abc import Collection
from itertools import groupby
from string import ascii_lowercase

from rapidfuzz.distance import Levenshtein

from recognizer import tuning
from recognizer.languages.language import SpokenLanguage
from recognizer.languages.words import Words
from recognizer.ranking.candidates import Candidate, CandidatePool
from recognizer.ranking.transcripts import add_quick_transcript
from recognizer.search.grammar import UNKNOWN_WORDS, Grammar
from recognizer.search.letter_search import LetterReader, LetterSearch, is_mostly_signs, sign_words
from recognizer.search.word_graph import DICTATION, Call, Path, Segment, WordGraph, words_of

_FEWEST_LETTERS = 2

_Tagged = list[tuple[Call | None, str]]
_Respelt = tuple[Candidate, range, list[tuple[Words, float]]]
"""A candidate, some of its words, and the strings to put in their place, with their scores."""


def _has_the_alphabet(graph: WordGraph) -> bool:
    return set(ascii_lowercase) <= set(graph.labels())


def is_speller(pool: CandidatePool, source: str) -> bool:
    """Whether a source is a built-in type that takes any letters."""
    graph = pool.sources.get(source) if source != DICTATION else None
    return bool(graph and not graph.names and graph.derived(_has_the_alphabet))


def _tagged(path: Path) -> _Tagged:
    return [(call, word) for call, words in path for word in words]


def _path_of(tagged: _Tagged) -> Path:
    groups = groupby(tagged, key=lambda pair: pair[0])
    return tuple(Segment(call, tuple(word for _, word in group)) for call, group in groups)


def _example_openers(language: SpokenLanguage) -> frozenset[str]:
    """The first words of "as in", "for" and "like"."""
    return language.short_example_markers.union(language.example_marker[:1])


def _longest_run(path: Path, spellers: Collection[str], language: SpokenLanguage) -> range:
    """The words of the longest spelt string, in a slot for one or outside the phrases."""

    def owner(pair: tuple[Call | None, str]) -> Call | None:
        call, word = pair
        is_free = call and (call.source in spellers or call == UNKNOWN_WORDS)
        return call if is_free and word in sign_words(language) else None

    runs, at, said = [range(0)], 0, words_of(path)
    for call, group in groupby(_tagged(path), key=owner):
        words = [word for _, word in group]
        if call and sum(len(word) == 1 for word in words) >= _FEWEST_LETTERS:
            # A letter with an example is settled by that, and must go on agreeing with it.
            is_explained = not _example_openers(language).isdisjoint(said[at + len(words) :][:1])
            runs.append(range(at, at + len(words) - is_explained))
        at += len(words)
    return max(runs, key=len)


def _letters_in(pool: CandidatePool, candidate: Candidate, run: range) -> list[tuple[Words, float]]:
    """Searches the time of these words, up to their neighbours."""
    spans, before = candidate.phones.spans, _path_of(_tagged(candidate.path)[: run.start])
    start = spans[run.start - 1].end if run.start else 0
    end = spans[run.stop].start if run.stop < len(spans) else None
    weights = [(pool.decoding, tuning.LETTER_TEXT_WEIGHT)]
    if pool.speech.second:
        weights.append((pool.speech.second.ask(""), tuning.SECOND_LETTER_WEIGHT))
    readers = [
        LetterReader(decoding, pool.forms(before, decoding).usual_tokens(), weight)
        for decoding, weight in weights
    ]
    search = LetterSearch(readers, pool.phones.scores[start:end], pool.language)
    return search.best(tuning.LETTER_BEAM)


def _is_among(letters: Words, words: Words) -> bool:
    stretches = (words[at : at + count] for at in range(len(words)) for count in (1, 2, 3))
    spelt = "".join(word for word in letters if len(word) == 1)
    likenesses = (Levenshtein.normalized_similarity("".join(s), spelt) for s in stretches)
    return len(spelt) > _FEWEST_LETTERS and max(likenesses, default=0) >= tuning.SAID_NAME_LIKENESS


def _beside_the_name(pool: CandidatePool) -> _Respelt | None:
    """In "Smith, S M I T H", no grammar has the name, so it is taken from the free transcript."""
    words = words_of(pool.free.path) if pool.free else ()
    places = [at for at, word in enumerate(words) if len(word) == 1]
    if not pool.free or len(places) < _FEWEST_LETTERS:
        return None
    # The decoder may run some of the letters together into words.
    for run in dict.fromkeys([
        range(places[0], places[-1] + 1), range(places[0], len(words)), range(places[-1] + 1)
    ]):  # fmt: skip
        if said := words[: run.start] + words[run.stop :]:
            found = _letters_in(pool, pool.free, run)
            # Words after the letters must be the name, or they may be more letters.
            if found and _is_among(found[0][0], words[run.stop :] or said):
                return pool.free, run, found
    return None


def _whole_transcript(pool: CandidatePool, best: Candidate) -> _Respelt | None:
    """Where no phrase has won, a free transcript of nothing but letters is heard again as those."""
    words = words_of(pool.free.path) if pool.free and best.wording_cost else ()
    if not pool.free or len(words) <= _FEWEST_LETTERS or any(word[1:] for word in words):
        return None
    found = _letters_in(pool, pool.free, run := range(len(words)))
    return (pool.free, run, found) if found else None


def _has_example(words: Words, language: SpokenLanguage) -> bool:
    marker = language.example_marker
    return bool(marker) and any(words[at : at + len(marker)] == marker for at in range(len(words)))


def _transcribe(pool: CandidatePool) -> None:
    if not pool.free:
        add_quick_transcript(pool)


def _with_false_example(pool: CandidatePool, path: Path, spellers: Collection[str]) -> range:
    """A whole spelling, if it has a "like" or "for" where the free transcript has only letters."""
    at = 0
    for call, words in path:
        if (
            call
            and call.source in spellers
            and not pool.language.short_example_markers.isdisjoint(words)
        ):
            _transcribe(pool)
            free = words_of(pool.free.path) if pool.free else ()
            letters = sum(len(word) == 1 for word in free)
            if _example_openers(pool.language).isdisjoint(
                free
            ) and letters > tuning.ONLY_LETTERS * len(free):
                return range(at, at + len(words))
        at += len(words)
    return range(0)


def _admit_any_example(pool: CandidatePool, best: Candidate) -> None:
    """No grammar has all that may follow "as in", so the free transcript competes at its price."""
    _transcribe(pool)
    words = words_of(pool.free.path) if pool.free else ()
    marker, signs = pool.language.example_marker, sign_words(pool.language)
    # Apart from its examples, a spelling has only signs.
    others = (
        word
        for at, word in enumerate(words)
        if word not in marker and words[max(at - len(marker), 0) : at] != marker
    )
    if pool.free and _has_example(words, pool.language) and signs.issuperset(others):
        pool.add(pool.free.path, best.cost)
        pool.score_texts(math.inf)


def _is_clean_spelling(one: Candidate, spellers: Collection[str], pool: CandidatePool) -> bool:
    is_phrase = all(call != UNKNOWN_WORDS for call, _ in one.path)
    return (
        is_phrase and not one.wording_cost and bool(_longest_run(one.path, spellers, pool.language))
    )


def _candidate_to_respell(
    pool: CandidatePool, ranked: list[Candidate], spellers: Collection[str]
) -> Candidate:
    """A stray word amid letters, as "I'd" for "I", is no reason to give up a close spelling."""
    leader = ranked[0]
    if not is_mostly_signs(words_of(leader.path), pool.language):
        return leader
    close = (one for one in ranked if one.score > leader.score - tuning.CLOSE_CALL)
    return next((one for one in close if _is_clean_spelling(one, spellers, pool)), leader)


def respell(pool: CandidatePool, grammar: Grammar) -> None:
    spellers = [source for source in grammar.calls if is_speller(pool, source)]
    if not spellers or not (ranked := pool.ranked()):
        return
    if _has_example(words_of(ranked[0].path), pool.language):
        _admit_any_example(pool, ranked[0])
        ranked = pool.ranked()
    best = _candidate_to_respell(pool, ranked, spellers)
    run = _with_false_example(pool, best.path, spellers) or _longest_run(
        best.path, spellers, pool.language
    )
    is_open = any(
        call and (call == UNKNOWN_WORDS or call.source in spellers) for call, _ in best.path
    )
    respelt = (_beside_the_name(pool) or _whole_transcript(pool, best)) if is_open else None
    if not respelt and not run:
        return
    model, run, found = respelt or (best, run, _letters_in(pool, best, run))
    tagged = _tagged(model.path)
    call = tagged[run.start][0]
    call = grammar.calls[spellers[0]] if call == UNKNOWN_WORDS else call

    def path(words: Words) -> Path:
        letters = ((call, word) for word in words)
        return _path_of([*tagged[: run.start], *letters, *tagged[run.stop :]])

    weight = pool.settings.phone_weight
    pool.supersede(
        [
            best,
            *(
                candidate
                for candidate in ranked
                if candidate is not best and _longest_run(candidate.path, spellers, pool.language)
            ),
        ],
        {path(words): best.score + weight * (score - found[0][1]) for words, score in found},
    )
