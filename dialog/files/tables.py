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

from dialog.files.text_files import MAX_FILE_BYTES, did_you_mean, read_bytes, read_text
from recognizer.errors import ModelError

MAX_ROWS = 2_000_000
_HEADER_SEARCH_ROWS = 20
NumberedRow = tuple[int, list[str]]


def header_key(name: str) -> str:
    """Headers are compared without regard to case, spaces and underscores."""
    return re.sub(r"[\s_]", "", name).casefold()


@dataclass(frozen=True)
class Table:
    headers: list[str]
    rows: list[NumberedRow]
    """Each with its line in the file, and a cell for every header."""
    separator: str

    def column(self, name: str) -> int | None:
        keys = [header_key(header) for header in self.headers]
        return keys.index(header_key(name)) if header_key(name) in keys else None


def read_table(path: Path, wanted: Collection[str]) -> Table:
    """The header is the first row that names a wanted column, so a title may stand above it."""
    keys = {header_key(name) for name in wanted}
    text = None if path.suffix.lower() == ".xlsx" else read_text(path)
    first_rows: list[list[str]] = []
    best: tuple[int, int, str] | None = None
    for separator in "," if text is None else "\t;,|" if path.suffix.lower() == ".tsv" else ",;\t|":
        rows = _sheet_rows(path) if text is None else _text_rows(text, separator, path, False)
        for index, (_, cells) in enumerate(islice(rows, _HEADER_SEARCH_ROWS)):
            first_rows.append(cells)
            # A title may be the wanted word itself, but it is narrower than the header.
            if keys & set(map(header_key, cells)) and (not best or sum(map(bool, cells)) > best[0]):
                best = sum(map(bool, cells)), index, separator
    if best is None:
        name = next(iter(wanted))
        seen = [cell for cell in max([[], *first_rows], key=len) if cell]
        raise ModelError(f"{path}: no column is headed {name!r}.{did_you_mean(name, seen)}")
    _, index, separator = best
    rows = _sheet_rows(path) if text is None else _text_rows(text, separator, path, True)
    (header_line, headers), *body = islice(rows, index, index + MAX_ROWS + 2)
    if len(body) > MAX_ROWS:
        raise ModelError(f"{path}: more than the limit of {MAX_ROWS:,} rows")
    named = [header_key(header) for header in headers if header]
    if len(set(named)) < len(named):
        twice = next(name for name in named if named.count(name) > 1)
        raise ModelError(f"{path}:{header_line}: the column {twice!r} is there twice")
    width = len(headers)
    for line, cells in body:
        if any(cells[width:]):
            raise ModelError(
                f"{path}:{line}: {len(cells)} cells under {width} headers. "
                f"Put quotes around text that holds {separator!r}"
            )
        cells[:] = cells[:width] + [""] * (width - len(cells))
    return Table(headers, body, separator)


def _text_rows(text: str, separator: str, path: Path, checked: bool) -> Iterator[NumberedRow]:
    lines = io.StringIO(text if checked else text[:100_000])
    reader = csv.reader(lines, delimiter=separator, skipinitialspace=True)
    line = 1
    try:
        for cells in reader:
            # An unclosed quote would silently swallow the rows after it.
            spans_lines = checked and reader.line_num > line and lines.tell() == len(text)
            if spans_lines and text.count('"') % 2:
                raise csv.Error("a quote is never closed")
            if any(cells := [cell.strip() for cell in cells]):
                yield line, cells
            line = reader.line_num + 1
    except csv.Error as error:
        if checked:
            raise ModelError(f"{path}:{line}: {error}") from error


def _sheet_rows(path: Path) -> Iterator[NumberedRow]:
    import openpyxl

    content = io.BytesIO(read_bytes(path))
    try:
        if sum(item.file_size for item in zipfile.ZipFile(content).infolist()) > 2 * MAX_FILE_BYTES:
            raise ValueError(f"it unpacks to more than {2 * MAX_FILE_BYTES / 1e6:g} MB")
        sheet = openpyxl.load_workbook(content, read_only=True, data_only=True).worksheets[0]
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
    return "" if value is None else str(value).strip()
