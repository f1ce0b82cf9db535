"""What may be said to add, remove or change the items of a slot that repeats."""

import re
from enum import StrEnum
from functools import lru_cache, partial

from dialog.flow.slot_answers import OBJECTION, spoken_name
from dialog.model.repeats import add_details, add_item, calls_of
from dialog.model.talk_model import Command, Listener, TalkModel
from dialog.model.templates import Expansion, TemplateCompiler
from recognizer.language.numbers import cardinal, ordinal
from recognizer.search.word_graph import Call


class Edit(StrEnum):
    """The mark that a sentence begins with. Its values come as items, in the order said."""

    GIVE = "?give"
    """Whole items, with no word on what to do with them."""
    ADD = "?add"
    RESTATE = "?restate"
    REMOVE = "?remove"
    """Some items of a plain row, or a choice of a group's items."""
    SWAP = "?swap"
    """The old item, then the new one."""
    SWAP_BACK = "?swap back"
    CHANGE = "?change"
    """A choice of items, then new details."""
    CHANGE_BACK = "?change back"
    DETAIL = "?detail"
    """New details, and no word on which item they are for."""
    STRIP = "?strip"
    """Details to take off, then a choice of items."""
    EXCHANGE = "?exchange"
    """An old detail, a new one, and a choice of items."""
    EXCHANGE_BACK = "?exchange back"


POSITION = "?at "
"""Begins a mark that goes on with an item's index, "-1" or "all"."""

_ADD = (
    "([and] [also] add|and [also]|also|plus|[and] (I'd|I would|I'll) also (like|have|take)|"
    "[and] I also (want|need)|[and] (can|could) I also (get|have))"
)
_REMOVE = "(remove|delete|drop|cancel|forget|take (off|out|away)|I (don't|do not) (want|need))"
_SWAP = "(replace|swap|change|switch)"
_TEMPLATES: dict[Edit, list[str]] = {
    Edit.GIVE: ["[I want|I'd like] {row}"],
    Edit.ADD: [f"[yes|no] [but] {_ADD} {{row}} [too|as well]", "{row} (too|as well)"],
    Edit.RESTATE: ["[no|sorry] (I (said|mean|meant)|just|only) {row}", "(no|sorry) {row}"],
}
_OF_VALUES: dict[Edit, list[str]] = {
    Edit.REMOVE: [f"{_REMOVE} [the] {{item}} [and [the] {{item}}]", "take [the] {item} (off|out)"],
    Edit.SWAP: [f"{_SWAP} [the] {{item}} (with|for|to) {{item}}"],
    Edit.SWAP_BACK: ["[make (it|that)] {item} (instead of|rather than) [the] {item}"],
}
_OF_GROUPS: dict[Edit, list[str]] = {
    Edit.REMOVE: [f"{_REMOVE} {{which}}", "take {which} (off|out|away)"],
    Edit.SWAP: [f"{_SWAP} {{which}} (with|for|to) {{item}}"],
    Edit.CHANGE: [
        "(make|change|I want|I'd like) {which} [to|to be|into] [a] {details} [one] [instead]",
        "[on|for] {which} [should be|is|should have] {details} [instead]",
    ],
    Edit.DETAIL: ["[make (it|that)] [a] {details} [one] [instead]"],
    Edit.CHANGE_BACK: ["[put] {details} (on|to|for|in) {which}"],
    Edit.STRIP: [
        f"{_REMOVE} [the] {{details}} [(from|on|off) {{which}}]",
        "take [the] {details} (off|out) [[of] {which}]",
    ],
    Edit.EXCHANGE: [f"{_SWAP} [the] {{details}} (with|for|to) {{details}} [(on|in) {{which}}]"],
    Edit.EXCHANGE_BACK: [
        "[make (it|that)] {details} (instead of|rather than) [the] {details} [(on|in) {which}]"
    ],
}
_MOST_POSITIONS = 12
_SECOND_CHOICES = (Edit.RESTATE, Edit.DETAIL, Edit.STRIP)
"""Where the same words fit two edits, these lose: "no onions" excludes, and restates nothing."""
_TIE_BREAK = 2.0


