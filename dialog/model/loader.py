"""Loads a talk model: first its shape is checked, then its meaning."""

import hashlib
import json
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager
from datetime import datetime
from pathlib import Path
from typing import Any

from dialog.files.list_files import read_list
from dialog.files.text_files import did_you_mean, resolve_path
from dialog.files.yaml_files import Place, typed
from dialog.model.defaults import read_as
from dialog.model.includes import ModelFiles
from dialog.model.references import broken_references
from dialog.model.schema import CommandShape, GlobalCommand, ModelShape, TalkShape
from dialog.model.slot_shape import SlotShape
from dialog.model.talk_model import Command, Listener, Talk, TalkModel
from dialog.model.templates import TemplateCompiler, TemplateError, parse_template
from dialog.slots.lists import CompiledList, compile_list
from dialog.slots.slot_list import EntryError
from dialog.slots.types import TypedSlot
from recognizer.errors import ModelError
from recognizer.language.normalise import normalise
from recognizer.search.word_graph import DICTATION, Call, WordGraph

_BUILT_IN_PHRASES: dict[GlobalCommand, str] = {
    "cancel": "(cancel [that]|never mind|forget it|start over)",
    "help": "(help [me]|what can I say)",
    "repeat": "(repeat [that]|say that again|pardon)",
    "back": "[go] back",
}


def load_model(path: Path, list_files: Mapping[str, str] | None = None) -> TalkModel:
    """`list_files` replaces datapool lists, each by "FILE" or "FILE#COLUMN"."""
    return _Loader(ModelFiles(path)).load(list_files or {})


def datapool_value(written: Any) -> Any:
    return _entry(written) if isinstance(written, list) else typed(written)


def _entry(item: Any) -> Any:
    """An entry's names stay text, while the keys that travel with it may be numbers."""
    if isinstance(item, dict):
        return {
            key: _entry(value) if key in ("value", "say", "phones") else typed(value)
            for key, value in item.items()
        }
    if isinstance(item, list):
        return [_entry(part) for part in item]
    return item and str(item)


