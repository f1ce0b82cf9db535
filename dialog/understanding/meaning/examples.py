"""Draws the sentences that a command is learnt from. No list entry is part of them."""

import random
import re
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from itertools import groupby
from typing import NamedTuple

from dialog import tuning
from dialog.model.phrases.examples import as_template
from dialog.model.talk_model import Command
from recognizer.languages.words import Words
from recognizer.search.word_graph import Arc, Call, WordGraph


class Example(NamedTuple):
    """One sentence that a command is learnt from."""

    command: int
    template: int
    """Which of the command's phrases and samples it was drawn from."""
    text: str
    """As the author wrote it, with {name} for each slot."""
    words: Words
    """A slot counts as one word, its stand-in."""
    slots: tuple[str, ...]
    """For each word, the slot that it stands for, or ""."""


def stand_in(command: Command, slot: str) -> str:
    """What the encoder reads in place of a value: "contact" for any entry of `contacts`."""
    shape, language = command.slots[slot], command.language
    if shape.type and shape.type in language.typical_values:
        return language.typical_values[shape.type]
    name = re.sub(r"(?<=[a-z])(?=[A-Z])|[_-]", " ", shape.slot_list or slot)
    words = language.normalise(language.inflection.singular(name))
    return " ".join(words) or language.typical_values.get("list", slot)


def graphs_of(command: Command) -> list[WordGraph]:
    """Return a command's phrases, and its samples if it has any."""
    return [graph for graph in (command.expectation.phrases, command.expectation.samples) if graph]


def examples_of(commands: Sequence[Command]) -> list[Example]:
    """Return some sentences of each phrase and sample. They are the same every time."""
    examples: list[Example] = []
    for index, command in enumerate(commands):
        drawn: dict[Words, Example] = {}
        templates = (draws for graph in graphs_of(command) for draws in _draws(graph))
        for template, draws in enumerate(templates):
            for arcs in draws:
                if steps := list(_steps(command, arcs)):
                    words, slots = zip(*steps, strict=True)
                    example = Example(index, template, as_template(arcs), words, slots)
                    drawn.setdefault(words + slots, example)
        examples += drawn.values()
    return examples


def _steps(command: Command, arcs: list[Arc]) -> Iterator[tuple[str, str]]:
    for slot, run in groupby(arcs, lambda arc: isinstance(arc.label, Call) and arc.label.slot):
        if slot:
            yield from ((stand_in(command, slot), slot) for _ in run)
        else:
            # A graph has each reading of "ATM" or "911". The encoder gets the plainest.
            text = " ".join(arc.written for arc in run)
            yield from ((word, "") for word in command.language.normalise(text))


def _draws(graph: WordGraph) -> Iterator[list[list[Arc]]]:
    """Some sentences of each template, by walking back from the state in which it ends."""
    arriving: dict[int, list[tuple[int, Arc]]] = defaultdict(list)
    for state, arcs in enumerate(graph.arcs):
        for arc in arcs:
            arriving[arc.target].append((state, arc))
    wanted = max(tuning.DRAWS_A_TEMPLATE, tuning.DRAWS_A_GRAPH // max(len(graph.finals), 1))
    chance = random.Random(0)
    for final in graph.finals:
        found: dict[str, list[Arc]] = {}
        taken = Counter[tuple[int, Arc]]()
        for _ in range(2 * wanted):
            state, arcs, forks = final, [], 0
            while state:
                ways = arriving[state]
                forks += len(ways) > 1
                # The least used way first, so that few draws still show every word.
                state, arc = min(ways, key=lambda way: taken[way] + 1.5 * chance.random())
                taken[state, arc] += 1
                arcs += [arc] if arc.label else []
            found.setdefault(as_template(arcs[::-1]), arcs[::-1])
            if not forks or len(found) == wanted:
                break
        yield list(found.values())
