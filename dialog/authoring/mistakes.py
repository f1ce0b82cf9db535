"""Finds texts that are valid, but do something else than their author will have meant."""

import re
from collections.abc import Collection, Iterator, Mapping
from typing import Any

from dialog.files.text_files import did_you_mean
from dialog.files.yaml_files import typed
from dialog.model.arithmetic import amount_of
from dialog.model.expressions import BRACES, formula_in, item_of, simple_condition
from dialog.model.formula_syntax import CONSTANTS, NAME, Node, parse
from dialog.model.outline import Written, parts_of, written_in
from dialog.model.schema import CommandShape
from dialog.model.talk_model import TalkModel
from dialog.slots.details import detail_of

_SIGNS = ("+", "-", "*", "/", "==", "!=", "<", "<=", ">", ">=", "and", "or", "not")


def mistakes(model: TalkModel) -> Iterator[str]:
    keys = _Keys(model)
    for written in written_in(model.shape):
        if isinstance(written.text, str):
            known = {*model.items, *written.slots}
            faults = [
                *_names_as_text(written, known),
                *_unreckoned(written, known),
                *_idle_braces(written.text, known),
                *keys.unknown_in(written),
                *_spoken_secrets(written, model),
            ]
            yield from (f"{model.locate(written.place)}: {f}" for f in dict.fromkeys(faults))
        elif "{" in "".join(_texts_within(written.text)):
            yield (
                f"{model.locate(written.place)}: braces inside a list or mapping stay text. "
                'Write a list as one formula, such as "{[a, b]}"'
            )
    yield from keys.unknown_in_searches()


def _texts_within(value: Any) -> Iterator[str]:
    if isinstance(value, str):
        yield value
    elif isinstance(value, list | dict):
        for part in value.values() if isinstance(value, dict) else value:
            yield from _texts_within(part)


def _formula_of(text: str, known: Collection[str]) -> Node | None:
    """What the text would be as a formula, if it would be one about known names."""
    try:
        tree = parse(text)
    except ValueError:
        return None
    return tree if tree.names and all(item_of(name) in known for name in tree.names) else None


def _in_braces(text: str) -> str:
    return "{" + re.sub(rf"\{{({NAME})\}}", r"\1", text) + "}"


def _names_as_text(written: Written, known: Collection[str]) -> Iterator[str]:
    """`balance > limit` compares with the word, and so does `balance > {limit} + 5`."""
    match = simple_condition(written.text) if written.kind == "condition" else None
    if not match or not (other := match[4]) or other in CONSTANTS or other[0] in "'\"":
        return
    if BRACES.fullmatch(other):
        return
    start, end = match.span(4)
    if _formula_of(other, known):
        mended = written.text[:start] + _in_braces(other) + written.text[end:]
        yield (
            f"{written.text!r} compares with the text {other!r}. Write {mended!r}, "
            "or put the text in quotes"
        )
    elif re.search(r"&&|\|\||[<>=]|\s(AND|OR)\s|\d\s*[+*]\s*\d|\d\s+[-/]\s+\d", other):
        yield (
            f"{written.text!r} compares with the text {other!r}. "
            "Join conditions with `and` or `or`, and put a formula in parentheses"
        )


def _unreckoned(written: Written, known: Collection[str]) -> Iterator[str]:
    """`set: {total: "{total} + {n}"}` stores "0 + 3"."""
    text = written.text
    if written.kind != "value" or BRACES.fullmatch(text) or not (tree := _formula_of(text, known)):
        return
    # A slash or a hyphen with no spaces is more likely a path or a date.
    if tree.kind in _SIGNS and (" " in text or re.search("[+*]", text)):
        yield f"{text!r} gives text, not a result. To work it out, write {_in_braces(text)!r}"
    elif tree.kind != "name" and "{" not in text:
        yield f"{text!r} is plain text. To work it out, write {_in_braces(text)!r}"


