"""What may be said to give a command's slot, to correct it, or to name it."""

import re
from collections import Counter
from collections.abc import Iterable
from functools import lru_cache

from dialog.model.repeats import calls_of
from dialog.model.slot_keys import path_of
from dialog.model.talk_model import Command, Listener, TalkModel
from dialog.model.templates import TemplateCompiler, compile_templates
from dialog.slots.common_words import ARTICLES, could_be_name
from recognizer.search.word_graph import DICTATION, Call

OBJECTION = "(no|sorry|actually|wait|(yes|yeah|okay|sure) (but|except|only)|but)"
_CHANGE = (
    "(I (said|mean|meant)|make (it|that)|change (it|that) to|(it|that) should be|it's|it is|"
    "(I'd|I would) (like|prefer)|I want|let's say)"
)
_PREPOSITIONS = frozenset("to from on at in for with by until".split())
_TYPE_NAMES = {"date": ["day"], "money": ["amount"], "digits": ["number"], "dateTime": ["time"]}


def spoken_name(slot: str) -> str:
    """A slot's name as words: "coffee drink" for coffeeDrink, and "size" for pizzas.0.size."""
    slot = path_of(slot).rpartition(".")[2]
    return " ".join(re.findall("[a-z]+", re.sub("(?=[A-Z][a-z])", " ", slot).lower())) or "value"


def is_row(command: Command, key: str) -> bool:
    """Whether a key names a whole list of items, and not one of them."""
    return bool(command.slot(key).repeat) and not key.rpartition(".")[2].isdigit()


def _one_of(texts: Iterable[str]) -> str:
    return f"({'|'.join(sorted(texts))})"


def _names(command: Command) -> dict[str, str]:
    """A template for each slot's name. Its list or type names it too, unless they are shared."""
    others = {
        name: {spoken_name(slot.slot_list or slot.type or "").removesuffix("s")}
        | set(_TYPE_NAMES.get(slot.type or "", ["name"] if slot.slot_list else []))
        | {spoken_name(name).split()[-1]}
        for name, slot in command.shape.slots.items()
        if not slot.repeat
    }
    uses = Counter(word for name in others for word in others[name] | {spoken_name(name)})
    return {
        name: _one_of({spoken_name(name), *(word for word in words if word and uses[word] == 1)})
        for name, words in others.items()
    }


def _neighbours(command: Command) -> dict[str, tuple[set[str], set[str]]]:
    """For each slot, the prepositions before it in the phrases, and the units after it."""
    graph = command.listener.phrases
    found = {name: (set[str](), set[str]()) for name in command.calls}

    def following(state: int) -> list[tuple[str | Call, int]]:
        arcs = (arc for at in graph.closure(state) for arc in graph.arcs[at])
        return [(arc.label, arc.target) for arc in arcs if arc.label]

    for label, state in {(arc.label, arc.target) for arcs in graph.arcs for arc in arcs}:
        if label in _PREPOSITIONS:
            onward = following(state)
            onward += [after for word, to in onward if word in ARTICLES for after in following(to)]
            for call, _ in onward:
                if isinstance(call, Call) and call.slot in found:
                    found[call.slot][0].add(str(label))
        elif isinstance(label, Call) and label.slot in found:
            words = (word for word, _ in following(state) if isinstance(word, str))
            found[label.slot][1].update(filter(could_be_name, words))
    return found


def _takes_article(command: Command, slot: str) -> bool:
    """Where no phrase has one, listening for it only helps "in the morning" to become Corning."""
    graph = command.listener.phrases
    after = {arc.target for arcs in graph.arcs for arc in arcs if arc.label in ARTICLES}
    onward = (arc.label for state in after for at in graph.closure(state) for arc in graph.arcs[at])
    return not command.slots[slot].slot_list or command.calls[slot] in onward


@lru_cache(maxsize=256)
def slot_namings(command: Command) -> list[Listener]:
    """For each slot, a listener whose intent is that slot: "no, the amount"."""
    frame = "[{}] [change|it's] [the] {} [is wrong]"
    return [
        Listener("slot", slot, compile_templates([frame.format(OBJECTION, names)], {}, {}))
        for slot, names in _names(command).items()
    ]


@lru_cache(maxsize=256)
def slot_answers(
    model: TalkModel, command: Command, asked: str | None, alone: bool = False
) -> Listener:
    """Any of the command's slots in any order, perhaps after "no" or the like.

    A bare value is allowed for the slot that was asked for, and for any other slot whose
    list or type shows which one is meant. With `alone`, only the asked slot is taken.
    """
    compiler = TemplateCompiler(model.rules, calls_of(command.shape.slots, command.calls))
    graph = compiler.graph
    opening, more, end = graph.add_state(), graph.add_state(), graph.add_state()
    graph.add_arc(compiler.add(f"[{OBJECTION}] [{_CHANGE}]", 0), None, opening)
    graph.add_arc(opening, None, more)
    graph.add_arc(compiler.add("[and]", end), None, more, cost=0.5)
    graph.finals[end] = graph.finals[compiler.add("instead", end)] = 0.0
    uses = Counter(call.source for call in command.calls.values())
    names, neighbours = _names(command), _neighbours(command)
    claimed = Counter(word for before, _ in neighbours.values() for word in before)

    def add_value(call: Call, start: int, before: str, cost: float) -> None:
        units = neighbours[str(call.slot)][1]
        given = graph.add_arc(compiler.add(before, start) if before else start, call, cost=cost)
        graph.add_arc(compiler.add(f"[{_one_of(units)}]", given) if units else given, None, end)

    for name, slot in command.shape.slots.items():
        if slot.repeat or (alone and name != asked):
            continue
        call = command.calls[name]
        for phrase in slot.phrases:
            graph.add_arc(compiler.add(phrase, more), None, end)
        if call.source == DICTATION:
            if name == asked:
                graph.finals[graph.add_arc(0, call)] = 0.0
            continue
        add_value(call, more, f"[change|make] the {names[name]} [to|is|should be]", 1.0)
        # Where a value could be two things, the one asked for is meant.
        cost = 0.0 if name == asked else 1.0
        before = {word for word in neighbours[name][0] if name == asked or claimed[word] == 1}
        if name == asked:
            before |= {"to", "on", "at", "in", "for"} - claimed.keys()
        if slot.type == "digits":  # They would be heard in place of a first 2 or 4.
            before -= {"to", "for"}
        if before:
            add_value(
                call, more, _one_of(before) + " [the]" * _takes_article(command, name), cost + 1.0
            )
        if name == asked or (uses[call.source] == 1 and not slot.secret):
            add_value(call, opening, "", cost)
    if asked and asked not in command.slots and not is_row(command, asked):  # It is in an item.
        given = graph.add_arc(opening, Call(asked, command.call(asked).source))
        graph.finals[compiler.add("[one]", given)] = 0.0
    return Listener("answer", command.shape.intent, graph, None, command)
