"""Checks the slot references that people write, and puts them into the form that results have."""

from collections import defaultdict
from datetime import datetime
from pathlib import Path
from typing import Any

from dialog.files.tables import Table, header_key
from dialog.files.text_files import did_you_mean, log, some_of
from dialog.model.secret import MASK
from dialog.model.shapes.slot import SlotShape
from dialog.model.shapes.slot_keys import path_of
from dialog.model.talk_model import Command, TalkModel
from dialog.values.entries import Entry
from evaluation_ui.agreement.judge import Judge, Slots, as_cell, cells_by_key
from evaluation_ui.agreement.spreadsheet import Habits, is_ambiguous_date, plain_cell
from recognizer.errors import SpidgetError

_MOMENT = SlotShape(type="dateTime")


class SlotCells:
    def __init__(self, judge: Judge, habits: Habits | None = None) -> None:
        self._judge, self._habits = judge, habits or Habits()
        commands = judge.model.all_commands()
        self.known = {
            header_key(name): name
            for command in commands
            for name in (*command.shape.named_slots, *command.fixed)
        }
        self.columns: dict[str, int] = {}
        self._notes: dict[str, list[int]] = defaultdict(list)

    @classmethod
    def of_table(
        cls, table: Table, model: TalkModel, path: Path, clock_column: int | None = None
    ) -> "SlotCells":
        """For the table's `slot:NAME` columns, which tell how it writes dates and numbers."""
        cells = cls(Judge(model))
        for index, header in enumerate(table.headers):
            if header_key(header).startswith("slot:"):
                name = header.partition(":")[2].strip()
                if header_key(name) not in cells.known:
                    hint = did_you_mean(name, cells.known.values())
                    log.warning("%s: the model has no slot %r.%s", path, name, hint)
                cells.columns[cells.known.get(header_key(name), name)] = index

        def under(kinds: str, *more: int | None) -> list[str]:
            indices = {index for index in more if index is not None} | {
                index
                for command in model.all_commands()
                for name, index in cells.columns.items()
                if name in command.slots and command.slots[name].type in kinds.split()
            }
            return [row[index] for _, row in table.rows for index in indices]

        try:
            dates, numbers = under("date dateTime", clock_column), under("number money duration")
            cells._habits = Habits.of(dates, numbers, table.separator)
        except ValueError as error:
            raise SpidgetError(f"{path}: {error}") from None
        return cells

    def clock(self, cell: str, line: int = 0) -> datetime:
        try:
            moment = datetime.fromisoformat(plain_cell(cell, _MOMENT, self._habits))
        except ValueError:
            raise ValueError(f"the clock {cell!r} is not such as 2031-06-23 16:15") from None
        self._note_order(cell, _MOMENT, line)
        return moment.replace(tzinfo=None)

    def read_row(
        self, intent: str | None, cells: list[str], now: datetime, line: int
    ) -> dict[str, str] | None:
        slots = {name: cells[index] for name, index in self.columns.items() if cells[index]}
        return self.read(intent, slots, now, line) if self.columns else None

    def read(
        self, intent: str | None, slots: Slots, now: datetime, line: int = 0
    ) -> dict[str, str]:
        """Raises ValueError if no command with this intent can read them."""
        faults = []
        for command in self._judge.commands_for(intent, slots):
            try:
                return {
                    name: self._read_slot(command, name, cell, now, line)
                    for name, cell in slots.items()
                }
            except ValueError as error:
                faults.append(error)
        if faults:
            raise faults[0]
        return dict(slots)

    def _read_slot(self, command: Command, name: str, cell: str, now: datetime, line: int) -> str:
        if name not in command.slots:
            return cell
        plain = {}
        for key, written in cells_by_key({name: cell}, command).items():
            slot = command.slots.get(key) or command.slots.get(path_of(key))
            if not slot:
                hint = did_you_mean(path_of(key), command.slots)
                raise ValueError(f"slot:{name} has no part {path_of(key)!r}.{hint}")
            try:
                plain[key] = plain_cell(written, slot, self._habits)
                value = self._judge.value_of(command, key, plain[key], now)
            except (ValueError, OverflowError) as error:
                shown = MASK if slot.secret else written[:100]
                cause = f"it is no {slot.type}" if slot.secret else error
                raise ValueError(f"slot:{key} {shown!r} cannot be read: {cause}") from None
            self._note_order(written, slot, line)
            if slot.slot_list and not isinstance(value, Entry):
                self._notes[f"slot:{path_of(key)} is no entry of {slot.slot_list!r}"].append(line)
            if slot.type == "digits" and len(value) < (slot.min or 0):
                self._notes[f"slot:{name} is too short. Has it lost noughts in front?"].append(line)
        return plain[name] if name in plain else as_cell(_nested(plain, name))

    def _note_order(self, cell: str, slot: SlotShape, line: int) -> None:
        is_guess = self._habits.day_first is None and is_ambiguous_date(cell)
        if is_guess and slot.type in ("date", "dateTime"):
            first = "day" if slot.day_first else "month"
            self._notes[f"dates such as 3/4/2031 are read with the {first} first"].append(line)

    def warn(self, path: Path) -> None:
        for note, lines in self._notes.items():
            rows = some_of(dict.fromkeys(filter(None, lines)))
            log.warning("%s: %s%s", path, note, rows and f" (rows {rows})")


def _nested(cells: dict[str, str], key: str) -> Any:
    if key in cells:
        return cells[key]
    inner = (other.removeprefix(f"{key}.") for other in cells if other.startswith(f"{key}."))
    parts = {part: _nested(cells, f"{key}.{part}") for part in (i.split(".")[0] for i in inner)}
    return [*parts.values()] if all(map(str.isdigit, parts)) else parts