def _idle_braces(text: str, known: Collection[str]) -> Iterator[str]:
    for match in BRACES.finditer(text):
        if formula_in(match[1], known) or re.match(r"""\s*["'][^"']*["']\s*:""", match[1]):
            continue  # The latter is JSON.
        try:
            names = parse(match[1]).names
            cause = f"there is no {names[0]!r}.{did_you_mean(names[0], known)}" if names else ""
        except ValueError as error:
            cause = str(error)
        yield f"{match[0]!r} stays text, since {cause or 'it names no slot or item'}"
    rest = BRACES.sub("", text)
    if (opened := re.search(rf"\{{\s*({NAME})", rest)) and "}" not in rest:
        yield f"the brace before {opened[1]!r} is never closed, so it stays text. Add a }}"


def _spoken_secrets(written: Written, model: TalkModel) -> Iterator[str]:
    names = (name for tree in written.formulas(model.items) for name in tree.names)
    for name in names if written.kind == "prompt" else ():
        if name in written.slots and written.slots[name].secret:
            yield f"the slot {name!r} is secret, so the prompt will not say it. Take it out"


class _Keys:
    """Knows which lists an item's entry comes from, and so which keys it can have."""

    def __init__(self, model: TalkModel) -> None:
        self._model = model
        self._sources: dict[str, list[Any]] = {}
        """What may land in an item. None stands for something unknown."""
        for _, part in parts_of(model.shape):
            slots = part.slots if isinstance(part, CommandShape) else {}
            if part.find:
                self._note(part.find.into, part.find.list)
            for slot in slots.values():
                if slot.recognized_slot:
                    self._note(slot.recognized_slot, slot.slot_list)
            for item, value in typed(part.set).items():
                copied = slots.get(value[1:-1]) if isinstance(value, str) else None
                if value is not None:
                    self._note(item, copied.slot_list if copied else None)

    def _note(self, item: str, source: str | None) -> None:
        self._sources.setdefault(item, []).append(source)

    def unknown_in(self, written: Written) -> Iterator[str]:
        for tree in written.formulas(self._model.items):
            for item, _, key in (name.partition(".") for name in tree.names if "." in name):
                own = self._model.items.get(item)
                if (slot := written.slots.get(item)) and slot.type:
                    yield f"{item}.{key} is always empty, since a {slot.type} has no keys"
                elif slot:
                    yield from self._lacking(key, [slot.slot_list])
                elif item in self._sources:
                    yield from self._lacking(key, self._sources[item])
                elif own and isinstance(own, Mapping) and key not in own:
                    yield f"{item!r} has no key {key!r}.{did_you_mean(key, own)}"
                elif isinstance(own, list) or amount_of(own):
                    yield f"{item}.{key} is always empty, since only an entry or mapping has keys"

    def unknown_in_searches(self) -> Iterator[str]:
        for place, part in parts_of(self._model.shape):
            searches = []
            if find := part.find:
                searches.append((("find", "where"), find.list, find.where.keys() - {"value"}))
                searches.append((("find", "atLeast"), find.list, find.at_least.keys() - {"value"}))
            for name, slot in part.slots.items() if isinstance(part, CommandShape) else ():
                searches.append((("slots", name, "where"), slot.slot_list, {*slot.where}))  # type: ignore[arg-type]
            for within, source, keys in searches:
                for key in sorted(keys):
                    where = self._model.locate((*place, *within, key))
                    yield from (f"{where}: {fault}" for fault in self._lacking(key, [source]))

    def _lacking(self, key: str, sources: list[Any]) -> Iterator[str]:
        """Nothing is known of a list that is empty, since the host will fill it."""
        lists = [self._model.items.get(source) for source in sources]
        if not all(items and isinstance(items, list) for items in lists):
            return
        entries = [entry for items in lists for entry in items or () if isinstance(entry, Mapping)]
        if key == "value":
            yield "an entry has no key 'value'. Its name alone gives its value"
        elif not any(key in entry or detail_of(entry, key) is not None for entry in entries):
            keys = dict.fromkeys(name for entry in entries for name in entry if name != "value")
            hint = did_you_mean(key, keys) or " Give the entries that key."
            yield f"no entry of {sources[0]!r} has the key {key!r}.{hint}"
