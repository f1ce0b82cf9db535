"""Reads the model-written replies, and draws labelled sentences from them."""

import re
from pathlib import Path
from random import Random
from typing import NamedTuple

from dialog.understanding.replies.labels import Direction, ReplyKind, WordHint, WordRole
from training.replies.example import LabelledWord, labelled
from training.replies.values import NOUNS, TYPES, VERBS, draw_value

WRITTEN = Path(__file__).with_name("written")
_MARK = re.compile(r"(\{[^{}]*\}|\*)")
_CHOICE = re.compile(r"\(([^()\[\]]*)\)|\[([^()\[\]]*)\]")
_VALUE = re.compile(r"\{([=!?~]?)(\w+)(?::(from|to))?\}")
_ROLES = {"": WordRole.GIVEN, "=": WordRole.CHANGED, "!": WordRole.REFUSED, "~": WordRole.GIVEN}
_HELD = {"": 0.05, "=": 0.02, "!": 0.6, "?": 0.4, "~": 1.0}
"""How often the form holds a value already, by its mark."""


class Template(NamedTuple):
    """One line, with the kind that it stands under."""

    kind: ReplyKind
    text: str


def read_templates(folder: Path = WRITTEN) -> list[Template]:
    """Return all lines of the folder's files. Raises ValueError for one with a faulty mark."""
    templates = []
    for path in sorted(folder.glob("*.txt")):
        kind = None
        for number, line in enumerate(map(str.strip, path.read_text("utf-8").splitlines()), 1):
            if line.startswith("#"):
                kind = ReplyKind[line[1:].strip().upper()]
            elif line:
                if kind is None or not _is_well_formed(line):
                    raise ValueError(f"{path}:{number}: {line!r} has no kind, or a faulty mark")
                templates.append(Template(kind, line))
    return list(dict.fromkeys(templates))


def _is_well_formed(line: str) -> bool:
    marks = [_VALUE.fullmatch(mark) for mark in _MARK.findall(line) if mark != "*"]
    are_known = all(mark and mark[2] in (*TYPES, "any", "verb", "noun") for mark in marks)
    return are_known and not re.search(r"[(\[|{}\])]", _VALUE.sub("", _chosen(line, Random(0))))


def _chosen(text: str, chance: Random) -> str:
    def choose(found: re.Match[str]) -> str:
        is_left_out = found[2] is not None and chance.random() < 0.5
        return "" if is_left_out else chance.choice((found[1] or found[2] or "").split("|"))

    while _CHOICE.search(text):
        text = _CHOICE.sub(choose, text)
    return text


def draw(template: Template, chance: Random) -> tuple[ReplyKind, list[LabelledWord]]:
    """Return the kind and the words of one sentence of a template."""
    kind, words, is_starred = template.kind, [], False
    any_type = chance.choice(TYPES)
    for part in _MARK.split(_chosen(template.text, chance)):
        plain = WordRole.MATTERS if is_starred else WordRole.FILLER
        if part == "*":
            is_starred = not is_starred
        elif not (mark := _VALUE.fullmatch(part)):
            words += labelled(part, plain)
        elif mark[2] == "noun":
            words += labelled(chance.choice(NOUNS), plain, hint=WordHint.OWN)
        elif mark[2] != "verb":
            value, hint = draw_value(any_type if mark[2] == "any" else mark[2], chance)
            hint = WordHint.HELD if chance.random() < _HELD[mark[1]] else hint
            direction = Direction[(mark[3] or "neither").upper()]
            words += labelled(value, _ROLES.get(mark[1], plain), direction, hint)
        elif kind is ReplyKind.YES and chance.random() < 0.3:
            # "Yes, delete it" is no yes to "Shall I send it?".
            kind = ReplyKind.UNSURE
            words += labelled(chance.choice(VERBS), WordRole.MATTERS)
        else:
            words += labelled(chance.choice(VERBS), plain, hint=WordHint.OWN)
    return kind, words
