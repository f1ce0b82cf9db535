"""Reads vCards. Lines are unfolded and decoded one by one, so that an odd one costs no other."""

import base64
import codecs
import quopri
import re
from collections import defaultdict
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path
from typing import Any, NamedTuple

from dialog.files.contacts import Phone, contact, joined
from dialog.files.text_files import MAX_LINES, is_western, log, some_of, text_of, wide_encoding
from recognizer.errors import ModelError

_WANTED = re.compile(rb"(?:([\w-]+)\.)?(FN|N|NICKNAME|TEL|EMAIL|ORG|X-ABLABEL)(?=[;:])", re.I)
_PARAMETERS = re.compile(rb'((?:"[^"]*"|\([^()]*\)|[^:])*+):')
_EDGE = re.compile(rb"\s*(BEGIN|END): ?VCARD\s*$", re.I)


class _Property(NamedTuple):
    group: str
    parameters: str
    parts: list[str]

    @property
    def text(self) -> str:
        return ";".join(self.parts).strip()


def is_vcard(content: bytes) -> bool:
    return bool(re.match(rb"(?i)\W*BEGIN:VCARD", content[:200].replace(b"\0", b"")))


def read_vcards(path: Path, content: bytes) -> list[dict[str, Any]]:
    if wide_encoding(content):
        content = text_of(content, path).encode()
    if max(content.count(b"\n"), content.count(b"\r")) > MAX_LINES:
        raise ModelError(f"{path}: more than the limit of {MAX_LINES:,} lines")
    notes: dict[str, list[int]] = defaultdict(list)
    entries = []
    for start, lines in _cards(content, path, notes):
        entry = _read_card(lines, notes)
        if entry["value"]:
            entries.append(entry)
        else:
            notes["skipped the cards with no name"].append(start)
    if not entries and not notes and text_of(content, path).strip():
        raise ModelError(f"{path}: not a vCard file, as it has no BEGIN:VCARD")
    for note, places in notes.items():
        log.warning("%s: %s, at lines %s", path, note, some_of(places))
    return entries


def _unfolded(content: bytes) -> Iterator[tuple[int, bytes]]:
    """As bytes, because a fold may fall inside a character."""
    start, parts, quoted = 1, [b""], False
    lines = content.replace(b"\r\r\n", b"\n").rstrip(b"\x1a").splitlines()
    for number, line in enumerate(lines, start=1):
        line = line.removeprefix(codecs.BOM_UTF8)
        is_edge = _EDGE.match(line)
        # Quoted-printable text has its own way to continue a line.
        if quoted and parts[-1].endswith(b"=") and not is_edge and not _WANTED.match(line):
            parts[-1:] = parts[-1][:-1], line
        elif line.startswith((b" ", b"\t")) and not is_edge:
            parts.append(line[1:])
        else:
            yield start, b"".join(parts)
            start, parts, quoted = number, [line], b"QUOTED-PRINTABLE" in line[:200].upper()
    yield start, b"".join(parts)


def _cards(
    content: bytes, path: Path, notes: dict[str, list[int]]
) -> Iterator[tuple[int, list[tuple[int, bytes]]]]:
    opened: list[tuple[int, list[tuple[int, bytes]]]] = []
    before = b""
    for number, line in _unfolded(content):
        edge = _EDGE.match(line)
        if edge and edge[1].upper() == b"BEGIN":
            # An assistant's card may stand inside its employer's.
            if opened and not before.upper().startswith(b"AGENT"):
                notes["read the cards with no END:VCARD"].append(opened[0][0])
                yield opened[0]
                opened.clear()
            opened.append((number, []))
        elif edge and opened:
            card = opened.pop()
            if not opened:
                yield card
        elif _WANTED.match(line) and opened:
            opened[-1][1].append((number, line))
        elif _WANTED.match(line):
            notes["skipped what stands outside any card"].append(number)
        before = line
    if opened:
        raise ModelError(f"{path}:{opened[0][0]}: this card has no END:VCARD. Is the file cut off?")


