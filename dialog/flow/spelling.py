"""Takes the spelling of a listed name, after the name itself has failed."""

from collections.abc import Sequence
from dataclasses import replace
from datetime import datetime
from functools import cache
from typing import Any, cast

from dialog.flow.pending import Pending
from dialog.languages.language import Language
from dialog.listening.listen import Utterance, engine_of, search_settings, sources_of
from dialog.model.datapool import Datapool
from dialog.model.talk_model import TalkModel
from dialog.slots.lists import CompiledList
from dialog.slots.spelt_entries import holds_names, spelt_entries
from dialog.slots.typed_slot import typed_slot
from dialog.understanding.decision import Verdict
from dialog.understanding.reader import typed_hypothesis
from dialog.understanding.replies.slot_answers import slot_answers
from dialog.understanding.result import FilledSlot, Understanding
from dialog.understanding.weighing import MAX_CHOICES
from dialog.values.entries import Entry
from recognizer.languages.words import Words
from recognizer.ranking.results import Hypothesis
from recognizer.search.grammar import Grammar
from recognizer.search.word_graph import Call, WordGraph

FAILURES_BEFORE_SPELLING = 2
_FEWEST_LETTERS = 2
_SPELLINGS_TRIED = 3
_CLOSE_RIVAL = 0.5
"""An entry with so few more wrong letters is offered too."""


def _openings(language: Language) -> list[Words]:
    return [(), *map(language.normalise, language.replies.before_spelling)]


@cache
def _grammar(language: Language) -> Grammar:
    graph = WordGraph()
    letters = graph.add_state()
    for words in _openings(language):
        graph.add_arc(graph.add_words(0, words), None, letters)
    graph.finals[graph.add_arc(letters, Call("letters", typed_slot(language, "spelling").key))] = (
        0.0
    )
    return Grammar(language, [graph])


def _letters_in(heard: Hypothesis, language: Language) -> str:
    """Nothing, unless the utterance is only a spelling."""
    for mention in typed_slot(language, "spelling").mentions(heard.words, datetime.now(), False):
        if heard.words[: mention.start] in _openings(language) and mention.end == len(heard.words):
            return str(mention.values[0]) if len(mention.values[0]) >= _FEWEST_LETTERS else ""
    return ""


def _near_rivals(
    n_best: Sequence[Hypothesis], items: Sequence[Any], language: Language
) -> list[tuple[float, Entry]]:
    """What the next likeliest spellings fit. That counts as a wrong letter, so it is asked."""
    spellings = filter(None, (_letters_in(one, language) for one in n_best[1:_SPELLINGS_TRIED]))
    near = next(
        filter(None, (spelt_entries(letters, items, language) for letters in spellings)), []
    )
    return [(errors + 1, entry) for errors, entry in near]


class Speller:
    def __init__(self, model: TalkModel, datapool: Datapool) -> None:
        self._model, self._datapool = model, datapool

    def can_spell(self, pending: Pending, slot: str) -> bool:
        command = pending.command
        is_listed = slot in command.shape.slots and command.shape.slots[slot].slot_list
        return bool(is_listed) and not command.is_nested and holds_names(self._items(pending, slot))

    def understand(self, utterance: Utterance, pending: Pending) -> Understanding | None:
        """An answer for the slot that was asked for. None if the utterance spells nothing."""
        n_best, slot = self._hear(utterance), str(pending.asked)
        if not n_best or not (letters := _letters_in(n_best[0], self._model.language)):
            return None
        expectation = slot_answers(self._model, pending.command, slot)
        confidence, spelt = n_best[0].confidence, " ".join(letters)
        answer = Understanding(n_best, expectation, utterance=spelt, verdict=Verdict.ACT)
        items = self._items(pending, slot)
        if not (
            near := spelt_entries(letters, items, self._model.language)
            or _near_rivals(n_best, items, self._model.language)
        ):
            is_clear = confidence >= self._model.settings.confirm_below
            return replace(answer, unlisted={slot: spelt}).judged() if is_clear else None
        least, entry = near[0]
        close = tuple(other for errors, other in near if errors < least + _CLOSE_RIVAL)
        choices = close[:MAX_CHOICES] if len(close) > 1 else ()
        is_sure = choices or (
            least < _CLOSE_RIVAL and confidence >= self._model.settings.confirm_below
        )
        return replace(
            answer, slots={slot: FilledSlot(entry, confidence, choices)}, confidence=confidence,
            verdict=Verdict.ACT if is_sure else Verdict.ASK_IF_MEANT,
        )  # fmt: skip

    def _hear(self, utterance: Utterance) -> list[Hypothesis]:
        if isinstance(utterance, str):
            return typed_hypothesis(utterance, self._model.language)
        model, source = self._model, typed_slot(self._model.language, "spelling")
        return engine_of(model, self._datapool).recognize(
            utterance,
            _grammar(model.language),
            {source.key: source},
            search_settings(model.settings),
        )

    def _items(self, pending: Pending, slot: str) -> Sequence[Any]:
        command, scope = pending.command, pending.scope(self._datapool, slot)
        expectation = slot_answers(self._model, command, slot)
        sources = sources_of([expectation], self._model, self._datapool, scope)
        return cast(CompiledList, sources[command.calls[slot].source]).items
