"""spidget pronounce, new, test and import."""

import json
import sys
from collections.abc import Sequence
from functools import partial
from pathlib import Path
from typing import Any

import yaml

from dialog.authoring.home_assistant.importer import import_model
from dialog.authoring.json_schema import json_schema
from dialog.authoring.scripts import run_scripts
from dialog.languages import language_for
from dialog.languages.language import Language
from dialog.model.talk_model import TalkModel
from dialog.slots.slot_list import SlotList, entry_of, spoken_forms
from evaluation_ui.export import write_files
from recognizer.errors import ModelError, SpidgetError
from recognizer.languages.phones import format_phones
from recognizer.languages.words import spelling_of
from spidget.commands.arguments import open_model, printable
from spidget.commands.terminal import err, out
from spidget.shipped import MODELS, find_model
from spidget.voices import synthesise

_SCHEMA_FILE = "spidget.schema.json"


def pronounce(names: Sequence[str], assignments: Sequence[str]) -> None:
    """A leading talk model stands for its entries, or for those of them named after it."""
    try:
        find_model(names[0])
    except ModelError:
        if names[0].endswith((".yaml", ".yml")):
            raise
        _show(SlotList("names", names, language_for()).items, language_for())
        return
    model = open_model(names[0], assignments)
    items = [item for compiled in model.lists.values() for item in compiled.items]
    if names[1:]:
        listed = {entry: item for item in items if (entry := str(entry_of(item))) in names[1:]}
        items = [listed.get(name, name) for name in names[1:]]
    _show(items, model.language)


def _show(items: Sequence[Any], language: Language) -> None:
    for item in items:
        out.print(printable(entry := entry_of(item)), style="bold")
        forms = spoken_forms(item, entry, language)
        for words in forms:
            variants = (
                [format_phones(phones) for phones, _ in language.pronounce(w)] for w in words
            )
            source = "given" if "/" in words[0] else "dictionary"
            source = "guessed" if any(map(language.is_guessed, words)) else source
            said = " ".join(map(spelling_of, words))
            out.print(f"  {said}: {' + '.join(map(' | '.join, variants))}  ({source})")
        if not forms:
            out.print("  has no letter or digit, so it cannot be said")


def new(file: Path) -> None:
    file = file if file.suffix in (".yaml", ".yml") else file.with_name(f"{file.name}.yaml")
    starter = (MODELS / "lights.yaml").read_text("utf-8")
    files = {
        file: f"# yaml-language-server: $schema={_SCHEMA_FILE}\n"
        + starter.replace("name: lights", f"name: {json.dumps(file.stem)}"),
        file.with_suffix(".test.yaml"): (MODELS / "lights.test.yaml").read_text("utf-8"),
    }
    for path in filter(Path.exists, files):
        raise SpidgetError(f"{path} exists already, and was left as it is")
    try:
        file.parent.mkdir(parents=True, exist_ok=True)
        for path, text in (files | {file.with_name(_SCHEMA_FILE): json_schema()}).items():
            path.write_text(text, "utf-8")
            out.print(f"Wrote {path}")
    except OSError as error:
        raise SpidgetError(f"{file}: {error.strerror}") from error
    out.print(f"Next: spidget test {file}, then spidget run {file}")


def test(model: TalkModel, scripts: Sequence[Path], voice: str | None) -> bool:
    speak = partial(synthesise, voice=voice) if voice else str
    passed = failed = 0
    for path in scripts or [model.path.with_suffix(".test.yaml")]:
        for result in run_scripts(model, path, speak):
            passed, failed = passed + (not result.failure), failed + bool(result.failure)
            line = (
                f"FAILED {result.name}\n       {result.failure}"
                if result.failure
                else f"ok     {result.name}"
            )
            out.print(printable(line), style="red" if result.failure else None)
    out.print(f"{passed} passed, {failed} failed" + (" (synthetic speech)" if voice else ""))
    return not failed


def import_sentences(sources: Sequence[Path], target: Path | None) -> None:
    if target and target.exists():
        raise SpidgetError(f"{target} exists already, and was left as it is")
    model, left_behind = import_model(sources, target.stem if target else "imported")
    text = yaml.dump(model, Dumper=_PlainDumper, allow_unicode=True, sort_keys=False, width=1000)
    for note in left_behind:
        err.print(printable(f"warning: {note}"))
    if target:
        write_files(target.parent, {target.name: text.encode()})
    else:
        sys.stdout.buffer.write(text.encode())  # A model file is UTF-8, whatever the locale.


class _PlainDumper(yaml.SafeDumper):
    def represent_list(self, data: Any) -> Any:
        is_short = all(isinstance(item, str) and item.isidentifier() for item in data)
        return self.represent_sequence("tag:yaml.org,2002:seq", data, flow_style=is_short)

    def represent_data(self, data: Any) -> yaml.Node:
        self.represented_objects.clear()  # No anchors.
        return super().represent_data(str(data) if isinstance(data, str) else data)


_PlainDumper.add_representer(list, _PlainDumper.represent_list)
