"""Goes through a model's shape for its parts, and for every text that may hold a formula."""

from collections.abc import Iterable, Iterator, Mapping
from typing import Any, Literal, NamedTuple

from dialog.files.yaml_files import Place
from dialog.model.expressions import formulas_in_condition, formulas_in_text
from dialog.model.formula_syntax import Node
from dialog.model.schema import CommandShape, EffectsShape, ModelShape, TalkShape
from dialog.model.slot_shape import SlotShape

Kind = Literal["prompt", "value", "condition"]


class Written(NamedTuple):
    place: Place
    kind: Kind
    text: Any
    slots: Mapping[str, SlotShape]
    """Those that it can name, beside the datapool."""

    def formulas(self, items: Iterable[str]) -> list[Node]:
        """Raises ValueError for a condition that is none."""
        find = formulas_in_condition if self.kind == "condition" else formulas_in_text
        return find(self.text, {*items, *self.slots}) if isinstance(self.text, str) else []


def parts_of(model: ModelShape) -> Iterator[tuple[Place, EffectsShape]]:
    """Every talk, spidget and event."""

    def within(owner: ModelShape | TalkShape, at: Place) -> Iterator[tuple[Place, EffectsShape]]:
        for index, command in enumerate(owner.spidgets):
            yield (*at, "spidgets", index), command
        for name, talk in owner.talks.items():
            yield (*at, "talks", name), talk
            yield from within(talk, (*at, "talks", name))

    yield from within(model, ())
    yield from ((("events", name), event) for name, event in model.events.items())


def written_in(model: ModelShape) -> Iterator[Written]:
    for around, part in parts_of(model):
        slots = part.slots if isinstance(part, CommandShape) else {}
        for place, kind, texts in _texts(part):
            for key, text in texts.items() if isinstance(texts, dict) else enumerate(texts):
                # A spidget's `when` is tested before any slot has been said.
                known = {} if place == ("when",) else slots
                yield Written((*around, *place, key), kind, text, known)


def _texts(part: EffectsShape) -> Iterator[tuple[Place, Kind, dict[str, Any] | list[Any]]]:
    yield ("set",), "value", part.set
    if part.find:
        yield ("find", "where"), "value", part.find.where
        yield ("find", "atLeast"), "value", part.find.at_least
    for index, branch in enumerate(part.next):
        yield ("next", index, "when"), "condition", branch.when
    for key in ("prompt", "help", "no_input", "no_match", "reply", "confirm"):
        if field := type(part).model_fields.get(key):
            yield (field.alias or key,), "prompt", getattr(part, key)
    if not isinstance(part, CommandShape):
        return
    yield ("when",), "condition", part.when
    for name, slot in part.slots.items():
        yield ("slots", name, "ask"), "prompt", slot.ask
        yield ("slots", name, "where"), "value", slot.where
        yield ("slots", name), "value", {"default": slot.default}
        yield ("slots", name, "requiredWhen"), "condition", slot.required_when
        for index, check in enumerate(slot.checks):
            yield ("slots", name, "validate", index, "that"), "condition", check.that
            yield ("slots", name, "validate", index, "message"), "prompt", check.message
