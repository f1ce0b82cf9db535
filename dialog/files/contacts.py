"""A contact as a list entry, and which of its numbers is the one to call."""

import re
from collections.abc import Sequence
from typing import Any, NamedTuple

from anyascii import anyascii

_NO_VOICE = re.compile(r"fax|pager|beeper|telex|tty|tdd|horbehindert|modem|bbs")
_SOMEONE_ELSE = re.compile(r"ass?ist|secretar|sekretar|company|firma|callback|ruckmeldung")
_PREFERRED = re.compile(r"\bpref\b(?:=(\d{1,3}))?|primary|haupt|^\*")
MOBILE = re.compile(r"mobil|\bmob\b|cell|iphone|handy|portable|movil|celular|gsm")


class Phone(NamedTuple):
    number: str
    label: str
    """What the file says of it, such as "TYPE=CELL,PREF" or "Business Fax"."""


def folded(label: str) -> str:
    return anyascii(label).lower()


def _takes_calls(phone: Phone) -> bool:
    return "voice" in (label := folded(phone.label)) or not _NO_VOICE.search(label)


def _rank(phone: Phone) -> tuple[bool, int, bool]:
    label = folded(phone.label)
    preferred = _PREFERRED.search(label)
    preference = int(preferred[1] or 1) if preferred else 1000
    return bool(_SOMEONE_ELSE.search(label)), preference, not MOBILE.search(label)


def joined(*parts: str) -> str:
    return " ".join(" ".join(parts).split())


def contact(
    name: str, other_names: Sequence[str], phones: Sequence[Phone], emails: Sequence[str]
) -> dict[str, Any]:
    entry: dict[str, Any] = {"value": joined(name)}
    if say := [other for other in dict.fromkeys(other_names) if other and other != entry["value"]]:
        entry["say"] = say
    # Phones wrap numbers in marks of writing direction.
    phones = [Phone(re.sub("[\u200e\u200f\u202a-\u202e]", "", n), label) for n, label in phones]
    if callable_phones := [*filter(_takes_calls, phones)]:
        entry["number"] = min(callable_phones, key=_rank).number
    if phones:
        in_order = sorted(phones, key=lambda phone: (not _takes_calls(phone), _rank(phone)[0]))
        entry["numbers"] = list(dict.fromkeys(phone.number for phone in in_order))
    if emails:
        entry["email"] = emails[0]
    return entry
