"""The one table reader: CSV with any usual separator, TSV and Excel workbooks."""

import csv
import io
import re
import zipfile
from collections.abc import Collection, Iterator
from dataclasses import dataclass
from datetime import date, datetime, time
from itertools import islice
from pathlib import Path
from typing import NamedTuple

from dialog.files.text_files import MAX_FILE_BYTES, did_you_mean, log, read_bytes, text_of
from recognizer.errors import ModelError

MAX_ROWS = 2_000_000
_SEARCHED_ROWS = 20
_TITLE_ROWS = 2
_NO_ROW = re.compile(r"\A(?:sep=.|```\w*)$|^```\s*\Z", re.M)
"""Excel's hint at the separator, and the fence around a table that was copied from Markdown."""
NumberedRow = tuple[int, list[str]]


def header_key(name: str) -> str:
    """Headers are compared without regard to case, spaces and underscores."""
    return re.sub(r"[\s_]", "", name).casefold()


class Header(NamedTuple):
    width: int
    rows_above: int
    separator: str


@dataclass(frozen=True)
class Table:
    headers: list[str]
    rows: list[NumberedRow]
    """Each with its line in the file, and a cell for every header."""
    separator: str

    def column(self, name: str) -> int | None:
        keys = [header_key(header) for header in self.headers]
        return keys.index(header_key(name)) if header_key(name) in keys else None


class NoHeaderError(ModelError):
    pass


def read_table(path: Path, wanted: Collection[str]) -> Table:
    return Sheet(path, read_bytes(path)).table(wanted)


class Sheet:
    """A file's rows, before it is known which is the header and what separates the cells."""

    def __init__(self, path: Path, content: bytes) -> None:
        self.path, self._content = path, content
        is_workbook = path.suffix.lower() == ".xlsx" or (
            content.startswith(b"PK\x03\x04") and b"xl/workbook" in content
        )
        self.text = None if is_workbook else _NO_ROW.sub("", text_of(content, path))

    def _separators(self) -> str:
        if self.text is None:
            return ","
        return "\t;,|" if self.path.suffix.lower() in (".tsv", ".txt") else ",;\t|"

    def _rows(self, separator: str, checked: bool = True) -> Iterator[NumberedRow]:
        if self.text is None:
            return _workbook_rows(self._content, self.path)
        return _text_rows(self.text, separator, self.path, checked)

    def is_empty(self) -> bool:
        if self.text is None:
            return not any(self._rows(","))
        return not re.search(r'[^\s,;"]', self.text)

    def find_header(self, wanted: Collection[str]) -> Header | None:
        """The first row that names a wanted column, so a title may stand above it."""
        keys = {header_key(name) for name in wanted}
        headers = [
            Header(sum(map(bool, cells)), index, separator)
            for separator in self._separators()
            for index, (_, cells) in enumerate(islice(self._rows(separator, False), _SEARCHED_ROWS))
            if keys & set(map(header_key, cells))
        ]
        # A title may be the wanted word itself, but it is narrower than the header.
        return max(headers, key=lambda header: header.width, default=None)

    def table(self, wanted: Collection[str]) -> Table:
        path = self.path
        if not (header := self.find_header(wanted)):
            raise self._no_header(next(iter(wanted)))
        rows = islice(self._rows(header.separator), header.rows_above, None)
        header_line, headers = next(rows)
        body = [row for row in self._bounded(rows) if row[1] != headers or header.width == 1]
        if header.width == 1 and header.rows_above > _TITLE_ROWS:
            log.warning("%s:%d: this is the header, so all above it is skipped", path, header_line)
        named = [header_key(name) for name in headers if name]
        if len(set(named)) < len(named):
            twice = next(name for name in named if named.count(name) > 1)
            raise ModelError(f"{path}:{header_line}: the column {twice!r} is there twice")
        if body and header.width > 1 and header_key(body[-1][1][0]) in ("total", "sum"):
            log.warning("%s:%d: this looks like a total, but is read as a row", path, body[-1][0])
        width = len(headers)
        for line, cells in body:
            if any(cells[width:]):
                raise ModelError(
                    f"{path}:{line}: {len(cells)} cells under {width} headers. "
                    f"Put quotes around text that holds {header.separator!r}"
                )
            cells[:] = cells[:width] + [""] * (width - len(cells))
        return Table(headers, body, header.separator)

    def only_column(self) -> list[NumberedRow] | None:
        """Every row, if this is no table but a column. A few rows may hold a bare separator."""
        if self.text is None:
            rows = [(line, [*filter(None, cells)]) for line, cells in self._bounded(self._rows(""))]
            return rows if all(len(cells) == 1 for _, cells in rows) else None
        for separator in self._separators():
            widths = [sum(map(bool, cells)) for _, cells in self._rows(separator, False)]
            if 2 * widths.count(1) <= len(widths):
                return None
        padded = re.sub(r"(?m)^[,;\t]+|(?<![,;\t])[,;\t]+$", "", self.text)
        return self._bounded(_text_rows(padded, "\x1f", self.path, True))

    def _bounded(self, rows: Iterator[NumberedRow]) -> list[NumberedRow]:
        kept = list(islice(rows, MAX_ROWS + 1))
        if len(kept) > MAX_ROWS:
            raise ModelError(f"{self.path}: more than the limit of {MAX_ROWS:,} rows")
        return kept

    def _no_header(self, name: str) -> NoHeaderError:
        if self.is_empty():
            return NoHeaderError(f"{self.path}: the file is empty")
        first_rows = (
            [*filter(None, cells)]
            for separator in self._separators()
            for _, cells in islice(self._rows(separator, False), _SEARCHED_ROWS)
        )
        widest: list[str] = max(first_rows, key=len, default=[])
        hint = did_you_mean(name, widest)
        return NoHeaderError(f"{self.path}: no column is headed {name!r}.{hint}")


