"""What a talk model shows of each slot's part: the words that go with it, and its direction."""

import re
from collections.abc import Collection
from functools import lru_cache
from itertools import takewhile
from typing import NamedTuple

import numpy as np

from dialog import tuning
from dialog.languages.language import Language
from dialog.model.phrases.examples import sentence_with
from dialog.model.phrases.repeats import calls_of
from dialog.model.phrases.templates import compile_templates
from dialog.model.shapes.slot_keys import path_of
from dialog.model.talk_model import Command, TalkModel
from dialog.understanding.meaning.encoder import encoder_of
from dialog.understanding.meaning.examples import examples_of
from dialog.understanding.replies.labels import QuestionKind, WordHint
from dialog.understanding.replies.network import reply_network_of
from dialog.understanding.replies.slot_names import slot_label, spoken_name
from dialog.understanding.words.cautions import SLOT
from recognizer.languages.words import Words
from recognizer.search.word_graph import Call

_MOST_PROBES = 6


class SlotCues(NamedTuple):
    """How one slot is told from others that could take the same value."""

    names: frozenset[str]
    """The words of its name, its label and its question."""
    before: frozenset[str]
    after: frozenset[str]
    """The words beside it in phrases and samples."""
    directions: np.ndarray
    """How often it is a start or an end there, by Direction."""


@lru_cache(maxsize=1024)
def cues_of(model: TalkModel, command: Command, key: str) -> SlotCues:
    """Return the cues of a slot."""
    language, slot, path = model.language, command.slot(key), path_of(key)
    label = slot_label(command, key)
    name = language.normalise(f"{slot.label or ''} {spoken_name(key, language)}")
    question = language.normalise(re.sub("{.*?}", " ", " ".join(slot.ask)))
    names = {*name, *filter(language.words.could_be_name, question)}
    names |= language.words.role_prepositions.intersection(question)
    uses = _uses_of(model, command, path)
    before = {word for words, at in uses for word in _until_a_slot(words[:at][::-1])[:3]}
    after = {word for words, at in uses for word in _until_a_slot(words[at + 1 :])[:1]}
    introduced = (*language.normalise(language.replies.naming_a_value.format(name=label)), SLOT)
    probes = [(introduced, len(introduced) - 1), *uses[:_MOST_PROBES]]
    directions = [_direction_in(words, at, command, key) for words, at in probes]
    # One phrase that shows a direction says more than several that show none.
    return SlotCues(
        frozenset(names), frozenset(before), frozenset(after), np.max(directions, axis=0)
    )


def _uses_of(model: TalkModel, command: Command, path: str) -> list[tuple[Words, int]]:
    """Return sentences that have the slot, with SLOT for each value, and its place in each."""
    own = command.slots[path].phrases if path in command.shape.slots else []
    calls = calls_of(command.shape.slots, command.calls)
    graphs = [compile_templates([phrase], model.language, model.rules, calls) for phrase in own]
    sentences = [
        sentence_with(graph, [path], model.language)
        for graph in [*graphs, command.expectation.phrases]
    ]
    uses = []
    for arcs in sentences:
        labels = [arc.label for arc in arcs if arc.label]
        words = tuple(SLOT if isinstance(label, Call) else label for label in labels)
        uses += [
            (words, at)
            for at, label in enumerate(labels)
            if isinstance(label, Call) and label.slot == path
        ]
    for example in examples_of([command]):
        words = tuple(
            SLOT if slot else word for word, slot in zip(example.words, example.slots, strict=True)
        )
        uses += [(words, at) for at, slot in enumerate(example.slots) if slot == path]
    return list(dict.fromkeys(uses))


def _until_a_slot(words: Words) -> Words:
    return tuple(takewhile(lambda word: word != SLOT, words))


def _direction_in(words: Words, at: int, command: Command, key: str) -> np.ndarray:
    language, kind = command.language, command.slot(key).type
    value = language.typical_values[kind or "entry"]
    hint = WordHint.TYPED if kind else WordHint.ENTRY
    hints = [hint if word == SLOT else WordHint.NONE for word in words]
    filled = tuple(value if word == SLOT else word for word in words)
    return reply_network_of(language).read(filled, hints, QuestionKind.VALUE).directions[at]


@lru_cache(maxsize=8192)
def _vector_of(word: str, language: Language) -> np.ndarray:
    return encoder_of(language).encode((word,)).sentence


def likeness_of(word: str, others: Collection[str], language: Language) -> float:
    """Return 1 if the word is among the others, less if it is like one, and else 0.

    "Nights" is like "days". Words that only hold a sentence together are like no other.
    """
    could_be_name = language.words.could_be_name
    if word in others or not could_be_name(word):
        return float(word in others)
    vector = _vector_of(word, language)
    cosines = (
        float(vector @ _vector_of(other, language)) for other in others if could_be_name(other)
    )
    return max(max(cosines, default=0.0) - tuning.UNRELATED_WORDS, 0.0) / (
        1 - tuning.UNRELATED_WORDS
    )
