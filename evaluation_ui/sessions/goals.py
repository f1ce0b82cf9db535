"""Draws the goals of a task session, from MODEL.tasks.csv or else from the model's commands."""

import random
import re
from collections.abc import Iterator
from datetime import datetime
from itertools import islice
from pathlib import Path
from typing import NamedTuple

from dialog.files.tables import read_table
from dialog.files.text_files import did_you_mean
from dialog.listening.listen import talk_expectations
from dialog.model.datapool import Datapool
from dialog.model.phrases.examples import as_template, random_sentence
from dialog.model.talk_model import Command, TalkModel
from evaluation_ui.agreement.slot_cells import SlotCells
from evaluation_ui.manifest import Reference, unescaped
from evaluation_ui.sentences import can_fill, filled, marks_in
from recognizer.errors import ModelError

_TRIES = 200


class _Goal(NamedTuple):
    command: Command
    template: str
    fixed: dict[str, str]


def draw_goals(model: TalkModel, datapool: Datapool, count: int, seed: int) -> list[Reference]:
    """The same seed gives the same goals. None comes twice before all have come."""
    chance, path = random.Random(seed), model.path.with_suffix(".tasks.csv")
    goals = _from_table(path, model) if path.exists() else _from_commands(model, datapool, chance)
    drawn = []
    for command, template, fixed in islice(_shuffled(goals, chance), count * _TRIES):
        if goal := filled(template, command, model, datapool, chance):
            drawn.append(Reference(goal[0], command.shape.intent, fixed | goal[1]))
        if len(drawn) == count:
            return drawn
    raise ModelError(f"{model.path}: no task can be drawn. Are its lists empty?")


def _shuffled(goals: list[_Goal], chance: random.Random) -> Iterator[_Goal]:
    while goals:
        yield from chance.sample(goals, len(goals))


def _in_words(name: str) -> str:
    return re.sub(r"(?<=[a-z])(?=[A-Z])|[_.]", " ", name).lower()


def _from_commands(model: TalkModel, datapool: Datapool, chance: random.Random) -> list[_Goal]:
    """They name no phrase, so that the participant finds words of their own."""
    goals = []
    for expectation in talk_expectations(model, model.first_listening_talk(), datapool):
        command = expectation.command
        assert command
        said = marks_in(as_template(random_sentence(expectation.phrases, chance)))
        names = [
            name
            for name, slot in command.shape.slots.items()
            if (name in said or slot.ask) and not (slot.secret or slot.repeat)
        ]
        fixed = {name: value for name, value in command.fixed.items() if "{" not in str(value)}
        parts = [f"{_in_words(name)} {{{name}}}" for name in names if name not in fixed]
        parts += [f"{_in_words(name)} {value}" for name, value in fixed.items()]
        template = (
            _in_words(expectation.intent).capitalize() + ": " * bool(parts) + "; ".join(parts)
        )
        goals.append(_Goal(command, template, {name: str(v) for name, v in fixed.items()}))
    return goals


def _from_table(path: Path, model: TalkModel) -> list[_Goal]:
    table = unescaped(read_table(path, ["goal"]))
    goal_column, intent_column = table.column("goal"), table.column("intent")
    if goal_column is None or intent_column is None or not table.rows:
        raise ModelError(f"{path}: expected rows under the columns intent and goal")
    slot_cells, goals = SlotCells.of_table(table, model, path), []
    for line, cells in table.rows:
        intent, template = cells[intent_column], cells[goal_column]
        try:
            fixed = slot_cells.read_row(intent, cells, datetime.now(), line) or {}
            goals.append(_Goal(_command_for(intent, template, fixed, model), template, fixed))
        except ValueError as error:
            raise ModelError(f"{path}:{line}: {error}") from None
    slot_cells.warn(path)
    return goals


def _command_for(intent: str, template: str, fixed: dict[str, str], model: TalkModel) -> Command:
    commands, marks = model.all_commands(), marks_in(template)
    if not (named := [command for command in commands if command.shape.intent == intent]):
        hint = did_you_mean(intent, dict.fromkeys(command.shape.intent for command in commands))
        raise ValueError(f"the model has no intent {intent!r}.{hint}")
    if not template:
        raise ValueError("the goal is empty")
    for command in named:
        if command.secrets & {*marks, *fixed}:
            raise ValueError("a goal is stored, so it cannot name a secret slot")
        if can_fill(command, template) and fixed.keys() <= command.shape.named_slots.keys():
            return command
    raise ValueError(f"{intent!r} has only the slots {list(named[0].calls)}")
