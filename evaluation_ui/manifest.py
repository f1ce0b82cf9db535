"""Reads a manifest: recordings or typed sentences, and what each of them should give."""

import json
import re
from dataclasses import dataclass, field
from datetime import datetime
from pathlib import Path
from typing import Any

from dialog.files.tables import NoHeaderError, Sheet, Table, header_key
from dialog.files.text_files import did_you_mean, log, read_bytes, resolve_path, some_of
from dialog.model.talk_model import TalkModel
from evaluation_ui.agreement.judge import as_cell
from evaluation_ui.agreement.slot_cells import SlotCells
from recognizer.errors import SpidgetError

MANIFEST_VERSION = "1"
VERSION_COLUMN = "manifestVersion"
"""Optional. A manifest without it is version 1."""
_OWN_COLUMNS = ("audio", "text", "intent", "following", "clock", VERSION_COLUMN)
_MARKS_OF_OWN = {"following": r"\[.*", "clock": r".*(\d[-./]\d+[-./]\d|\d{4}).*"}
"""With no such cell the column is a group, as it was before it had a meaning."""

Further = tuple[str, dict[str, str] | None]
"""The intent and slots of a command that follows the first in one utterance."""


@dataclass(frozen=True)
class Reference:
    """What an utterance should give. None stands for no reference."""

    text: str | None = None
    intent: str | None = None
    """Empty if the utterance should be rejected."""
    slots: dict[str, str] | None = None
    following: list[Further] = field(default_factory=list)


@dataclass(frozen=True)
class Item:
    name: str
    audio: Path
    """Of a typed row, the manifest."""
    reference: Reference
    groups: dict[str, str] = field(default_factory=dict)
    clock: datetime | None = None
    """When it was said."""
    is_typed: bool = False


def following_cell(following: list[Any]) -> str:
    commands = [{"intent": intent, "slots": slots} for intent, slots in following]
    return as_cell(commands) if commands else ""


def read_following(cell: str, cells: SlotCells, now: datetime) -> list[Further]:
    """Raises ValueError."""
    following: list[Further] = []
    try:
        for command in json.loads(cell or "[]", parse_float=str, parse_int=str):
            fields: Any = {"intent": command} if isinstance(command, str) else dict(command)
            intent, slots = fields.pop("intent").strip(), fields.pop("slots", None)
            if fields:
                raise KeyError
            following.append((intent, slots and {k: as_cell(v) for k, v in slots.items()}))
    except (ValueError, TypeError, KeyError, AttributeError, RecursionError):
        form = '[{"intent": "...", "slots": {...}}]'
        raise ValueError(f"following must be JSON such as {form}") from None
    return [(intent, slots and cells.read(intent, slots, now)) for intent, slots in following]


def unescaped(table: Table) -> Table:
    """Our own exports put an apostrophe before text that a spreadsheet would run."""
    rows = [(n, [re.sub(r"^'(?='*[=+\-@])", "", cell) for cell in row]) for n, row in table.rows]
    return Table(table.headers, rows, table.separator)


def _table(path: Path) -> Table:
    sheet = Sheet(path, read_bytes(path))
    try:
        table = unescaped(sheet.table(["audio", "text"]))
    except NoHeaderError as error:
        hint = "" if sheet.is_empty() else " A typed manifest needs the column 'text'"
        raise SpidgetError(f"{error}{hint}") from None
    for index, header in enumerate(table.headers if table.column("audio") is None else ()):
        if any(re.search(r"\.(wav|flac|mp3|ogg|m4a)$", r[index], re.I) for _, r in table.rows):
            raise SpidgetError(f"{path}: the column {header!r} names recordings. Head it 'audio'")
    return table


def _own_columns(table: Table) -> dict[str, int]:
    own = {name: index for name in _OWN_COLUMNS if (index := table.column(name)) is not None}
    for name in own.keys() & _MARKS_OF_OWN.keys():
        filled = [cells[own[name]] for _, cells in table.rows if cells[own[name]]]
        if filled and not any(re.fullmatch(_MARKS_OF_OWN[name], cell, re.S) for cell in filled):
            del own[name]
    return own


def read_manifest(path: Path, model: TalkModel) -> list[Item]:
    table = _table(path)
    own = _own_columns(table)
    slot_cells = SlotCells.of_table(table, model, path, own.get("clock"))
    taken = {*own.values(), *slot_cells.columns.values()}
    groups = {name: i for i, name in enumerate(table.headers) if name and i not in taken}
    _warn_of_near_misses(groups, own, slot_cells, path)
    intents = {c.shape.intent for c in model.all_commands()} | {x.intent for x in model.built_in}
    any_case = {name.casefold(): name for name in intents}
    items, faults, typed = [], [], []
    for line, cells in table.rows:
        audio, text, intent, following, when, version = (
            cells[own[name]] if name in own else None for name in _OWN_COLUMNS
        )
        if intent and intent not in intents:
            intent = any_case.get(intent.casefold(), intent)
        try:
            if version not in (None, "", MANIFEST_VERSION, f"{MANIFEST_VERSION}.0"):
                raise ValueError(f"this release reads version 1, not {version}")
            if not audio and not text:
                raise ValueError("the audio cell is empty, and there is no text to type")
            clock = slot_cells.clock(when, line) if when else None
            slots = slot_cells.read_row(intent, cells, clock or datetime.now(), line)
            further = read_following(following or "", slot_cells, clock or datetime.now())
        except ValueError as error:
            faults.append(f"{path}:{line}: {error}")
            continue
        reference = Reference(text or None, intent, slots, further)
        grouped = {name: cells[index] for name, index in groups.items()}
        file = resolve_path(audio, path.parent) if audio else path
        items.append(Item(audio or "", file, reference, grouped, clock, is_typed=not audio))
        typed += [line] * (not audio)
    if faults or not items:
        raise SpidgetError("\n".join(faults[:20]) or f"{path}: there are no rows under the header")
    slot_cells.warn(path)
    if 0 < len(typed) < len(items):
        log.warning("%s: these rows have no audio, so they are typed: %s", path, some_of(typed))
        for item in items:
            item.groups.setdefault("input", "typed" if item.is_typed else "spoken")
    named = {i for item in items for i in (item.reference.intent, *dict(item.reference.following))}
    for name in sorted({intent or "" for intent in named} - intents - {""}):
        log.warning("%s: the model has no intent %r.%s", path, name, did_you_mean(name, intents))
    return items


def _warn_of_near_misses(
    groups: dict[str, int], own: dict[str, int], slot_cells: SlotCells, path: Path
) -> None:
    """A misnamed column would be a group, and its rate would be missing or wrong."""
    for name in groups:
        missing = [column for column in ("text", "intent") if column not in own]
        hint = did_you_mean(name, missing)
        if header_key(name) in slot_cells.known and not slot_cells.columns:
            hint = f" Did you mean 'slot:{name}'?"
        if hint.endswith("?"):
            log.warning("%s: the column %r is taken as a group.%s", path, name, hint)
