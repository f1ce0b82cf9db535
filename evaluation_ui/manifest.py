"""Reads a manifest: recordings, and what each of them should give."""

import re
from dataclasses import dataclass, field
from pathlib import Path

from dialog.files.tables import header_key, read_table
from dialog.files.text_files import did_you_mean, log, resolve_path
from dialog.model.talk_model import TalkModel
from recognizer.errors import SpidgetError

MANIFEST_VERSION = "1"
VERSION_COLUMN = "manifestVersion"
"""Optional. A manifest without it is version 1."""


@dataclass(frozen=True)
class Reference:
    """What an utterance should give. None stands for no reference."""

    text: str | None = None
    intent: str | None = None
    """Empty if the utterance should be rejected."""
    slots: dict[str, str] | None = None


@dataclass(frozen=True)
class Item:
    name: str
    audio: Path
    reference: Reference
    groups: dict[str, str] = field(default_factory=dict)


def read_manifest(path: Path, model: TalkModel) -> list[Item]:
    table = read_table(path, ["audio"])
    commands = model.all_commands()
    model_slots = {header_key(name): name for command in commands for name in command.calls}
    own = {name: table.column(name) for name in ("audio", "text", "intent", VERSION_COLUMN)}
    slots: dict[str, int] = {}
    groups: dict[str, int] = {}
    for index, header in enumerate(table.headers):
        if header_key(header).startswith("slot:"):
            name = header.partition(":")[2].strip()
            if header_key(name) not in model_slots:
                hint = did_you_mean(name, model_slots.values())
                log.warning("%s: the model has no slot %r.%s", path, name, hint)
            slots[model_slots.get(header_key(name), name)] = index
        elif header and index not in own.values():
            groups[header] = index
    intents = {command.shape.intent for command in commands} | {x.intent for x in model.built_in}
    any_case = {name.casefold(): name for name in intents}
    items = []
    for line, raw in table.rows:
        # Our own exports put an apostrophe before text that a spreadsheet would run.
        cells = [re.sub(r"^'(?='*[=+\-@])", "", cell) for cell in raw]
        audio, text, intent, version = (None if i is None else cells[i] for i in own.values())
        if version not in (None, "", MANIFEST_VERSION):
            raise SpidgetError(f"{path}:{line}: this release reads version 1, not {version}")
        if not audio:
            raise SpidgetError(f"{path}:{line}: the audio cell is empty")
        if intent and intent not in intents:
            intent = any_case.get(intent.casefold(), intent)
        filled = {name: cells[index] for name, index in slots.items() if cells[index]}
        reference = Reference(text or None, intent, filled if slots else None)
        grouped = {name: cells[index] for name, index in groups.items()}
        items.append(Item(audio, resolve_path(audio, path.parent), reference, grouped))
    if not items:
        raise SpidgetError(f"{path}: there are no rows under the header")
    for name in sorted({item.reference.intent or "" for item in items} - intents - {""}):
        log.warning("%s: the model has no intent %r.%s", path, name, did_you_mean(name, intents))
    return items
