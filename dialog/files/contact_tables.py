"""Address books as tables: the exports of Google, Outlook and Thunderbird, and people's own."""

import re
from collections import defaultdict
from pathlib import Path
from typing import Any

from dialog.files.contacts import MOBILE, Phone, contact, folded, joined
from dialog.files.tables import Table, header_key
from dialog.files.text_files import log, some_of

_FIRST = "firstname givenname forename vorname prénom voornaam".split()
_LAST = """lastname familyname surname nachname familienname nomdefamille achternaam apellido
    apellidos cognome""".split()
_FULL = "fullname contactname".split()
CONTACT_HEADERS = (*_FIRST, *_LAST, *_FULL, "displayname")
_ROLES = {
    "first": "|".join(map(folded, _FIRST)) + "|first|given",
    "middle": "middle(name|initial)?|additionalname|weiterevornamen|deuxiemeprenom|tussenvoegsel",
    "last": "|".join(_LAST) + "|last",
    "full": "|".join(_FULL) + "|value",
    "name": "name|displayname|anzeigename|nom|nombre|nome|naam",
    "nickname": "nickname|spitzname|surnom",
    "company": r"company(name)?|organi[sz]ation\d?(name)?|firma|societe",
    "label": r"(phone|email)\d+(label|type)",
    "email": r"(primary|secondary|work|home|business|personal)?e?mail\d*(value|add?resse?)?\d?"
    "|adressedemessagerie",
    "phone": rf"(?!.*(phonetic|type|label|carrier|provider)).*(phone|telefo|fax|{MOBILE.pattern}).*"
    r"|(work|home|office)?(tel|mob)(no|nr|number|work|home)?\d?|(contact|work|home)?(number|no)\d?"
    r"|(ruf)?nummer|pager(number)?|telex|landline|festnetz",
}
_OWN_KEYS = ("say", "phones", "popularity")
_EXPORT_MARKS = {"telex", "phoneticfirstname", "givennameyomi", "pagernumber"}
"""Columns that nobody makes by hand."""
_LIKE_A_NUMBER = re.compile(r"\+?[\d ()/-]{7,}")
_LIKE_A_DATE = re.compile(r"[\d-]{1,4}[/-]\d\d?[/-]\d{1,4}")
_ROUNDED = re.compile(r"\d[.,]\d+E\+\d+")


def _key(header: str) -> str:
    return re.sub(r"[^a-z0-9]", "", folded(header))


def is_address_book(table: Table) -> bool:
    keys = set(map(header_key, table.headers))
    has_entries = bool(keys & {"name", "value"})
    return bool(keys.intersection(_FIRST + _LAST if has_entries else CONTACT_HEADERS))


def _columns_by_role(table: Table) -> dict[str, list[int]]:
    roles: dict[str, list[int]] = defaultdict(list)
    for index, key in enumerate(map(_key, table.headers)):
        role = next((r for r, pattern in _ROLES.items() if re.fullmatch(pattern, key)), "other")
        is_phone_numbers = key == "phones" and not any(
            re.search("[A-Za-z]{2}", cells[index]) for _, cells in table.rows
        )
        roles["own" if key in _OWN_KEYS and not is_phone_numbers else role].append(index)
    roles["phone"].sort(key=lambda index: not MOBILE.search(folded(table.headers[index])))
    return roles


def _names(cell: dict[str, str], has_first: bool, has_last: bool) -> list[str]:
    """The entry's value first."""
    first, last, name = cell["first"], cell["last"], cell["name"]
    # Beside only one half of a name, a column "Name" is the whole or the other half.
    if name and has_first != has_last and (first or last):
        if set(folded(first or last).split()) <= set(re.split(r"[\s,]+", folded(name))):
            return [cell["full"] or name]
        first, last, name = first or name, last or name, ""
    whole = joined(first, cell["middle"], last)
    names = [cell["full"], whole if last or not cell["full"] + name else "", name]
    short = [joined(first, last)] if last or not cell["full"] + name else []
    return [*filter(None, names + short)] or [cell["company"]]


def contacts_from_table(table: Table, path: Path) -> list[tuple[int, dict[str, Any]]]:
    """Each with its row."""
    roles, keys = _columns_by_role(table), [*map(_key, table.headers)]
    labels = {
        index: label
        for index in roles["phone"]
        for label in roles["label"]
        if re.sub("label|type", "value", keys[label]) == keys[index]
    }
    kept = roles["own"] + _other_columns(table, roles["other"], path)
    entries, nameless, rounded = [], [], []
    for line, cells in table.rows:
        parts = {role: [p for i in roles[role] for p in _parts(cells[i])] for role in _ROLES}
        cell = {role: joined(*texts[:1]) for role, texts in parts.items()}
        name, *others = _names(cell, bool(roles["first"]), bool(roles["last"]))
        phones = [
            Phone(number.lstrip("'"), cells[labels[i]] if i in labels else table.headers[i])
            for i in roles["phone"]
            for number in _parts(cells[i])
        ]
        whole = [phone for phone in phones if not _ROUNDED.fullmatch(phone.number)]
        rounded += [line] * (whole != phones)
        details = {header_key(table.headers[i]): cells[i] for i in kept if cells[i]}
        others += parts["nickname"] + details.pop("say", "").split("|")
        if name:
            entries.append((line, details | contact(name, others, whole, parts["email"])))
        else:
            nameless.append(line)
    if nameless:
        log.warning("%s: skipped the rows with no name: %s", path, some_of(nameless))
    if rounded:
        cause = "skipped numbers that a spreadsheet has rounded, such as 4.9E+11"
        log.warning("%s: %s, in rows %s", path, cause, some_of(rounded))
    return entries


def _parts(cell: str) -> list[str]:
    """Google puts several values into one cell."""
    return [part.strip() for part in cell.split(":::") if part.strip()]


def _other_columns(table: Table, others: list[int], path: Path) -> list[int]:
    """Those to keep as keys. An export has dozens, which matter only if they hold numbers."""
    is_export = bool(_EXPORT_MARKS.intersection(map(_key, table.headers)))

    def matters(cell: str) -> bool:
        if not is_export:
            return bool(cell)
        return bool(_LIKE_A_NUMBER.fullmatch(cell)) and not _LIKE_A_DATE.fullmatch(cell)

    filled = [index for index in others if any(matters(cells[index]) for _, cells in table.rows)]
    if kept := [index for index in filled if table.headers[index]]:
        names = some_of(repr(table.headers[index]) for index in kept)
        log.warning("%s: not understood as a name, number or email, but kept: %s", path, names)
    return kept
