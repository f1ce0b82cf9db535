"""Loads a talk model: first its shape is checked, then its meaning."""

import hashlib
import json
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from dialog.files.list_files import read_list
from dialog.files.text_files import did_you_mean, log, resolve_path
from dialog.files.yaml_files import Place, typed
from dialog.languages import language_for
from dialog.model.loading.commands import CommandCompiler
from dialog.model.loading.faults import Faults
from dialog.model.loading.formula_warnings import formula_warnings
from dialog.model.loading.includes import ModelFiles
from dialog.model.loading.references import broken_references
from dialog.model.phrases.templates import parse_template
from dialog.model.shapes.model import ModelShape, TalkShape
from dialog.model.shapes.settings import MessagesShape
from dialog.model.shapes.wake_words import check_sayable
from dialog.model.talk_model import Expectation, Talk, TalkModel
from recognizer.errors import ModelError
from recognizer.whisper.published import PINNED, hub_model


def load_model(
    path: Path, list_files: Mapping[str, str] | None = None, *, warn: bool = True
) -> TalkModel:
    """Load a talk model, and with `warn` log the formulas that will not do what they seem to.

    `list_files` replaces datapool lists, each by "FILE" or "FILE#COLUMN".
    """
    model = _Loader(ModelFiles(path)).load(list_files or {})
    for warning in formula_warnings(model) if warn else ():
        log.warning("%s", warning)
    return model


def datapool_value(written: Any) -> Any:
    """Return the value of a datapool item as it is written in YAML."""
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
        self._faults = Faults(file)
        self._items: dict[str, Any] = {}
        self._language = language_for(self._shape.language)
        self._compiler = CommandCompiler(
            self._language, self._shape.rules, self._items, self._faults, file.locate
        )
        self._talks: dict[str, Talk] = {}

    def load(self, list_files: Mapping[str, str]) -> TalkModel:
        shape, language, folder_of = self._shape, self._language, self._file.folder_of
        for index, text in enumerate(shape.wake_word):
            with self._faults.at("wakeWord", index, what="wakeWord"):
                check_sayable(text, language)
        self._load_datapool(list_files)
        for name, rule in shape.rules.items():
            with self._faults.at("rules", name, what=f"rule {name!r}"):
                parse_template(rule)
        self._faults.raise_any()
        self._add_talks(shape.talks, None, ())
        global_commands = self._compiler.commands(shape.spidgets, ())
        built_in = []
        for name, own in shape.commands.items():
            phrases = enumerate(
                own
                or [language.replies.built_in.get(name) or language_for().replies.built_in[name]]
            )
            graph = self._compiler.graph(phrases, {}, ("commands", name))
            built_in.append(Expectation(name, name, graph))
        for place, fault in broken_references(shape):
            self._faults.note(place, fault)
        transcriber = self._transcriber(folder_of(("settings", "transcriber")))
        self._faults.raise_any()
        folders = {key: getattr(shape.settings, key) for key in ("moonshine", "kaldi")}
        resolved = {
            key: str(resolve_path(path, folder_of(("settings", key))))
            for key, path in folders.items()
            if path
        } | {"transcriber": transcriber}
        sentences = (
            resolve_path(shape.sentences, folder_of(("sentences",))) if shape.sentences else None
        )
        return TalkModel(
            name=shape.name or self._file.path.stem,
            language=language,
            path=self._file.path,
            initial=shape.initial or next(iter(shape.talks)),
            talks=self._talks,
            global_commands=global_commands,
            built_in=built_in,
            rules=shape.rules,
            items=self._items,
            lists=self._compiler.lists,
            types=self._compiler.types,
            narrowings=self._compiler.narrowings,
            rejected=tuple(filter(None, map(language.normalise, shape.reject_samples))),
            sentences=sentences,
            settings=shape.settings.model_copy(update=resolved),
            messages=MessagesShape.model_validate(
                {
                    **language_for().messages,
                    **language.messages,
                    **shape.messages.model_dump(by_alias=True, exclude_unset=True),
                }
            ),
            shape=shape,
            locate=self._file.locate,
            fingerprint=hashlib.sha256(json.dumps(self._file.content).encode()).hexdigest()[:16],
        )

    def _transcriber(self, folder: Path) -> str | None:
        """Return the setting, with a folder as its whole path. A folder goes before a name."""
        if not (name := self._shape.settings.transcriber):
            return None
        if (path := resolve_path(name, folder)).is_dir():
            return str(path.absolute())
        if not hub_model(name):
            fault = f"the transcriber {name!r} is no folder, hub id or known name."
            self._faults.note(("settings", "transcriber"), fault + did_you_mean(name, PINNED))
        return name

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
            with self._faults.at("datapool", key):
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
            with self._faults.at(*place):
                if name in self._talks:
                    raise ValueError(f"the talk {name!r} is already at {self._talks[name].place}")
            commands = self._compiler.commands(shape.spidgets, place)
            self._talks[name] = Talk(name, shape, self._file.locate(place), parent, commands)
            self._add_talks(shape.talks, self._talks[name], place)
