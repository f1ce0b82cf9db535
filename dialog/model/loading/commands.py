"""Compiles spidgets to commands, and with them the lists and types that their slots draw on."""

import re
from collections.abc import Callable, Iterable, Mapping, Sequence
from datetime import datetime
from typing import Any

from dialog.files.text_files import did_you_mean
from dialog.files.yaml_files import Place, typed
from dialog.languages.language import Language
from dialog.model.bounds import check_written_bounds, looks_of
from dialog.model.defaults import read_as
from dialog.model.loading.faults import Faults
from dialog.model.phrases.repeats import calls_of
from dialog.model.phrases.templates import Calls, TemplateCompiler, TemplateError
from dialog.model.shapes.base import PhraseShape
from dialog.model.shapes.model import CommandShape
from dialog.model.shapes.slot import SlotShape
from dialog.model.talk_model import Command, Expectation
from dialog.slots.lists import CompiledList, compile_list
from dialog.slots.typed_slot import TypedSlot, typed_slot
from recognizer.search.word_graph import DICTATION, Call, WordGraph

Numbered = Iterable[tuple[int, str]]
"""Templates, each with its place in the list that the author wrote."""


class CommandCompiler:
    """Compiles the spidgets of one model, and collects their lists and types."""

    def __init__(
        self,
        language: Language,
        rules: Mapping[str, str],
        items: dict[str, Any],
        faults: Faults,
        locate: Callable[[Place], str],
    ) -> None:
        self._rules, self._items, self._faults, self._locate = rules, items, faults, locate
        self._language = language
        self.lists: dict[str, CompiledList] = {}
        self.types: dict[str, TypedSlot] = {}
        self.narrowings: dict[str, SlotShape] = {}

    def commands(self, shapes: Sequence[CommandShape], around: Place) -> list[Command]:
        """Return the commands of some spidgets, which stand under the place `around`."""
        places = ((*around, "spidgets", index) for index in range(len(shapes)))
        return [c for pair in zip(shapes, places, strict=True) for c in self._of_spidget(*pair)]

    def graph(self, templates: Numbered, calls: Calls, place: Place) -> WordGraph:
        """Return one graph for some templates. Each faulty one is noted at its place."""
        compiler = TemplateCompiler(self._language, self._rules, calls)
        for index, template in templates:
            with self._faults.at(*place, index, what=f"phrase {template[:80]!r}"):
                before, first_arcs = len(compiler.graph.arcs), len(compiler.graph.arcs[0])
                compiler.add_sentence(template)
                added = [compiler.graph.arcs[0][first_arcs:], *compiler.graph.arcs[before:]]
                if not any(arc.label for arcs in added for arc in arcs):
                    raise TemplateError("it has nothing that can be said")
        return compiler.graph

    def _of_spidget(self, shape: CommandShape, place: Place) -> list[Command]:
        """Phrases with other fixed values do something else, so they compete as commands."""
        leaves = self._leaves(shape.slots, shape.phrases, place)
        calls = calls_of(shape.slots, leaves)
        secret_phrases = []
        for name, slot in shape.slots.items():
            graph = self.graph(enumerate(slot.phrases), calls, (*place, "slots", name, "phrases"))
            if slot.secret and slot.phrases:
                secret_phrases.append(graph)
        variants: dict[str, tuple[dict[str, Any], dict[str, list[tuple[int, str]]]]] = {}
        for key, written in (("phrases", shape.phrases), ("samples", shape.samples)):
            for index, phrase in enumerate(written):
                fixed = dict(sorted(typed(phrase.slots).items()))
                with self._faults.at(*place, key, index):
                    self._check_fixed(fixed, shape, leaves)
                templates = variants.setdefault(repr(fixed), (fixed, {}))[1]
                templates.setdefault(key, []).append((index, phrase.say))
        commands = []
        for fixed, templates in variants.values():
            command = Command(
                shape, self._locate(place), self._language, leaves, fixed, secret_phrases
            )
            # With no phrases, the samples stand in for them.
            first, *rest = (self.graph(own, calls, (*place, key)) for key, own in templates.items())
            command.expectation = Expectation(
                "command", shape.intent, first, next(iter(rest), None), command
            )
            commands.append(command)
        return commands

    def _check_fixed(
        self, fixed: Mapping[str, Any], shape: CommandShape, leaves: Mapping[str, Call]
    ) -> None:
        for name, value in fixed.items():
            if shape.named_slots[name].repeat:
                raise ValueError(f"the slot {name!r} repeats, so it cannot have a fixed value")
            if name in leaves and (kind := self.types.get(leaves[name].source)):
                _check_literal("the fixed value", value, kind)

    def _leaves(
        self,
        slots: Mapping[str, SlotShape],
        phrases: Sequence[PhraseShape],
        around: Place,
        prefix: str = "",
    ) -> dict[str, Call]:
        """The call of each slot that is no group, by its path."""
        leaves: dict[str, Call] = {}
        for name, slot in slots.items():
            place = (*around, "slots", name)
            if slot.exclusions in slots:
                self._faults.note(place, f"`exclusions` needs a new name, not {slot.exclusions!r}")
            for path in (prefix + own for own in (name, slot.exclusions) if own):
                if group := slot.group:
                    leaves |= self._leaves(
                        group.slots, group.phrases, (*place, "group"), f"{path}."
                    )
                    continue
                leaves[path] = Call(path, "")
                with self._faults.at(*place, what=f"slot {name!r}"):
                    leaves[path] = Call(path, self._source(name, slot, phrases))
        return leaves

    def _source(self, key: str, slot: SlotShape, phrases: Sequence[PhraseShape]) -> str:
        if slot.type and not slot.slot_list:
            if slot.type == "dictation":
                return DICTATION
            source = self._built_in_type(key, slot, phrases)
            self.types[source.key] = source
            if isinstance(slot.default, str):
                _check_literal("the default", typed(slot.default), source)
            check_written_bounds(slot, self._language)
            return source.key
        name = slot.slot_list
        if slot.type or not name:
            raise ValueError("give either `slotList` or `type`")
        if name not in self._items:
            raise ValueError(f"the datapool has no list {name!r}.{did_you_mean(name, self._items)}")
        if self._items[name] is None:
            self._items[name] = []
        if not isinstance(self._items[name], list):
            raise ValueError(f"the datapool item {name!r} is not a list")
        if name not in self.lists:
            with self._faults.at("datapool", name):
                self.lists[name] = compile_list(name, self._items[name], self._language)
        if not slot.where:
            return name
        self.narrowings[part := f"{name} where {slot.where}"] = slot
        return part

    def _built_in_type(
        self, key: str, slot: SlotShape, phrases: Sequence[PhraseShape]
    ) -> TypedSlot:
        claimed = units = frozenset[str]()
        if slot.type == "number":
            templates = " | ".join([*(phrase.say for phrase in phrases), *slot.phrases])
            rules = (rule for name, rule in self._rules.items() if f"<{name}>" in templates)
            templates = " | ".join([templates, *rules])
            claimed = self._language.claimed_words(templates, slot.decimals > 0)
            units = _units_after(key, templates, self._language) - claimed
        return typed_slot(
            self._language,
            str(slot.type),
            slot.min,
            slot.max,
            slot.decimals,
            day_first=slot.day_first,
            looks=looks_of(slot),
            currency=slot.currency,
            claimed=claimed,
            units=units,
            patterns=tuple(slot.pattern),
        )


def _units_after(slot: str, templates: str, language: Language) -> frozenset[str]:
    """Return "hour" for "{hours} hour[s]", and both units for "{n} (miles|kilometers)"."""
    if not language.words.indefinite_articles:
        return frozenset()
    following = re.findall(
        rf"{{{re.escape(slot)}}}\]? +[(\[]?(\w+(?:\[\w+\])?(?:\|\w+)*)", templates
    )
    words = (
        re.sub(r"\[.*\]", "", word) for found in following for word in found.lower().split("|")
    )
    return frozenset(map(language.inflection.singular, filter(language.words.could_be_name, words)))


def _check_literal(what: str, value: Any, kind: TypedSlot) -> None:
    if "{" not in str(value) and read_as(kind, value, datetime.now()) is None:
        raise ValueError(f"{what} {str(value)!r} is not {kind.grammar.allowed}")
