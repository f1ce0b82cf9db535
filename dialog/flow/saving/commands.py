"""Finds the command of a saved session again, in a model that may have been edited since."""

from datetime import date, datetime, time, timedelta
from typing import Any

from dialog.flow.saving.shape import SavedForm
from dialog.flow.saving.values import encode
from dialog.model.secret import MASK
from dialog.model.shapes.slot import SlotShape
from dialog.model.shapes.slot_keys import path_of
from dialog.model.talk_model import Command, TalkModel
from dialog.values.codes import as_code
from dialog.values.money import Money
from dialog.values.periods import Period
from recognizer.languages.words import Words
from recognizer.search.word_graph import Call, WordGraph

_VALUE_TYPES: dict[str | None, tuple[type, ...]] = {
    "number": (int, float),
    "ordinal": (int,),
    "yesNo": (bool,),
    "date": (date,),
    "time": (time,),
    "dateTime": (datetime,),
    "duration": (timedelta,),
    "money": (Money,),
    "period": (Period,),
}


class GoneError(ValueError):
    """A talk, command or slot that a saved session needs, and the model no longer has."""


def command_of(saved: SavedForm, model: TalkModel, talk: str, is_edited: bool) -> Command:
    """Return the command that was waiting in this talk. Raises GoneError."""
    commands = model.all_commands()
    in_its_place = commands[saved.command : saved.command + 1]
    found = in_its_place
    if is_edited:
        alike = [command for command in commands if _is_same(command, saved, in_its_place)]
        fitting = [command for command in alike if not _lacking_slot(command, saved)] or alike
        found = [command for command in fitting if command in model.commands_in(talk)] or fitting
        if len(found) > 1:
            worded = [command for command in found if _has_phrase(command, saved.utterance)]
            found = worded or found
        if len(found) > 1:
            found = [command for command in found if command in in_its_place]
    if not found:
        raise GoneError(f"there is no spidget for {saved.intent or saved.utterance!r}")
    if key := _lacking_slot(found[0], saved):
        raise GoneError(f"{found[0].shape.intent!r} has no slot {key!r}")
    return found[0]


def _is_same(command: Command, saved: SavedForm, in_its_place: list[Command]) -> bool:
    if saved.intent is not None:
        return (command.shape.intent, encode(command.fixed)) == (saved.intent, saved.fixed)
    # The earliest sessions do not name the intent, so the phrase that was said must tell it.
    if saved.utterance == MASK:
        return command in in_its_place and bool(command.secrets)
    return _has_phrase(command, saved.utterance)


def _lacking_slot(command: Command, saved: SavedForm) -> str | None:
    for key in (*saved.slots, *saved.reopened):
        is_fixed = key not in saved.reopened and (key in command.fixed or "." in key)
        if not (is_fixed or key in command.slots or path_of(key) in command.slots):
            return key
    return None


def _has_phrase(command: Command, utterance: str) -> bool:
    graphs, words = (
        (command.expectation.phrases, command.expectation.samples),
        command.language.normalise(utterance),
    )
    return utterance == command.shape.key or any(one and _spells(one, words) for one in graphs)


def _spells(graph: WordGraph, words: Words) -> bool:
    """Whether the words are a sentence of the graph, if a slot may hold any words or none."""
    reached, waiting = set(), [(0, 0)]
    while waiting:
        state, place = step = waiting.pop()
        if step in reached:
            continue
        reached.add(step)
        for arc in graph.arcs[state]:
            if isinstance(arc.label, Call):
                waiting += [(arc.target, end) for end in range(place, len(words) + 1)]
            elif not arc.label or words[place : place + 1] == (arc.label,):
                waiting.append((arc.target, place + bool(arc.label)))
    return any((state, len(words)) in reached for state in graph.finals)


def still_takes(slot: SlotShape, value: Any) -> bool:
    """Whether a saved value suits its slot, whose type or range may have been edited."""
    if value is None or slot.group or slot.slot_list:
        return not slot.slot_list or isinstance(value, str)
    if slot.secret or type(value) not in _VALUE_TYPES.get(slot.type, (str,)):
        return False
    if isinstance(value, Money) and slot.currency not in (None, value.currency):
        return False
    if slot.pattern:
        signs = "".join(filter(str.isalnum, value))
        return any(as_code(signs, pattern) == value for pattern in slot.pattern)
    if slot.min is None and slot.max is None:
        return True
    size = len(value) if isinstance(value, str) else float(getattr(value, "amount", value))
    return (slot.min is None or size >= slot.min) and (slot.max is None or size <= slot.max)
