"""Draws sentences for people to say, from a model's corpus or else from its phrases."""

import json
import random
import re
from collections.abc import Iterator
from datetime import date, datetime, time, timedelta
from itertools import islice
from typing import Any

from dialog.files.tables import read_table
from dialog.files.text_files import did_you_mean
from dialog.flow.alone import decide_alone
from dialog.listening.listen import talk_expectations
from dialog.model.bounds import Bounds, own_bounds
from dialog.model.datapool import Datapool, slot_list
from dialog.model.formulas.limits import FormulaError
from dialog.model.phrases.examples import as_template, random_sentence
from dialog.model.shapes.slot import SlotShape
from dialog.model.shapes.slot_keys import nested, path_of
from dialog.model.talk_model import Command, TalkModel
from dialog.slots.slot_list import entry_of
from dialog.values.plain import plain
from evaluation_ui.agreement.judge import as_cell
from evaluation_ui.agreement.slot_values import meanings_of
from evaluation_ui.manifest import Reference
from recognizer.errors import ModelError
from recognizer.search.word_graph import DICTATION, Arc, WordGraph

_MARK = re.compile(r"\{([^{}]+)\}")
_TRIES = 200
_REDRAWS = 5
_WALKS = 2000
_MOST_WORDS_WITH_REPEATS = 14
_OPEN_SPAN = timedelta(days=300)
"""How far from its one limit a date is drawn."""


def draw_sentences(model: TalkModel, datapool: Datapool, count: int, seed: int) -> list[Reference]:
    """The same seed, model and lists give the same sentences. A corpus is drawn without repeats.

    Only a date with a limit such as today depends on the day of the draw.
    """
    chance = random.Random(seed)
    expectations = talk_expectations(model, model.first_listening_talk(), datapool)
    commands = [expectation.command for expectation in expectations if expectation.command]
    has_slots = any(command.calls or command.fixed for command in model.all_commands())
    drawn: list[Reference] = []
    templates = (
        _from_corpus(model, commands, chance)
        if model.sentences
        else _from_phrases(commands, chance, drawn)
    )
    for command, template in islice(templates, count * _TRIES):
        if not template or not (sentence := filled(template, command, model, datapool, chance)):
            continue
        (text, slots), intent = sentence, command.shape.intent
        is_unkeyed = command.is_nested and not model.sentences
        if is_unkeyed or any(other.fixed for other in commands if other.shape is command.shape):
            # No mark tells a phrase's fixed values, or which item a value belongs to.
            typed = decide_alone(text, model, datapool)
            if not typed.command or typed.command.shape is not command.shape or not typed.is_sure:
                continue
            values = {name: as_cell(value) for name, value in typed.values.items()}
            slots = values if is_unkeyed else {n: values[n] for n in typed.command.fixed} | slots
        drawn.append(Reference(text, intent, slots if has_slots else None))
        if len(drawn) == count:
            return drawn
    raise ModelError(f"{model.path}: no sentence can be drawn. Are its lists empty?")


def marks_in(template: str) -> set[str]:
    return {mark.partition("=")[0] for mark in _MARK.findall(template)}


def can_fill(command: Command, template: str) -> bool:
    """A value inside a list is marked by its key, such as {pizzas.0.size}."""
    keys = marks_in(template)
    if not {key if key in command.calls else path_of(key) for key in keys} <= command.calls.keys():
        return False
    try:
        placed = nested(dict.fromkeys(keys, ""), command.shape.slots)
    except (ValueError, KeyError):
        return False
    return json.dumps(placed).count('""') == len(keys) and not any(
        slot.repeat and placed.get(name) == "" for name, slot in command.shape.slots.items()
    )


