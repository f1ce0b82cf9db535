"""What the commands share: the terminal, and a model loaded from their arguments."""

import re
from collections.abc import Sequence
from pathlib import Path

from rich.console import Console

from dialog.loading.loader import load_model
from dialog.model import TalkModel
from dialog.slots.source import plain
from dialog.turn import Turn
from evaluation_ui.setup import Setup
from recognizer.errors import SpidgetError
from spidget.shipped import find_model

# Markup is off, since names such as "[bold]" must stay text.
out = Console(markup=False, highlight=False, emoji=False, soft_wrap=True)
err = Console(markup=False, highlight=False, emoji=False, soft_wrap=True, stderr=True)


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


def open_model(model: str, assignments: Sequence[str]) -> TalkModel:
    return load_model(find_model(model), parse_list_files(assignments))


def setup_of(
    model: str, assignments: Sequence[str], first_best: bool, noise: Path | None = None
) -> Setup:
    return Setup(find_model(model), tuple(parse_list_files(assignments).items()), first_best, noise)


def describe(turn: Turn) -> str:
    if turn.unlisted:
        names = ", ".join(f"{slot} {heard!r}" for slot, heard in turn.unlisted.items())
        return printable(f"rejected: {names} is not in its list")
    if turn.intent is None:
        return (
            printable(f"rejected: heard {turn.n_best[0].text!r}")
            if turn.n_best
            else "rejected: no speech"
        )
    slots = "".join(f"  {name}={plain(value)!r}" for name, value in turn.slots.items())
    note = ", to be confirmed" if turn.needs_confirmation else ""
    return printable(f"{turn.intent}{slots}  (confidence {turn.confidence:.2f}{note})")
