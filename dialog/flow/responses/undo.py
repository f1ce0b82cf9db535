"""Takes the last command back, by the effects that its author has given for that."""

from dataclasses import replace

from dialog.flow.dialog import Dialog
from dialog.flow.prompts.voice import joined
from dialog.flow.reporting import given_values, turn_about, turn_of
from dialog.flow.responses.talk_changes import run_effects
from dialog.flow.turn import Turn
from dialog.policy.decision import Decision
from dialog.understanding.acts import GoBack
from dialog.understanding.replies.short_replies import undo_reply


def is_undo(dialog: Dialog, act: GoBack) -> bool:
    """Whether "back" is about a command that is done. At a question, it is about an answer."""
    was_asked_for = act.match.expectation is undo_reply(dialog.model.language)
    return not dialog.stack.question and (was_asked_for or bool(dialog.memory.undoable))


def undo_last_command(dialog: Dialog, decision: Decision) -> Turn:
    """Return a turn with the intent "undo", and with the slots of the command that is undone."""
    turn, memory = turn_of(decision), dialog.memory
    if not memory.undoable:
        return replace(
            turn, intent="undo", prompt=joined(dialog.messages.nothing_to_undo, dialog.question())
        )
    form = memory.undoable[-1]
    turn = replace(turn_about(form.command, form.slots, turn), intent="undo", complete=True)
    slots = given_values(form.command, form.slots)
    turn = run_effects(dialog, turn, lambda: dialog.talks.undo(form.command, slots))
    if turn.complete:
        memory.undoable.pop()
        memory.forget_last_command()
    return turn
