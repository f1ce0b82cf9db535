"""Reads an utterance as the spelling of a listed name."""

from collections.abc import Sequence
from dataclasses import replace
from datetime import datetime
from functools import cache
from typing import Any

from dialog.languages.language import Language
from dialog.model.talk_model import Command, TalkModel
from dialog.slots.spelt_entries import spelt_entries
from dialog.slots.typed_slot import typed_slot
from dialog.understanding.acts import FilledSlot, GiveValues, Match
from dialog.understanding.doubts import Guess, Unlisted
from dialog.understanding.replies.slot_answers import slot_answers
from dialog.understanding.result import Understanding
from dialog.understanding.weighing import MAX_CHOICES
from dialog.values.entries import Entry
from recognizer.languages.words import Words
from recognizer.ranking.results import Hypothesis
from recognizer.search.grammar import Grammar
from recognizer.search.word_graph import Call, WordGraph

_FEWEST_LETTERS = 2
_SPELLINGS_TRIED = 3
_CLOSE_RIVAL = 0.5
"""An entry with so few more wrong letters is offered too."""


def _openings(language: Language) -> list[Words]:
    return [(), *map(language.normalise, language.replies.before_spelling)]


@cache
def spelling_grammar(language: Language) -> Grammar:
    """Return what the recognizer listens for in a spelling. Its one source is the spelling type."""
    graph = WordGraph()
    letters, source = graph.add_state(), typed_slot(language, "spelling")
    for words in _openings(language):
        graph.add_arc(graph.add_words(0, words), None, letters)
    graph.finals[graph.add_arc(letters, Call("letters", source.key))] = 0.0
    return Grammar(language, [graph])


def read_spelt_name(
    n_best: Sequence[Hypothesis],
    model: TalkModel,
    command: Command,
    slot: str,
    items: Sequence[Any],
) -> Understanding | None:
    """Return the entry of `items` that was spelt, as an answer. None if nothing was spelt."""
    language = model.language
    if not n_best or not (letters := _letters_in(n_best[0], language)):
        return None
    confidence, spelt = n_best[0].confidence, " ".join(letters)
    is_clear = confidence >= model.settings.confirm_below
    answer = GiveValues(
        Match(slot_answers(model, command, slot), spelt, confidence), command=command
    )
    near = spelt_entries(letters, items, language) or _near_rivals(n_best, items, language)
    if not near:
        unlisted = answer.doubted(Unlisted(slot, spelt))
        return Understanding(n_best, (unlisted,), language.normalise(spelt)) if is_clear else None
    least, entry = near[0]
    close = tuple(other for errors, other in near if errors < least + _CLOSE_RIVAL)
    choices = close[:MAX_CHOICES] if len(close) > 1 else ()
    answer = replace(answer, slots={slot: FilledSlot(entry, confidence, choices)})
    is_guess = not choices and not (least < _CLOSE_RIVAL and is_clear)
    return Understanding(n_best, (answer.doubted(Guess()) if is_guess else answer,))


def _letters_in(heard: Hypothesis, language: Language) -> str:
    """Return the letters, if the utterance is a spelling and nothing else."""
    for mention in typed_slot(language, "spelling").mentions(heard.words, datetime.now(), False):
        if heard.words[: mention.start] in _openings(language) and mention.end == len(heard.words):
            return str(mention.values[0]) if len(mention.values[0]) >= _FEWEST_LETTERS else ""
    return ""


def _near_rivals(
    n_best: Sequence[Hypothesis], items: Sequence[Any], language: Language
) -> list[tuple[float, Entry]]:
    """Return what the next likeliest spellings fit. That counts as one more wrong letter."""
    for heard in n_best[1:_SPELLINGS_TRIED]:
        letters = _letters_in(heard, language)
        if letters and (near := spelt_entries(letters, items, language)):
            return [(errors + 1, entry) for errors, entry in near]
    return []
