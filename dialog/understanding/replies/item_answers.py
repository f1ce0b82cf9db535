"""What may be said to add, remove or change the items of a slot that repeats."""

from functools import lru_cache, partial

from dialog.languages.phrasing import NEVER, one_of
from dialog.model.phrases.repeats import add_details, add_item, calls_of
from dialog.model.phrases.templates import Expansion, TemplateCompiler
from dialog.model.talk_model import Command, Expectation, TalkModel
from dialog.understanding.acts import POSITION, Edit
from dialog.understanding.replies.slot_names import objection, spoken_name
from recognizer.search.word_graph import Call

_MOST_POSITIONS = 12
_SECOND_CHOICES = (Edit.RESTATE, Edit.DETAIL, Edit.STRIP)
"""Where the same words fit two edits, these lose: "no onions" excludes, and restates nothing."""
_TIE_BREAK = 2.0


@lru_cache(maxsize=256)
def item_answers(
    model: TalkModel, command: Command, filled: frozenset[str], asked: str | None
) -> Expectation:
    """Return the expectation of an edit to the command's items.

    `filled` has the repeated slots that hold items, since only those can be changed.
    `asked` is the one with an item that the dialog has asked about.
    """
    language, edits = model.language, model.language.item_edits
    top = TemplateCompiler(language, model.rules, calls_of(command.shape.slots, command.calls))
    graph, opening = top.graph, top.graph.add_arc(0, None)
    top.link(graph.add_arc(0, None, cost=2 * _TIE_BREAK), objection(language), opening)
    for name, slot in command.shape.slots.items():
        if not slot.repeat:
            continue
        parts: dict[str, Call | Expansion] = {
            "row": lambda _, state, name=name: top.add_slot(name, state),  # type: ignore[misc]
            "item": partial(add_item, slot, command.calls, name),
        }
        templates = [*edits.of_any_row.items()]
        if name in filled and slot.group:
            parts["which"] = partial(_add_choice, command, name)
            parts["details"] = partial(_add_details, command, name)
            templates += edits.of_groups.items()
        elif name in filled:
            templates += edits.of_values.items()
        compiler = top.within(parts)
        for edit_name, texts in templates:
            edit = Edit(f"?{edit_name}")
            # What follows a question about one item is more likely a detail than a new item.
            cost = _TIE_BREAK * (
                (edit in _SECOND_CHOICES) + 2 * (edit is Edit.GIVE and name == asked)
            )
            start = top.mark(0 if edit_name in edits.of_any_row else opening, edit, cost)
            for text in texts:
                graph.finals[compiler.add(text, start)] = 0.0
        for phrase in slot.phrases:
            graph.finals[top.add(phrase, top.mark(opening, Edit.ADD))] = 0.0
    return Expectation("answer", command.shape.intent, graph, None, command)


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
    """Add the ways to choose an item: "the second one", "the one with ham", "the cola"."""
    slot, language, edits = command.slots[row], command.language, command.language.item_edits
    assert slot.group
    inner, start = _members(command, row, compiler), compiler.mark(state, row)
    end, name = compiler.graph.add_state(), spoken_name(row, language)
    noun = edits.noun.format(name=name, singular=language.inflection.singular(name))

    def add(source: int, template: str, cost: float = 0.0, **parts: str) -> None:
        inner.link(source, template.format(name=name, noun=noun, **parts), end, cost)

    def at(position: object) -> int:
        return compiler.mark(start, f"{POSITION}{position}")

    for n in range(1, min(slot.repeat, _MOST_POSITIONS) + 1):
        add(
            at(n - 1), edits.at_position, cardinal=language.cardinal(n), ordinal=language.ordinal(n)
        )
    add(at(-1), edits.last)
    add(at("all"), edits.every)
    add(start, edits.current, cost=0.5)
    for member, shape in slot.group.slots.items():
        if not shape.type:
            alone = NEVER if shape.repeat else edits.by_detail_alone
            add(start, one_of(edits.by_detail, alone), detail=f"{{{member}}}")
    return end