def filled(
    template: str, command: Command, model: TalkModel, datapool: Datapool, chance: random.Random
) -> tuple[str, dict[str, str]] | None:
    """The text with a value for each mark, and those slots. None if a list is empty."""
    parts, values = _MARK.split(template), dict[str, Any]()
    for index in range(1, len(parts), 2):
        key, _, given = parts[index].partition("=")
        # Nobody travels from a town to itself, or asks for ham and ham.
        for _ in range(_REDRAWS):
            value = _value(command, key, given, model, datapool, chance)
            if not value or given or value[1] not in values.values():
                break
        if not value:
            return None
        parts[index], values[key] = value
    slots = nested(values, command.shape.slots) if can_fill(command, template) else values
    return "".join(parts), {name: as_cell(value) for name, value in slots.items()}


def _from_phrases(
    commands: list[Command], chance: random.Random, drawn: list[Reference]
) -> Iterator[tuple[Command, str]]:
    while commands:
        command, before = chance.choice(commands), len(drawn)
        if not command.is_nested:
            yield command, as_template(random_sentence(command.expectation.phrases, chance))
            continue
        # Few walks through slots that repeat are of use, so such a command gets many tries.
        for _ in range(_WALKS):
            if marks_in(template := _short_walk(command.expectation.phrases, chance)):
                yield command, template
            if len(drawn) > before:
                break
        yield command, ""  # It counts as a try, even if no walk came to an end.


def _short_walk(graph: WordGraph, chance: random.Random) -> str:
    """Empty if it grows too long, as one through loops mostly does."""
    state, arcs, words = 0, list[Arc](), 0
    while words <= _MOST_WORDS_WITH_REPEATS and len(arcs) < 20 * _MOST_WORDS_WITH_REPEATS:
        if not graph.arcs[state] or (state in graph.finals and chance.random() < 0.5):
            return as_template(arcs)
        arcs.append(arc := chance.choice(graph.arcs[state]))
        state, words = arc.target, words + bool(arc.label)
    return ""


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
        fitting = [command for command in named if can_fill(command, text)]
        if not fitting:
            raise ModelError(
                f"{model.sentences}:{line}: {intent!r} has only the slots {list(named[0].calls)}"
                + ". Number the items of those that repeat" * named[0].is_nested
            )
        rows.append((fitting[0], text))
    while rows:
        yield from chance.sample(rows, len(rows))


def _value(
    command: Command,
    key: str,
    given: str,
    model: TalkModel,
    datapool: Datapool,
    chance: random.Random,
) -> tuple[str, Any] | None:
    """What to say for a slot, and the value that should come back. None for an empty list."""
    source = command.call(key).source
    if source == DICTATION:
        text = given or chance.choice(model.language.sample_dictations or [""])
        return (text, text) if text else None
    if source in model.types:
        text = given or _within_limits(command.slot(key), datapool, chance)
        text = text or model.types[source].grammar.example(chance)
        values = meanings_of(text, model.types[source], datetime.now())
        return (text, plain(values[0])) if values else None
    listed = slot_list(datapool, str(command.slot(key).slot_list))
    if given:
        return next(((given, str(e)) for e in meanings_of(given, listed, datetime.now())), None)
    text = str(entry_of(chance.choice(listed.items))) if listed.items else ""
    return (text, text) if model.language.normalise(text) else None


def _within_limits(slot: SlotShape, datapool: Datapool, chance: random.Random) -> str:
    """Return a date or time that its `min` and `max` allow today, or "" if it has neither."""
    try:
        bounds = own_bounds(slot, datapool, datetime.now())
    except FormulaError:  # The limit is another slot's value.
        return ""
    return "" if bounds == Bounds() else datapool.language.say(_between(*bounds, chance))


def _between(low: Any, high: Any, chance: random.Random) -> date | time:
    if isinstance(low or high, time):
        clocks = [time(hour, minute) for hour in range(24) for minute in (0, 30)]
        return chance.choice([*filter(Bounds(low, high).allow, clocks)] or [low or high])
    low, high = low or high - _OPEN_SPAN, high or low + _OPEN_SPAN
    day: date = low + timedelta(days=chance.randint(0, (high - low).days))
    if not isinstance(day, datetime):
        return day
    at_an_hour = day.replace(hour=chance.randint(9, 17), minute=0, second=0, microsecond=0)
    return at_an_hour if low <= at_an_hour <= high else day