@lru_cache(maxsize=256)
def item_answers(
    model: TalkModel, command: Command, filled: frozenset[str], asked: str | None
) -> Listener:
    """`filled` has the repeated slots that hold items. Only those can be changed.

    `asked` is the one with an item that the dialog has asked about.
    """
    top = TemplateCompiler(model.rules, calls_of(command.shape.slots, command.calls))
    graph, opening = top.graph, top.graph.add_arc(0, None)
    graph.add_arc(top.add(OBJECTION, graph.add_arc(0, None, cost=2 * _TIE_BREAK)), None, opening)
    for name, slot in command.shape.slots.items():
        if not slot.repeat:
            continue
        parts: dict[str, Call | Expansion] = {
            "row": lambda _, state, name=name: top.add_slot(name, state),  # type: ignore[misc]
            "item": partial(add_item, slot, command.calls, name),
        }
        templates = [*_TEMPLATES.items()]
        if name in filled and slot.group:
            parts["which"] = partial(_add_choice, command, name)
            parts["details"] = partial(_add_details, command, name)
            templates += _OF_GROUPS.items()
        elif name in filled:
            templates += _OF_VALUES.items()
        compiler = top.within(parts)
        for edit, texts in templates:
            # What follows a question about one item is more likely a detail than a new item.
            cost = _TIE_BREAK * (
                (edit in _SECOND_CHOICES) + 2 * (edit is Edit.GIVE and name == asked)
            )
            start = top.mark(0 if edit in _TEMPLATES else opening, edit, cost)
            for text in texts:
                graph.finals[compiler.add(text, start)] = 0.0
        for phrase in slot.phrases:
            graph.finals[top.add(phrase, top.mark(opening, Edit.ADD))] = 0.0
    return Listener("answer", command.shape.intent, graph, None, command)


def _members(command: Command, row: str, compiler: TemplateCompiler) -> TemplateCompiler:
    group = command.slots[row].group
    assert group
    return compiler.within(calls_of(group.slots, command.calls, f"{row}."))


def _add_details(command: Command, row: str, compiler: TemplateCompiler, state: int) -> int:
    """Any of an item's slots, in their phrases or bare."""
    group, graph = command.slots[row].group, compiler.graph
    assert group
    inner, start, end = _members(command, row, compiler), graph.add_state(), graph.add_state()
    graph.add_arc(compiler.mark(state, row), None, start)
    add_details(group.slots, inner, start, end)
    for name, slot in group.slots.items():
        if not slot.phrases or slot.type:
            graph.add_arc(inner.add_slot(name, start), None, end, cost=1.0)
    graph.add_arc(end, None, start, cost=1.0)
    return graph.add_arc(end, None)


def _add_choice(command: Command, row: str, compiler: TemplateCompiler, state: int) -> int:
    """Such as "the second one", "the large pizza", "the one with ham" or "the cola"."""
    slot, graph = command.slots[row], compiler.graph
    assert slot.group
    inner, start, end = (
        _members(command, row, compiler),
        compiler.mark(state, row),
        graph.add_state(),
    )
    name = spoken_name(row)
    noun = f"(one|{name}|{re.sub('s$', '', name)})"

    def at(position: object, template: str) -> None:
        graph.add_arc(inner.add(template, compiler.mark(start, f"{POSITION}{position}")), None, end)

    for index in range(min(slot.repeat, _MOST_POSITIONS)):
        at(index, f"(the {ordinal(index + 1)} [{noun}]|number {cardinal(index + 1)})")
    at(-1, f"the last [{noun}]")
    at("all", f"(them [all|both]|(all|both|each) [of them|[of] [the] {name}]|the {name})")
    graph.add_arc(inner.add(f"(it|that [{noun}]|the {noun})", start), None, end, cost=0.5)
    for member, shape in slot.group.slots.items():
        if not shape.type:
            bare = "" if shape.repeat else f"|{{{member}}}"
            described = f"(the|a|an) ({{{member}}} {noun}[s]|{noun} with [the] {{{member}}}{bare})"
            graph.add_arc(inner.add(described, start), None, end)
    return end
