"""What the commands share: the terminal, and how a turn is shown."""

from collections.abc import Sequence
from pathlib import Path

from rich.console import Console

from dialog.flow.turn import Turn
from dialog.values.plain import plain
from evaluation_ui.setup import Setup
from spidget.commands.arguments import parse_list_files, printable
from spidget.shipped import find_model

# Markup is off, since names such as "[bold]" must stay text.
out = Console(markup=False, highlight=False, emoji=False, soft_wrap=True)
err = Console(markup=False, highlight=False, emoji=False, soft_wrap=True, stderr=True)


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
    note += f", left over: {' '.join(turn.leftover)}" if turn.leftover else ""
    note += f", by meaning, like {turn.nearest[0]!r}" if turn.nearest else ""
    own = printable(f"{turn.intent}{slots}  (confidence {turn.confidence:.2f}{note})")
    return "; then ".join([own, *map(describe, turn.following)])
