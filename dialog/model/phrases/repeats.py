"""The wording of slots that repeat, of their exclusions, and of groups."""

from collections.abc import Mapping
from functools import partial

from dialog.files.yaml_files import typed
from dialog.model.phrases.templates import Calls, Fixed, TemplateCompiler, TemplateError
from dialog.model.shapes.slot import SlotShape
from recognizer.search.word_graph import Call

UNCLEAR = "?"
"""The mark of a turn of phrase that can be taken in two ways. Any other mark is a slot's path."""

_LESS_LIKELY = 1.0
"""The recognizer charges for it. To the matcher, it breaks a tie."""


def calls_of(slots: Mapping[str, SlotShape], leaves: Mapping[str, Call], prefix: str = "") -> Calls:
    """What each {name} of a template stands for. `leaves` has the plain slots by their path."""
    return {
        name: partial(_add_row if slot.repeat else _add_group, slot, leaves, prefix + name)
        if slot.repeat or slot.group
        else leaves[prefix + name]
        for name, slot in slots.items()
    }


def add_item(
    slot: SlotShape, leaves: Mapping[str, Call], path: str, compiler: TemplateCompiler, state: int
) -> int:
    """Add one item of a slot that repeats after a state, and return where it ends."""
    if slot.group:
        return _add_group(slot, leaves, path, compiler, state)
    return compiler.graph.add_arc(compiler.mark(state, path), leaves[path])


def _add_row(
    slot: SlotShape, leaves: Mapping[str, Call], path: str, compiler: TemplateCompiler, state: int
) -> int:
    """Such as "ham, olives and extra cheese, but no onions or garlic"."""
    graph = compiler.graph
    entry, wanted, end = graph.add_arc(state, None), graph.add_state(), graph.add_state()

    rows, link = compiler.language.rows, compiler.link
    graph.add_arc(entry, None, wanted)
    after_wanted = add_item(slot, leaves, path, compiler, wanted)
    graph.add_arc(after_wanted, None, end)
    graph.add_arc(compiler.add_optional(rows.also, after_wanted), None, wanted)
    if slot.exclusions:
        excluding, unwanted = graph.add_state(), graph.add_state()
        own_path = ".".join([*path.split(".")[:-1], slot.exclusions])
        after_unwanted = add_item(slot, leaves, own_path, compiler, unwanted)
        for source in (entry, after_wanted, after_unwanted):
            graph.add_arc(source, None, excluding)
        link(excluding, rows.excluding, unwanted)
        link(after_unwanted, rows.nor, unwanted)
        # "No onions and garlic" most often refuses both.
        link(compiler.mark(after_unwanted, UNCLEAR), rows.unclear, unwanted)
        link(after_unwanted, rows.including_again, wanted)
        graph.add_arc(after_unwanted, None, end)
    return end


def _add_group(
    slot: SlotShape, leaves: Mapping[str, Call], path: str, compiler: TemplateCompiler, state: int
) -> int:
    """One of its phrases, and then more of its slots in any order."""
    assert slot.group
    graph, inner = compiler.graph, compiler.within(calls_of(slot.group.slots, leaves, f"{path}."))
    # "A small one with olives" is one item, though "one with olives" could be another.
    start, end = (
        compiler.mark(state, path, 1.5 * _LESS_LIKELY * ("." not in path)),
        graph.add_state(),
    )
    for phrase in slot.group.phrases:
        at = start
        for name, value in typed(phrase.slots).items():
            at = compiler.mark(at, Fixed(path, name, value))
        graph.add_arc(inner.add(phrase.say, at), None, end)
    if end in graph.closure(start):
        raise TemplateError(f"the group {path!r} has a phrase in which every word is optional")
    if any(member.phrases for member in slot.group.slots.values()):
        add_details(slot.group.slots, inner, end, end)
    return graph.add_arc(end, None)


def add_details(
    slots: Mapping[str, SlotShape], compiler: TemplateCompiler, start: int, end: int
) -> None:
    """Those of a group's slots that have `phrases`, in these or bare."""
    graph = compiler.graph
    between = compiler.add_optional(compiler.language.rows.between_details, start)
    joined = graph.add_arc(between, None, cost=_LESS_LIKELY)
    for name, slot in slots.items():
        for phrase in slot.phrases:
            graph.add_arc(compiler.add(phrase, joined), None, end)
        if slot.phrases and not slot.type:  # A bare number begins the next group.
            bare = graph.add_arc(joined, None, cost=_LESS_LIKELY)
            graph.add_arc(compiler.add_slot(name, bare), None, end)
