"""Turns Home Assistant's lists into slots, and their values into datapool entries."""

import re
from typing import Any, NamedTuple

from dialog.authoring.home_assistant.names import HOME_LISTS, SATELLITE
from dialog.authoring.home_assistant.shapes import RangeShape, ValueShape
from dialog.authoring.home_assistant.sources import Block, Definition, Notes, SourcePlace, Sources
from dialog.authoring.home_assistant.templates import Rewriter
from dialog.files.yaml_files import typed
from dialog.model.phrases.templates import TemplateError

_WORDINGS_KEPT = 200
_INLINE_RANGE = re.compile(r"(-?\d+)\.\.(-?\d+)(?:,([1-9]\d*))?")
_RESERVED_KEYS = ("value", "say", "phones", "popularity", "out")


class Filling(NamedTuple):
    slot: dict[str, Any]
    context: tuple[str, ...] = ()
    """The keys that a block's required and excluded context can ask of it."""


class Lists:
    def __init__(self, sources: Sources, rewriter: Rewriter, notes: Notes) -> None:
        self.datapool: dict[str, Any] = {name: [] for name in HOME_LISTS}
        self._sources, self._rewriter, self._notes = sources, rewriter, notes
        self._keys: dict[str, str] = {}

    def filling(self, slot: str, name: str, block: Block) -> Filling:
        if inline := _INLINE_RANGE.fullmatch(name):
            span = {"from": inline[1], "to": inline[2], "step": inline[3]}
            return Filling(_number(slot, RangeShape.model_validate(span)))
        own = block.shape.lists.get(name)
        parts = [(own, block.spot.at("lists", name))] if own else self._sources.lists.get(name)
        if not parts:
            if name not in self._keys:
                filler = "Home Assistant fills" if name in HOME_LISTS else "No file defines"
                self._notes.add(block.spot, f"{filler} the list {name!r}. Here it is empty")
                self._keys[name] = name if name in HOME_LISTS else self._new_list(name, [])
            return Filling({"slotList": self._keys[name]}, HOME_LISTS.get(name, ()))
        last, spot = parts[-1]
        self._notes.add_extras(spot, last)
        if last.wildcard:
            return Filling({"type": "dictation"})
        if last.range:
            self._notes.add_extras(spot.at("range"), last.range)
            return Filling(_number(slot, last.range))
        if (identity := repr(spot)) not in self._keys:
            wanted = f"{block.intent}_{name}" if own else name
            self._keys[identity] = self._new_list(wanted, self._entries(parts))
        entries = self.datapool[self._keys[identity]]
        keys = {key: None for entry in entries if isinstance(entry, dict) for key in entry}
        gives = {"gives": "out"} if "out" in keys else {}
        context = tuple(key for key in keys if key not in _RESERVED_KEYS)
        return Filling({"slotList": self._keys[identity], **gives}, context)

    def _new_list(self, key: str, entries: list[Any]) -> str:
        is_free = key in HOME_LISTS and key not in self._keys.values()
        while not is_free and (key in self.datapool or key == SATELLITE):
            key += "_"
        self.datapool[key] = entries
        return key

    def _entries(self, parts: Definition) -> list[Any]:
        entries = [
            entry
            for shape, spot in parts
            for index, value in enumerate(shape.values)
            for entry in self._entries_of(value, spot.at("values", index))
        ]
        if all(entry["out"] == entry["value"] for entry in entries):
            entries = [{key: x for key, x in entry.items() if key != "out"} for entry in entries]
        unique = {repr(entry): entry for entry in entries}.values()
        return [entry if len(entry) > 1 else entry["value"] for entry in unique]

    def _entries_of(self, value: str | ValueShape, spot: SourcePlace) -> list[dict[str, Any]]:
        """An entry is always something that can be said. What it stands for is its `out`."""
        value = ValueShape.model_validate({"in": value}) if isinstance(value, str) else value
        self._notes.add_extras(spot, value)
        try:
            forms = self._rewriter.wordings(value.spoken, _WORDINGS_KEPT + 1)
        except TemplateError as error:
            self._notes.add(spot, f"left out the value {value.spoken!r}: {error}")
            return []
        if len(forms) > _WORDINGS_KEPT:
            self._notes.add(spot, f"only {_WORDINGS_KEPT} wordings of {value.spoken!r} are kept")
            del forms[_WORDINGS_KEPT:]
        context = {key: x for key, x in typed(value.context).items() if key not in _RESERVED_KEYS}
        for key in value.context.keys() - context.keys():
            self._notes.add(spot.at("context", key), f"the context `{key}` is not carried over")
        if (out := typed(value.out)) is None or not forms:
            return [{"value": form, "out": form, **context} for form in forms]
        first = out if out in forms else forms[0]
        others = [form for form in forms if form != first]
        return [{"value": first, **({"say": others} if others else {}), "out": out, **context}]


def _whole_if_possible(number: float) -> float:
    return int(number) if number == int(number) else number


def _number(slot: str, span: RangeShape) -> dict[str, Any]:
    low, high = map(_whole_if_possible, (span.low, span.to))
    found: dict[str, Any] = {"type": "number", "min": low, "max": high}
    if span.fractions:
        found["decimals"] = 1
    step = 0.5 if span.fractions == "halves" else 1 if span.fractions else span.step
    if step != 1:
        steps = f"({slot} {'-' if low >= 0 else '+'} {abs(low)}) / {step}"
        message = f"It goes in steps of {step}, from {low}."
        found["validate"] = {"that": f"round({steps}, 0) == {steps}", "message": message}
    if span.multiplier != 1:
        found["multiplier"] = _whole_if_possible(span.multiplier)
    return found
