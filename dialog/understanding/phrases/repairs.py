"""Follows a speaker's own repair, as in "turn off the oven, I mean the heater"."""

from collections.abc import Iterator
from functools import cache
from typing import NamedTuple

from dialog.languages.language import Language
from dialog.languages.phrasing import one_of
from dialog.model.phrases.templates import compile_templates
from dialog.understanding.words.reordering import with_words_at
from recognizer.languages.words import Words
from recognizer.ranking.results import Hypothesis
from recognizer.search.word_graph import WordGraph

_LONGEST_UTTERANCE, _LONGEST_REPLACED = 30, 6
"""In words. They bound the number of sentences to try."""


class Repair(NamedTuple):
    """One way to apply a repair."""

    hypothesis: Hypothesis
    """The sentence as the speaker may have meant it."""
    may_exclude: bool
    """After a bare "no", the words may as well be an exclusion: "with ham, no onions"."""
    is_unmistakable: bool
    """False where the editing term is an everyday word too, as in "did you actually call"."""
    before: Hypothesis
    """What was said before the editing term."""
    dropped: range


@cache
def _editing_terms(language: Language) -> WordGraph:
    """Return the graph of what announces a repair: up to three terms, as in "no wait sorry"."""
    words = language.corrections
    term = one_of(words.objecting, words.restating, words.replacing, *sorted(words.faltering))
    return compile_templates([f"{term} [{term} [{term}]]"] if term else [], language)


def _first_term(words: Words, language: Language) -> tuple[int, int] | None:
    for start in range(len(words)):
        end = start + max(dict(_editing_terms(language).prefixes(words[start:])), default=0)
        if end < len(words) and not language.corrections.faltering.issuperset(words[start:end]):
            return start, end
    return None


@cache
def _terms_in_dictation(language: Language) -> WordGraph:
    return compile_templates(filter(None, [language.corrections.in_dictation]), language)


def editing_term_in(dictated: Words, language: Language) -> tuple[int, int] | None:
    """Return where the first words begin and end that can only be a repair, even in dictation."""
    for start in range(len(dictated)):
        if lengths := dict(_terms_in_dictation(language).prefixes(dictated[start:])):
            return start, start + max(lengths)
    return None


def has_editing_term(words: Words, language: Language) -> bool:
    """Whether some of the words can only announce a repair."""
    return any(marks <= set(words) for marks in language.corrections.unmistakable)


def repairs_of(hypothesis: Hypothesis, language: Language) -> Iterator[Repair]:
    """Yield each way in which the words after an editing term can replace some before it."""
    words = hypothesis.words
    if len(words) > _LONGEST_UTTERANCE or not (term := _first_term(words, language)):
        return
    first, last = term
    # "Wait, and then unlock it" adds a step, and takes nothing back.
    if words[last] in language.words.joiners:
        return
    stretches = [
        (start, end)
        for end in range(first, 0, -1)
        for start in range(end - 1, -1, -1)
        if end - start <= _LONGEST_REPLACED or (start, end) == (0, first)
    ]
    may_exclude = words[last - 1] in language.words.excluding
    is_unmistakable = any(s <= set(words[first:last]) for s in language.corrections.unmistakable)
    before = with_words_at(hypothesis, range(first), language)
    for start, end in stretches or [(0, 0)]:
        places = [*range(start), *range(last, len(words)), *range(end, first)]
        mended = with_words_at(hypothesis, places, language)
        yield Repair(mended, may_exclude, is_unmistakable, before, range(start, end))
