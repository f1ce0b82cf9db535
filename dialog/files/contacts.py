"""Address books: vCards, and the CSV files that Google and Outlook export."""

import quopri
import re
from collections import defaultdict
from pathlib import Path
from typing import Any

from dialog.files.tables import Table, header_key
from dialog.files.text_files import log, read_text
from recognizer.errors import ModelError

CONTACT_HEADERS = ("First Name", "Given Name")
_CARD = re.compile(r"^BEGIN:VCARD\s*?$(.*?)(^END:VCARD|(?=^BEGIN:VCARD)|\Z)", re.I | re.M | re.S)
_WANTED_LINE = re.compile(r"(\w+\.)?(FN|N|NICKNAME|TEL|EMAIL|ORG)[;:]", re.I)


def _contact(
    name: str, other_names: list[str], numbers: list[str], emails: list[str]
) -> dict[str, Any]:
    entry: dict[str, Any] = {"value": " ".join(name.split())}
    if say := [other for other in dict.fromkeys(other_names) if other and other != entry["value"]]:
        entry["say"] = say
    if numbers:
        entry |= {"number": numbers[0], "numbers": list(dict.fromkeys(numbers))}
    if emails:
        entry["email"] = emails[0]
    return entry


def _joined(*parts: str | list[str]) -> str:
    return " ".join(" ".join(p if isinstance(p, str) else " ".join(p) for p in parts).split())


def read_vcards(path: Path) -> list[dict[str, Any]]:
    text = read_text(path)
    entries, nameless = [], []
    line, position = 1, 0
    for card in _CARD.finditer(text):
        line, position = line + text.count("\n", position, card.start()), card.start()
        if not card[2]:
            raise ModelError(f"{path}:{line}: this card has no END:VCARD. Is the file cut off?")
        entry = _read_card(card[1], f"{path}:{line}")
        if entry["value"]:
            entries.append(entry)
        else:
            nameless.append(str(line))
    if not entries and not nameless and text.strip():
        raise ModelError(f"{path}: not a vCard file, as it has no BEGIN:VCARD")
    if nameless:
        log.warning(
            "%s: skipped the cards with no name, at lines %s", path, ", ".join(nameless[:20])
        )
    return entries


def _read_card(body: str, place: str) -> dict[str, Any]:
    # Only the wanted lines are parsed, so that a damaged photo or note costs no contact.
    lines: list[str] = []
    for line in re.sub(r"\n[ \t]", "", body).split("\n"):
        # Quoted-printable text has its own way to continue a line.
        if lines and lines[-1].endswith("=") and "QUOTED-PRINTABLE" in lines[-1][:200].upper():
            lines[-1] = lines[-1][:-1] + line if _WANTED_LINE.match(lines[-1]) else ""
        else:
            lines.append(line)
    fields: dict[str, list[list[str]]] = defaultdict(list)
    for line in filter(_WANTED_LINE.match, lines):
        name, parts = _read_line(line, place)
        fields[name].append(parts)

    def values(name: str) -> list[str]:
        return [text for parts in fields[name] if (text := ";".join(parts).strip())]

    plain = [_joined(parts[1:2], parts[:1]) for parts in fields["N"]]
    names = [*values("FN"), *plain, *(parts[0] for parts in fields["ORG"])]
    nicknames = [name.strip() for text in values("NICKNAME") for name in text.split(",")]
    numbers = [number.removeprefix("tel:") for number in values("TEL")]
    return _contact(next(filter(str.strip, names), ""), plain + nicknames, numbers, values("EMAIL"))


def _read_line(line: str, place: str) -> tuple[str, list[str]]:
    """A property's name and parts. vobject's whole-card reader drops values after a comma."""
    from vobject import base, icalendar

    try:
        name, parameters, value, _ = base.parseLine(line.rstrip())
        if "QUOTED-PRINTABLE" in str(parameters).upper():
            charset = next((p[-1] for p in parameters if p[0].upper() == "CHARSET"), "utf-8")
            # Phones cut long values in mid-character.
            value = quopri.decodestring(value.encode()).decode(charset, "ignore")
        parts = icalendar.stringToTextValues(value, listSeparator=";", charList='\\;,Nn:"')
        return name.upper(), parts or [""]
    except (base.VObjectError, ValueError, LookupError) as error:
        raise ModelError(f"{place}: this card cannot be read ({error})") from error


def contacts_from_table(table: Table) -> list[dict[str, Any]]:
    keys = [header_key(header) for header in table.headers]

    def columns(pattern: str) -> list[int]:
        return [index for index, key in enumerate(keys) if re.fullmatch(pattern, key)]

    def filled(cells: list[str], indices: list[int]) -> list[str]:
        return [part.strip() for i in indices for part in cells[i].split(":::") if part.strip()]

    first, last = columns("firstname|givenname"), columns("lastname|familyname")
    middle, nickname = columns("middlename|additionalname"), columns("nickname")
    company = columns("name|company|organization(1-)?name")
    numbers = columns(r"phone\d+-value|mobilephone") + columns(r"(?!mobile).*phone\d?")
    emails = columns(r"e-mail\d+-value|e-mail\d?address")
    entries = []
    for _, cells in table.rows:
        name = _joined(filled(cells, first + middle + last)) or _joined(filled(cells, company)[:1])
        others = [_joined(filled(cells, first + last)), *filled(cells, nickname)]
        entries.append(_contact(name, others, filled(cells, numbers), filled(cells, emails)))
    return entries
