"""What the dialog does when the host raises an event."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from dialog.flow.dialog import Dialog
from dialog.flow.patterns.interrupt import interrupt, resume_interrupted
from dialog.flow.prompts.voice import joined
from dialog.flow.responses.talk_changes import all_or_nothing, report_failure
from dialog.flow.turn import Turn


def on_event(dialog: Dialog, event: str, items: Mapping[str, Any]) -> Turn:
    """Set the event's datapool items and apply its effects. It may interrupt the talk."""
    turn, talk, has_items = Turn(intent=event, complete=True), dialog.talk, False
    try:
        with all_or_nothing(dialog):
            dialog.datapool.update(items)
            has_items = True
            passage = dialog.talks.raise_event(event)
    except Exception as error:
        if not has_items:  # A bad item is the caller's mistake, and no failed turn.
            raise
        return report_failure(dialog, turn, error)
    if passage.resumes:  # Such as a caller who hangs up while it still rings.
        return replace(turn, prompt=joined(*passage.prompts, resume_interrupted(dialog)))
    if dialog.talk != talk:
        interrupt(dialog, talk)
        return replace(turn, prompt=joined(*passage.prompts))
    # The event's talks, if it has any, have come back already.
    said = passage.prompts[:-1] if passage.entered else passage.prompts
    return replace(turn, prompt=joined(*said, dialog.question()))
