"""Reads a datapool list from a file."""

from pathlib import Path
from typing import Any

from dialog.files.cells import numbers_in
from dialog.files.contact_tables import CONTACT_HEADERS, contacts_from_table, is_address_book
from dialog.files.tables import NoHeaderError, Sheet, Table, header_key
from dialog.files.text_files import log, read_bytes, some_of, wide_encoding
from dialog.files.vcards import is_vcard, read_vcards
from recognizer.errors import ModelError
from recognizer.languages.phones import parse_phones

_TABLES = (".csv", ".tsv", ".xlsx")
_OTHER_FORMATS = (".xls", ".ods", ".numbers", ".gz", ".zip", ".json", ".yaml", ".yml")
_DEFAULT_COLUMNS = ("value", "name")
_USUAL_HEADERS = (*_DEFAULT_COLUMNS, *CONTACT_HEADERS)


def read_list(path: Path, column: str | None = None) -> list[Any]:
    suffix = path.suffix.lower()
    if suffix in _OTHER_FORMATS:
        raise ModelError(f"{path}: a list must be .txt, .csv, .tsv, .xlsx or .vcf")
    content = read_bytes(path)
    if suffix in (".vcf", ".vcard") or is_vcard(content):
        entries: list[Any] = read_vcards(path, content)
    elif (sheet := Sheet(path, content)).is_empty():
        entries = []
    elif suffix in _TABLES or _is_table(sheet, column, bool(wide_encoding(content))):
        entries = _read_sheet(sheet, column)
    else:
        entries = [entry for line in (sheet.text or "").split("\n") if (entry := line.strip())]
    if not entries:
        log.warning("%s: the list is empty, so phrases that need it cannot match", path)
    return entries


def _is_table(sheet: Sheet, column: str | None, is_utf16: bool) -> bool:
    """Spreadsheets save tables as .txt too, and Excel's "Unicode Text" is UTF-16."""
    if sheet.text is None:
        return True
    lines = [line.strip() for line in sheet.text[:10_000].split("\n") if line.strip()]
    if 2 * sum("\t" in line for line in lines) > len(lines):
        return True
    header = sheet.find_header([column] if column else _USUAL_HEADERS)
    return bool(header and not header.rows_above and (header.width > 1 or column or is_utf16))


def _read_sheet(sheet: Sheet, column: str | None) -> list[Any]:
    path = sheet.path
    # `--set` brings the model's own column along, which need not suit the user's file.
    if column and header_key(column) in _DEFAULT_COLUMNS and not sheet.find_header([column]):
        asked, column = column, None
    else:
        asked = column or _DEFAULT_COLUMNS[1]
    try:
        table = sheet.table([column] if column else [asked, *_USUAL_HEADERS])
    except NoHeaderError as error:
        if column:
            raise
        if not (rows := sheet.only_column()):
            raise ModelError(f"{error} Name the column that holds the entries") from None
        first = rows[0][1][0]
        log.warning("%s: no row is headed 'name', so %r is read as an entry too", path, first)
        table = Table(["value"], rows, ",")
    _check_unnamed_columns(table, path)
    if column is None and is_address_book(table):
        numbered = contacts_from_table(table, path)
        return [_checked(entry, f"{path}:{line}", table.separator) for line, entry in numbered]
    found = (table.column(name) for name in ([column] if column else _DEFAULT_COLUMNS))
    return _entries(table, next(index for index in found if index is not None), path)


def _check_unnamed_columns(table: Table, path: Path) -> None:
    unnamed = [index for index, header in enumerate(table.headers) if not header]
    if filled := [i + 1 for i in unnamed if any(cells[i] for _, cells in table.rows)]:
        log.warning("%s: skipped the columns with no header: number %s", path, some_of(filled))


def _entries(table: Table, main: int, path: Path) -> list[Any]:
    keys = ["value" if i == main else header_key(name) for i, name in enumerate(table.headers)]
    others = [(i, key) for i, key in enumerate(keys) if key and key != "value"]
    entries: list[Any] = []
    for line, cells in table.rows:
        value = cells[main]
        if "\n" in value:
            if table.separator in value or value.count("\n") > 1:
                cause = "an entry runs over several rows. Is there a stray quote?"
                raise ModelError(f"{path}:{line}: {cause}")
            value = " ".join(value.split())
            log.warning("%s:%d: two lines are read as the one entry %r", path, line, value)
        if details := {key: cells[i] for i, key in others if cells[i]}:
            entries.append(_checked({"value": value, **details}, f"{path}:{line}", table.separator))
        else:
            entries.append(value)
    if nameless := [line for line, cells in table.rows if not cells[main]]:
        # Such a row stays, since `say` may give an empty value on purpose: "no sauce".
        log.warning(
            "%s: %r is empty in these rows: %s", path, table.headers[main], some_of(nameless)
        )
    return entries


def _checked(entry: dict[str, Any], place: str, separator: str) -> dict[str, Any]:
    """Reads the keys that Spidget itself uses, here where their row is still known."""
    for key in ("say", "phones"):
        if isinstance(entry.get(key), str):
            entry[key] = entry[key].split("|")
    try:
        for phones in entry.get("phones", ()):
            parse_phones(phones)
    except ValueError as error:
        raise ModelError(f"{place}: phones: {error}") from None
    if (written := entry.get("popularity")) and not (written.isascii() and written.isdigit()):
        numbers = numbers_in(written)
        if not numbers or numbers[0] < 0:
            raise ModelError(f"{place}: popularity must be a number of 0 or more, not {written!r}")
        # Where semicolons separate, a point before three digits marks thousands as well.
        entry["popularity"] = f"{abs(max(numbers) if separator == ';' else numbers[0]):f}"
    return entry
