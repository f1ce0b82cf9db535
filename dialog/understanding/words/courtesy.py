"""Finds the words that say nothing: hesitations, politeness and false starts.

A word is empty by its place, and never by its size. "Could you" is polite before a command, and
"could I" or "did you" there makes it a question.
"""

from functools import cache, lru_cache

from dialog.languages.language import Language
from dialog.model.phrases.templates import compile_templates
from recognizer.languages.words import Words
from recognizer.search.word_graph import WordGraph

_LONGEST_FALSE_START = 4


@cache
def _courtesy_graphs(language: Language) -> tuple[WordGraph, WordGraph]:
    """Return what may stand before a command, and what after it."""
    openings, closings = language.courtesy.openings, language.courtesy.closings
    return compile_templates(openings, language), compile_templates(closings, language)


def _run_of(graph: WordGraph, words: Words, start: int) -> int:
    """How far the graph's sentences reach from `start`, one after another."""
    reached = {start}
    for at in range(start, len(words)):
        if at in reached:
            reached |= {at + length for length, _ in graph.prefixes(words[at:])}
    return max(reached)


def _false_starts(words: Words, language: Language) -> set[int]:
    """Words that are said again at once. Digits and letters may well be meant twice."""
    return {
        place
        for size in range(1, _LONGEST_FALSE_START + 1)
        for at in range(len(words) - 2 * size + 1)
        if (run := words[at : at + size]) == words[at + size : at + 2 * size]
        and language.words.numbers.isdisjoint(run)
        and max(map(len, run)) > 1
        for place in range(at, at + size)
    }


@lru_cache(maxsize=256)
def empty_places(words: Words, language: Language) -> frozenset[int]:
    """Return the places of the words that a phrase need not account for."""
    anywhere = language.words.hesitations | language.words.softeners
    places = [at for at, word in enumerate(words) if word not in anywhere]
    rest = tuple(words[at] for at in places)
    openings, closings = _courtesy_graphs(language)
    opened = _run_of(openings, rest, 0)
    closed = next(at for at in range(len(rest) + 1) if _run_of(closings, rest, at) == len(rest))
    inner = {places[at] for at in set(range(opened, closed)) - _false_starts(rest, language)}
    return frozenset(range(len(words))) - inner


def said_places(words: Words, language: Language) -> list[int]:
    """Return the places of the words that say something, in order."""
    return sorted(set(range(len(words))) - empty_places(words, language))


@cache
def _wishes(language: Language) -> WordGraph:
    return compile_templates(language.courtesy.wishes, language)


def wish_at_start(words: Words, language: Language) -> Words:
    """Return the "may I have" or "I'd like" with which the words begin, if they do."""
    lengths = (length for length, _ in _wishes(language).prefixes(words))
    return words[: max(lengths, default=0)]


def asks_for_a_thing(words: Words, language: Language) -> bool:
    """Whether the first word that says something follows a wish. In "I want to go" it does not."""
    start = min(said_places(words, language), default=0)
    return any(len(wish_at_start(words[at:], language)) == start - at for at in range(start))