class _Loader:
    def __init__(self, file: ModelFiles) -> None:
        self._file, self._shape = file, file.validate(ModelShape)
        self._faults: list[str] = []
        self._items: dict[str, Any] = {}
        self._lists: dict[str, CompiledList] = {}
        self._types: dict[str, TypedSlot] = {}
        self._narrowings: dict[str, SlotShape] = {}
        self._talks: dict[str, Talk] = {}

    def load(self, list_files: Mapping[str, str]) -> TalkModel:
        shape, folder_of = self._shape, self._file.folder_of
        self._load_datapool(list_files)
        for name, rule in shape.rules.items():
            with self._at("rules", name, what=f"rule {name!r}"):
                parse_template(rule)
        self._raise_faults()
        self._add_talks(shape.talks, None, ())
        global_commands = self._commands(shape.spidgets, ())
        built_in = [
            Listener(
                name,
                name,
                self._graph(phrases or [_BUILT_IN_PHRASES[name]], {}, ("commands", name)),
            )
            for name, phrases in shape.commands.items()
        ]
        for place, fault in broken_references(shape):
            self._faults.append(f"{self._file.locate(place)}: {fault}")
        self._raise_faults()
        folders = {key: getattr(shape.settings, key) for key in ("moonshine", "kaldi")}
        resolved = {
            key: str(resolve_path(path, folder_of(("settings", key))))
            for key, path in folders.items()
            if path
        }
        sentences = (
            resolve_path(shape.sentences, folder_of(("sentences",))) if shape.sentences else None
        )
        return TalkModel(
            name=shape.name or self._file.path.stem,
            language=shape.language,
            path=self._file.path,
            initial=shape.initial or next(iter(shape.talks)),
            talks=self._talks,
            global_commands=global_commands,
            built_in=built_in,
            rules=shape.rules,
            items=self._items,
            lists=self._lists,
            types=self._types,
            narrowings=self._narrowings,
            rejected=tuple(filter(None, map(normalise, shape.reject_samples))),
            sentences=sentences,
            settings=shape.settings.model_copy(update=resolved),
            messages=shape.messages,
            shape=shape,
            locate=self._file.locate,
            fingerprint=hashlib.sha256(json.dumps(self._file.content).encode()).hexdigest()[:16],
        )

    @contextmanager
    def _at(self, *place: str | int, what: str = "") -> Iterator[None]:
        """Note a fault and go on, so that one run reports them all."""
        try:
            yield
        except (ValueError, ModelError) as error:
            within = (error.index,) if isinstance(error, EntryError) else ()
            self._faults.append(
                f"{self._file.locate(place + within)}: {what and what + ': '}{error}"
            )

    def _raise_faults(self) -> None:
        if self._faults:
            raise ModelError("\n".join(list(dict.fromkeys(self._faults))[:20]))

    def _load_datapool(self, list_files: Mapping[str, str]) -> None:
        declared = self._shape.datapool
        for key in list_files.keys() - declared.keys():
            hint = did_you_mean(key, declared)
            raise ModelError(f"{self._file.path}: the datapool has no list {key!r}.{hint}")
        for key, value in declared.items():
            reference = value if isinstance(value, dict) and "file" in value else {}
            if key in list_files:
                file, mark, column = list_files[key].rpartition("#")
                if not mark or Path(list_files[key]).exists():
                    file, column = list_files[key], reference.get("column") or ""
                self._items[key] = read_list(Path(file), column or None)
                continue
            with self._at("datapool", key):
                if reference:
                    self._items[key] = self._read_reference(
                        reference, self._file.folder_of(("datapool", key))
                    )
                else:
                    self._items[key] = datapool_value(value)

    def _read_reference(self, reference: dict[str, Any], folder: Path) -> list[Any]:
        for key, value in reference.items():
            if key not in ("file", "column"):
                raise ValueError(
                    f"{key!r} is not known here.{did_you_mean(key, ['file', 'column'])}"
                )
            if not isinstance(value, str):
                raise ValueError(f"{key} must be text")
        path = resolve_path(reference["file"], folder)
        return read_list(path, reference.get("column"))

    def _add_talks(
        self, shapes: Mapping[str, TalkShape], parent: Talk | None, around: Place
    ) -> None:
        for name, shape in shapes.items():
            place = (*around, "talks", name)
            with self._at(*place):
                if name in self._talks:
                    raise ValueError(f"the talk {name!r} is already at {self._talks[name].place}")
            commands = self._commands(shape.spidgets, place)
            self._talks[name] = Talk(name, shape, self._file.locate(place), parent, commands)
            self._add_talks(shape.talks, self._talks[name], place)

    def _commands(self, shapes: list[CommandShape], around: Place) -> list[Command]:
        commands = []
        for index, shape in enumerate(shapes):
            place = (*around, "spidgets", index)
            calls = {name: Call(name, "") for name in shape.slots}
            for name, slot in shape.slots.items():
                with self._at(*place, "slots", name, what=f"slot {name!r}"):
                    calls[name] = Call(name, self._source(slot, shape))
            for name, slot in shape.slots.items():
                self._graph(slot.phrases, calls, (*place, "slots", name, "phrases"))
            command = Command(shape, self._file.locate(place), calls)
            phrases = self._graph(shape.phrases, calls, (*place, "phrases"))
            samples = (
                self._graph(shape.samples, calls, (*place, "samples")) if shape.samples else None
            )
            if samples and not shape.phrases:
                phrases, samples = samples, None
            command.listener = Listener("command", shape.intent, phrases, samples, command)
            commands.append(command)
        return commands

    def _source(self, slot: SlotShape, command: CommandShape) -> str:
        if slot.type and not slot.slot_list:
            if slot.type == "dictation":
                return DICTATION
            source = slot.built_in_type(command.phrases, self._shape.rules)
            self._types[source.key] = source
            is_literal = isinstance(slot.default, str) and "{" not in slot.default
            if is_literal and read_as(source, typed(slot.default), datetime.now()) is None:
                raise ValueError(f"the default {str(slot.default)!r} is not {source.allowed}")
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
        if name not in self._lists:
            with self._at("datapool", name):
                self._lists[name] = compile_list(name, self._items[name])
        if not slot.where:
            return name
        self._narrowings[key := f"{name} where {slot.where}"] = slot
        return key

    def _graph(
        self, templates: Iterable[str], calls: Mapping[str, Call], place: Place
    ) -> WordGraph:
        compiler = TemplateCompiler(self._shape.rules, calls)
        for index, template in enumerate(templates):
            with self._at(*place, index, what=f"phrase {template[:80]!r}"):
                before, first_arcs = len(compiler.graph.arcs), len(compiler.graph.arcs[0])
                compiler.add_sentence(template)
                added = [compiler.graph.arcs[0][first_arcs:], *compiler.graph.arcs[before:]]
                if not any(arc.label for arcs in added for arc in arcs):
                    raise TemplateError("it has nothing that can be said")
        return compiler.graph
