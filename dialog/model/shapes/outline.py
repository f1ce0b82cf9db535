"""Goes through a model's shape for its parts, and for every text that may hold a formula."""

from collections.abc import Iterable, Iterator, Mapping
from typing import Any, Literal, NamedTuple

from dialog.files.yaml_files import Place
from dialog.model.formulas.conditions import formulas_in_condition
from dialog.model.formulas.expressions import formulas_in_text
from dialog.model.formulas.syntax import Node
from dialog.model.shapes.model import CommandShape, EffectsShape, ModelShape, TalkShape, UndoShape
from dialog.model.shapes.slot import SlotShape

Kind = Literal["prompt", "value", "condition"]
Texts = Iterator[tuple[Place, Kind, dict[str, Any] | list[Any]]]


class Written(NamedTuple):
    """A text that may hold formulas, and its place in the model."""

    place: Place
    kind: Kind
    text: Any
    slots: Mapping[str, SlotShape]
    """Those that it can name, beside the datapool."""

    def formulas(self, items: Iterable[str]) -> list[Node]:
        """Raises ValueError for a condition that is none, and for a formula past the limits."""
        find = formulas_in_condition if self.kind == "condition" else formulas_in_text
        return find(self.text, {*items, *self.slots}) if isinstance(self.text, str) else []


def parts_of(model: ModelShape) -> Iterator[tuple[Place, EffectsShape]]:
    """Every talk, spidget and event. What undoes a spidget comes just after it."""

    def within(owner: ModelShape | TalkShape, at: Place) -> Iterator[tuple[Place, EffectsShape]]:
        for index, command in enumerate(owner.spidgets):
            yield (*at, "spidgets", index), command
            if command.undo:
                yield (*at, "spidgets", index, "undo"), command.undo
        for name, talk in owner.talks.items():
            yield (*at, "talks", name), talk
            yield from within(talk, (*at, "talks", name))

    yield from within(model, ())
    yield from ((("events", name), event) for name, event in model.events.items())


def written_in(model: ModelShape) -> Iterator[Written]:
    """Yield every prompt, value and condition of a model."""
    slots: Mapping[str, SlotShape] = {}
    for around, part in parts_of(model):
        if not isinstance(part, UndoShape):
            slots = part.named_slots if isinstance(part, CommandShape) else {}
        for place, kind, texts in _texts(part):
            for key, text in texts.items() if isinstance(texts, dict) else enumerate(texts):
                # A spidget's `when` is tested before any slot has been said.
                known = {} if place == ("when",) else slots
                yield Written((*around, *place, key), kind, text, known)
        if isinstance(part, CommandShape):
            yield from _in_slots(around, part.slots, slots)


def _in_slots(
    around: Place, slots: Mapping[str, SlotShape], known: Mapping[str, SlotShape]
) -> Iterator[Written]:
    for name, slot in slots.items():
        at = (*around, "slots", name)
        for place, kind, texts in _slot_texts(slot):
            for key, text in texts.items() if isinstance(texts, dict) else enumerate(texts):
                yield Written((*at, *place, key), kind, text, known)
        if slot.group:
            within = {**known, "position": SlotShape(), **slot.group.slots}
            yield from _in_slots((*at, "group"), slot.group.slots, within)


def _texts(part: EffectsShape) -> Texts:
    yield ("set",), "value", part.set
    if part.find:
        yield ("find", "where"), "value", part.find.where
        yield ("find", "atLeast"), "value", part.find.at_least
    for index, branch in enumerate(part.next):
        yield ("next", index, "when"), "condition", branch.when
    for key in ("prompt", "help", "no_input", "no_match", "reply", "confirm"):
        if field := type(part).model_fields.get(key):
            yield (field.alias or key,), "prompt", getattr(part, key)
    if isinstance(part, CommandShape):
        yield ("when",), "condition", part.when


def _slot_texts(slot: SlotShape) -> Texts:
    yield ("ask",), "prompt", slot.ask
    yield ("where",), "value", slot.where
    yield (), "value", {"default": slot.default, "min": slot.lowest, "max": slot.highest}
    yield ("requiredWhen",), "condition", slot.required_when
    for index, check in enumerate(slot.checks):
        yield ("validate", index, "that"), "condition", check.that
        yield ("validate", index, "message"), "prompt", check.message
