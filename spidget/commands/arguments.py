"""Turns a command's arguments into a talk model. It imports little, so that `check` is quick."""

import re
from collections.abc import Sequence

from dialog.model.loading.loader import load_model
from dialog.model.talk_model import TalkModel
from recognizer.errors import SpidgetError
from spidget.shipped import find_model


def printable(text: str) -> str:
    """Without control characters, with which a list entry could steer the terminal."""
    return re.sub(r"[\x00-\x09\x0b-\x1f\x7f-\x9f]", " ", text)


def parse_list_files(assignments: Sequence[str]) -> dict[str, str]:
    files = {}
    for assignment in assignments:
        key, _, file = assignment.partition("=")
        if not key or not file:
            raise SpidgetError(f"--set {assignment}: expected KEY=FILE")
        files[key] = file
    return files


def open_model(model: str, assignments: Sequence[str], *, warn: bool = True) -> TalkModel:
    return load_model(find_model(model), parse_list_files(assignments), warn=warn)
