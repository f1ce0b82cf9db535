"""Finds the slots of a command that are the two ends of a range."""

from datetime import time
from functools import lru_cache
from itertools import permutations
from typing import Any

from dialog.model.shapes.slot import CALENDAR_TYPES
from dialog.model.talk_model import Command
from recognizer.search.word_graph import Arc, Call, WordGraph


@lru_cache(maxsize=1024)
def range_starts(command: Command) -> dict[str, str]:
    """Return the slot that starts each range, by the slot that ends it.

    A slot whose `min` is another slot ends a range. Otherwise its phrases or its name tell.
    """
    slots, classes = command.shape.slots, command.language.words
    names = {name: f" {command.language.say_name(name)} " for name in slots}
    said = {*command.expectation.phrases.labels(), *" ".join(names.values()).split()}
    said.update(command.language.say_name(command.shape.intent).split())
    linked = _linked_slots(command) if classes.moving.isdisjoint(said) else set()

    def is_range(start: str, end: str) -> bool:
        if slots[start].type != slots[end].type or slots[start].repeat or slots[end].repeat:
            return False
        if slots[end].type not in CALENDAR_TYPES:
            # "From ten to five" may as well lower a number, but "between" always has two ends.
            is_amount = slots[end].type in ("number", "money")
            return is_amount and any((start, word, end) in linked for word in classes.adding)
        if (lowest := str(slots[end].lowest).strip("{}")) in slots:
            return lowest == start
        is_named_so = any(
            f" {first} " in names[start] and f" {last} " in names[end]
            for first, last in classes.range_names
        )
        return is_named_so or any((start, word, end) in linked for word in classes.range_links)

    return {end: start for start, end in permutations(slots, 2) if is_range(start, end)}


def _linked_slots(command: Command) -> set[tuple[str, str, str]]:
    """Return each slot, word and slot that follow one another in a phrase or a sample.

    "And" links two slots only after "between", since "Monday and Friday" are just two days.
    """
    classes, linked = command.language.words, set()
    for graph in filter(None, (command.expectation.phrases, command.expectation.samples)):
        has_between = not classes.between.isdisjoint(graph.labels())
        for arc in (arc for arcs in graph.arcs for arc in arcs if isinstance(arc.label, Call)):
            for link in _arcs_after(graph, arc):
                is_link = link.label in classes.range_links
                if is_link and (has_between or link.label not in classes.adding):
                    ends = (one.label for one in _arcs_after(graph, link))
                    linked |= {(arc.label, link.label, end) for end in ends}
    return {
        (str(start.slot), str(word), str(end.slot))
        for start, word, end in linked
        if isinstance(start, Call) and isinstance(end, Call)
    }


def _arcs_after(graph: WordGraph, arc: Arc) -> list[Arc]:
    return [one for state in graph.closure(arc.target) for one in graph.arcs[state] if one.label]


def runs_overnight(start: Any, end: Any) -> bool:
    """Whether two times of day are an evening and the morning after it."""
    return isinstance(start, time) and isinstance(end, time) and end < time(12) <= start