def _text_rows(text: str, separator: str, path: Path, checked: bool) -> Iterator[NumberedRow]:
    """Unchecked, it gives only the first rows, and no error."""
    lines = io.StringIO(text if checked else text[:100_000])
    reader = csv.reader(lines, delimiter=separator, skipinitialspace=True)
    line, start = 1, 0
    try:
        for cells in reader:
            if checked and reader.line_num > line:
                _check_quotes(text[start : lines.tell()], cells, separator, f"{path}:{line}")
            if any(cells := [cell.strip().replace("\xa0", " ") for cell in cells]):
                yield line, cells
            line, start = reader.line_num + 1, lines.tell()
    except csv.Error as error:
        if checked:
            cause = "is very long, or its quote is never closed"
            raise ModelError(f"{path}:{line}: a cell {cause}") from error


def _check_quotes(row: str, cells: list[str], separator: str, place: str) -> None:
    """A stray quote swallows the rows after it, up to the next quote or the end of the file."""
    try:
        list(csv.reader(io.StringIO(row), delimiter=separator, skipinitialspace=True, strict=True))
    except csv.Error:
        raise ModelError(f"{place}: a quote is never closed") from None
    if {line.count(separator) + 1 for line in row.strip("\n").split("\n")} == {len(cells)} != {1}:
        log.warning("%s: a cell in quotes holds what looks like further rows", place)


def _workbook_rows(content: bytes, path: Path) -> Iterator[NumberedRow]:
    import openpyxl

    file = io.BytesIO(content)
    try:
        if sum(item.file_size for item in zipfile.ZipFile(file).infolist()) > 2 * MAX_FILE_BYTES:
            raise ValueError(f"it unpacks to more than {2 * MAX_FILE_BYTES / 1e6:g} MB")
        sheets = openpyxl.load_workbook(file, read_only=True, data_only=True).worksheets
        sheet = next((one for one in sheets if one.sheet_state == "visible"), sheets[0])
        sheet.reset_dimensions()
        for line, values in enumerate(sheet.iter_rows(values_only=True), start=1):
            if any(cells := [_cell_text(value) for value in values]):
                yield line, cells
    except Exception as error:  # openpyxl passes on whatever its zip and XML readers raise.
        raise ModelError(f"{path}: not a readable Excel workbook ({error})") from error


def _cell_text(value: object) -> str:
    if isinstance(value, datetime) and value.time() == time():
        value = value.date()
    if isinstance(value, time) and not value.second:
        return value.isoformat("minutes")
    if isinstance(value, date):
        return value.isoformat()
    return "" if value is None else str(value).strip().replace("\xa0", " ")