def _read_card(lines: list[tuple[int, bytes]], notes: dict[str, list[int]]) -> dict[str, Any]:
    fields: dict[str, list[_Property]] = defaultdict(list)
    for number, line in lines:
        try:
            name, found, guessed = _read_line(line)
        except ValueError as error:
            notes[f"skipped the lines {error}"].append(number)
            continue
        if guessed:
            notes["not UTF-8, so read as Windows-1252"].append(number)
        if found.text.strip(";"):
            fields[name].append(found)
    plain = [joined(*n.parts[1:2], n.parts[0]) for n in fields["N"]]
    names = [*(fn.text for fn in fields["FN"]), *plain, *(org.parts[0] for org in fields["ORG"])]
    nicknames = [name.strip() for line in fields["NICKNAME"] for name in line.text.split(",")]
    labels = {label.group: label.text for label in fields["X-ABLABEL"] if label.group}
    phones = [
        Phone(tel.text.removeprefix("tel:"), _phone_label(tel, labels.get(tel.group, "")))
        for tel in fields["TEL"]
    ]
    emails = sorted(fields["EMAIL"], key=lambda email: "PREF" not in email.parameters.upper())
    name = next(filter(str.strip, names), "")
    return contact(name, plain + nicknames, phones, [email.text for email in emails])


def _phone_label(tel: _Property, own_label: str) -> str:
    """Samsung writes the user's own label among the parameters, as quoted-printable text."""
    custom = re.findall(r"(?:=[0-9A-F]{2})+(?=\))", tel.parameters)
    decoded = [quopri.decodestring(text.encode()).decode(errors="ignore") for text in custom]
    return " ".join([tel.parameters, own_label, *decoded])


def _read_line(line: bytes) -> tuple[str, _Property, bool]:
    """The name, the property, and whether its encoding is a guess.

    vobject's own readers drop values after a comma, and refuse parameters that phones write.
    """
    from vobject.icalendar import stringToTextValues

    wanted = _WANTED.match(line)
    if not wanted or not (head := _PARAMETERS.match(line, wanted.end())):
        raise ValueError("that have no colon")
    parameters, value = head[1].decode(errors="replace"), line[head.end() :].rstrip()
    own = re.sub(r"\([^()]*\)", "", parameters).upper()
    charset = re.search(r'CHARSET="?([\w-]+)', own)
    is_packed = True
    if "QUOTED-PRINTABLE" in own:
        value = quopri.decodestring(value)
    elif re.search(r"ENCODING=B\b|BASE64", own):
        try:
            value = base64.b64decode(value)
        except ValueError:
            raise ValueError("with damaged Base64") from None
    else:
        is_packed = False
    text, guessed = _decode(value, charset[1] if charset else None, is_packed)
    parts = stringToTextValues(text.rstrip("\\"), listSeparator=";", charList='\\;,Nn:"')
    group = (wanted[1] or b"").decode().lower()
    return wanted[2].decode().upper(), _Property(group, parameters, parts or [""]), guessed


def _decode(value: bytes, charset: str | None, is_packed: bool) -> tuple[str, bool]:
    if not is_packed and not value.isascii():
        with suppress(UnicodeError):  # An editor may have saved it as UTF-8, whatever it says.
            return value.decode(), False
    with suppress(UnicodeError, LookupError):
        text = value.decode(charset or "utf-8")
        return text.encode().decode(), False
    with suppress(UnicodeError):  # Phones cut long values in mid-character.
        text = codecs.getincrementaldecoder("utf-8")().decode(value)
        if not text.isascii() or (is_packed and charset == "UTF-8"):
            return text, False
    if not is_western(value):
        raise ValueError("whose encoding is unknown (save the file as UTF-8)")
    return value.decode("cp1252"), True
