"""Draws sentences for people to say, from a model's corpus or else from its phrases."""

import random
import re
from collections.abc import Iterator
from datetime import datetime
from itertools import islice

from dialog.files.tables import read_table
from dialog.files.text_files import did_you_mean
from dialog.listening.listen import talk_listeners
from dialog.model.datapool import Datapool, slot_list
from dialog.model.examples import as_template, random_sentence
from dialog.model.talk_model import Command, TalkModel
from dialog.slots.slot_list import entry_of
from dialog.slots.source import plain
from evaluation_ui.manifest import Reference
from recognizer.errors import ModelError
from recognizer.language.normalise import normalise
from recognizer.search.word_graph import DICTATION

_SLOT = re.compile(r"\{([^{}]+)\}")
_DICTATIONS = (
    "I am on my way",
    "see you at the station",
    "the meeting is over",
    "thank you very much",
)
_TRIES = 200


def draw_sentences(model: TalkModel, datapool: Datapool, count: int, seed: int) -> list[Reference]:
    """The same seed, model and lists give the same sentences. A corpus is drawn without repeats."""
    chance = random.Random(seed)
    listeners = talk_listeners(model, model.first_listening_talk(), datapool)
    commands = [listener.command for listener in listeners if listener.command]
    has_slots = any(command.calls for command in model.all_commands())
    drawn: list[Reference] = []
    templates = (
        _from_corpus(model, commands, chance)
        if model.sentences
        else _from_phrases(commands, chance)
    )
    for command, template in islice(templates, count * _TRIES):
        parts, slots = _SLOT.split(template), {}
        for index in range(1, len(parts), 2):
            if not (value := _value(command, parts[index], model, datapool, chance)):
                break
            slots[parts[index]], parts[index] = value[1], value[0]
        else:
            drawn += (
                [Reference("".join(parts), command.shape.intent, slots if has_slots else None)]
                if template
                else []
            )
        if len(drawn) == count:
            return drawn
    raise ModelError(f"{model.path}: no sentence can be drawn. Are its lists empty?")


def _from_phrases(commands: list[Command], chance: random.Random) -> Iterator[tuple[Command, str]]:
    while commands:
        command = chance.choice(commands)
        yield command, as_template(random_sentence(command.listener.phrases, chance))


def _from_corpus(
    model: TalkModel, commands: list[Command], chance: random.Random
) -> Iterator[tuple[Command, str]]:
    assert model.sentences is not None
    table = read_table(model.sentences, ["sentence"])
    text_column, intent_column = table.column("sentence"), table.column("intent")
    if text_column is None or intent_column is None:
        raise ModelError(f"{model.sentences}: the columns must be intent and sentence")
    rows = []
    for line, cells in table.rows:
        intent, text = cells[intent_column], cells[text_column]
        named = [command for command in commands if command.shape.intent == intent]
        if not named:
            hint = did_you_mean(intent, (command.shape.intent for command in commands))
            raise ModelError(
                f"{model.sentences}:{line}: the initial talk has no intent {intent!r}.{hint}"
            )
        fitting = [command for command in named if command.calls.keys() >= set(_SLOT.findall(text))]
        if not fitting:
            raise ModelError(
                f"{model.sentences}:{line}: {intent!r} has only the slots {list(named[0].calls)}"
            )
        rows.append((fitting[0], text))
    while rows:
        yield from chance.sample(rows, len(rows))


def _value(
    command: Command, slot: str, model: TalkModel, datapool: Datapool, chance: random.Random
) -> tuple[str, str] | None:
    """What to say for a slot, and the value that should come back. None for an empty list."""
    source = command.calls[slot].source
    if source == DICTATION:
        return (text := chance.choice(_DICTATIONS)), text
    if source not in model.types:
        items = slot_list(datapool, str(command.shape.slots[slot].slot_list)).items
        text = str(entry_of(chance.choice(items))) if items else ""
        return (text, text) if normalise(text) else None
    typed = model.types[source]
    words = normalise(text := typed.example(chance))
    for start, end, values, *_ in typed.mentions(words, datetime.now(), False):
        if values and (start, end) == (0, len(words)):
            return text, str(plain(values[0]))
    return None
