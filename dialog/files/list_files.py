"""Reads a datapool list from a file."""

from pathlib import Path
from typing import Any

from dialog.files.contacts import CONTACT_HEADERS, contacts_from_table, read_vcards
from dialog.files.tables import header_key, read_table
from dialog.files.text_files import read_text
from recognizer.errors import ModelError

_TABLES = (".csv", ".tsv", ".xlsx")
_DEFAULT_COLUMNS = ("value", "name")


def read_list(path: Path, column: str | None = None) -> list[Any]:
    suffix = path.suffix.lower()
    if suffix in (".vcf", ".vcard"):
        return read_vcards(path)
    if suffix in _TABLES:
        return _read_column(path, column)
    if suffix in (".xls", ".ods", ".numbers", ".gz", ".zip", ".json", ".yaml", ".yml"):
        raise ModelError(f"{path}: a list must be .txt, .csv, .tsv, .xlsx or .vcf")
    return [entry for line in read_text(path).split("\n") if (entry := line.strip())]


def _read_column(path: Path, column: str | None) -> list[Any]:
    try:
        table = read_table(path, [column] if column else [*_DEFAULT_COLUMNS, *CONTACT_HEADERS])
    except ModelError as error:
        if column is None and "no column is headed" in str(error):
            raise ModelError(f"{error} Name the column that holds the entries") from None
        raise
    if column is None and any(table.column(name) is not None for name in CONTACT_HEADERS):
        return contacts_from_table(table)
    found = (table.column(name) for name in ([column] if column else _DEFAULT_COLUMNS))
    main = next(index for index in found if index is not None)
    keys = ["value" if i == main else header_key(name) for i, name in enumerate(table.headers)]
    others = [(i, key) for i, key in enumerate(keys) if key and key != "value"]
    entries: list[Any] = []
    for _, cells in table.rows:
        details: dict[str, Any] = {key: cells[i] for i, key in others if cells[i]}
        for key in details.keys() & {"say", "phones"}:
            details[key] = details[key].split("|")
        entries.append({"value": cells[main], **details} if details else cells[main])
    return entries
