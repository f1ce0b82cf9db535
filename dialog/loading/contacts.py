"""Address books: vCards, and the CSV files that Google and Outlook export."""

import re
from pathlib import Path
from typing import Any

from dialog.loading.tables import Table, header_key
from dialog.loading.text_files import log, read_text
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
    import vobject

    # Only the wanted lines are parsed, so that a damaged photo or note costs no contact.
    lines: list[str] = []
    for line in body.split("\n"):
        if lines and lines[-1].endswith("=") and "QUOTED-PRINTABLE" in lines[-1].upper():
            lines[-1] = lines[-1][:-1] + line
        elif lines and line[:1] in (" ", "\t"):
            lines[-1] += line[1:]
        else:
            lines.append(line)
    wanted = [line.rstrip() for line in lines if _WANTED_LINE.match(line)]
    try:
        card = vobject.readOne("\n".join(["BEGIN:VCARD", "VERSION:3.0", *wanted, "END:VCARD"]))
    except (vobject.base.VObjectError, ValueError, LookupError, TypeError) as error:
        raise ModelError(f"{place}: this card cannot be read ({error})") from error

    def values(name: str) -> list[Any]:
        return [item.value for item in card.contents.get(name, []) if item.value]

    plain = [_joined(name.given, name.family) for name in values("n")]
    names = [*values("fn"), *plain, *map(_joined, values("org")), ""]
    nicknames = [
        part.strip()
        for line in wanted
        if re.match(r"(\w+\.)?NICKNAME", line, re.I)
        for part in _nicknames(line)
    ]
    numbers = [number.removeprefix("tel:") for number in values("tel")]
    return _contact(next(filter(str.strip, names), ""), plain + nicknames, numbers, values("email"))


def _nicknames(line: str) -> list[str]:
    """vobject keeps only the first of several nicknames in a card, so the line is read alone."""
    import vobject

    return re.split(r"\\?,", vobject.base.textLineToContentLine(line).value)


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
