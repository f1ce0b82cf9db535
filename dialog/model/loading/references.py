"""Checks that every talk and datapool item that a model names exists."""

from collections.abc import Collection, Iterable, Iterator, Mapping

from dialog.files.text_files import did_you_mean
from dialog.files.yaml_files import Place
from dialog.model.formulas.conditions import simple_condition
from dialog.model.formulas.expressions import CLOCK_NAMES, item_of
from dialog.model.shapes.model import CommandShape, EffectsShape, ModelShape, TalkShape
from dialog.model.shapes.outline import Written, parts_of, written_in

Faults = Iterator[tuple[Place, str]]


def _missing(
    place: Place, names: Iterable[str | None], known: Collection[str], kind: str = "datapool item"
) -> Faults:
    for name in names:
        if name is not None and name not in known:
            yield place, f"there is no {kind} {name!r}.{did_you_mean(name, known)}"


def broken_references(model: ModelShape) -> Faults:
    """Yield each place that names something missing, with the fault in words."""
    parts = list(parts_of(model))
    talks = {str(place[-1]): part for place, part in parts if isinstance(part, TalkShape)}
    yield from _missing(("initial",), [model.initial], talks, "talk")
    for place, part in parts:
        yield from _targets(place, part, model.datapool)
        for index, branch in enumerate(part.next):
            yield from _missing((*place, "next", index), [branch.talk], talks, "talk")
        if isinstance(part, TalkShape):
            yield from _talk(place, part, talks)
    for written in written_in(model):
        yield from _names(written, model.datapool)


def _talk(place: Place, talk: TalkShape, talks: Mapping[str, TalkShape]) -> Faults:
    yield from _missing((*place, "initial"), [talk.initial], talk.talks, "nested talk")
    yield from _missing((*place, "giveUp"), [talk.give_up], talks, "talk")
    passed: list[str] = []
    onward: TalkShape | None = talk
    while onward and onward.next and not onward.next[0].when and len(passed) <= len(talks):
        passed.append(onward.next[0].talk)
        onward = talks.get(passed[-1])
    if place[-1] in passed:
        yield (*place, "next"), f"`next` leads in a circle back to {place[-1]!r}, with no turn"
    elif passed and talk.spidgets and not talk.talks:
        yield (*place, "next"), "this talk is left before it listens. Move `next` into a spidget"


def _targets(place: Place, part: EffectsShape, items: Collection[str]) -> Faults:
    for item in part.set:
        yield from _missing((*place, "set", item), [item], items)
    if part.find:
        yield from _missing((*place, "find"), [part.find.list, part.find.into], items)
    if isinstance(part, CommandShape):
        yield from _missing((*place, "utterance"), [part.utterance], items)
        yield from _missing((*place, "nBestList"), [part.n_best_list], items)
        for name, slot in part.slots.items():
            at = (*place, "slots", name, "recognizedSlot")
            yield from _missing(at, [slot.recognized_slot], items)


def _names(written: Written, items: Collection[str]) -> Faults:
    place, kind, text, slots = written
    if isinstance(text, dict) and list(text.values()) == [None]:
        yield place, f'put quotes around "{{{next(iter(text))}}}"'
    try:
        names = [item_of(name) for tree in written.formulas(items) for name in tree.names]
    except ValueError as error:
        yield place, str(error)
        return
    is_formula = kind == "condition" and not simple_condition(text)
    for _, fault in _missing(place, names, [*items, *slots, *CLOCK_NAMES]):
        yield place, fault + " In a formula, text needs quotes." * is_formula
