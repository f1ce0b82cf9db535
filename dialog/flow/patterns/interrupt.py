"""Events: the host interrupts a talk, which goes on later just where it stood."""

from dataclasses import dataclass

from dialog.flow.dialog import Dialog
from dialog.flow.patterns.resume import SetAside, next_prompt
from dialog.flow.state.frame import Frame


@dataclass(frozen=True)
class Interruption(Frame):
    """Marks where an event has led into another talk. The frames below belong to `talk`."""

    name = "interruption"
    is_boundary = True
    talk: str
    visited: tuple[str, ...]


def interrupt(dialog: Dialog, talk: str) -> None:
    """Set aside the talk that an event has just left, with all that waits in it."""
    dialog.stack.push(Interruption(talk, tuple(dialog.memory.visited)))
    dialog.memory.visited, dialog.memory.failures = [], 0


def interrupted_talk(dialog: Dialog) -> str | None:
    """Return the talk that the latest event has interrupted, if that is still to be resumed."""
    boundary = dialog.stack.boundary
    return boundary.talk if isinstance(boundary, Interruption) else None


def resume_interrupted(dialog: Dialog) -> str:
    """Return to the talk that the latest event has interrupted, and return its question."""
    dialog.stack.clear_this_talk()
    interruption = dialog.stack.pop()
    assert isinstance(interruption, Interruption)
    dialog.talks.place(interruption.talk)
    dialog.memory.visited, dialog.memory.failures = list(interruption.visited), 0
    if question := dialog.stack.pop_question():
        dialog.stack.push(SetAside(question))
    return next_prompt(dialog)
