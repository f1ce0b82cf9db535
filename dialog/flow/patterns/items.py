"""Items: adds to an order, and removes or changes its items, whatever question is open."""

from dataclasses import replace

from dialog.flow.patterns.correct import Correct
from dialog.flow.patterns.item_editing import Edited, NoSuchItemError, edited
from dialog.flow.state.question import Question
from dialog.understanding.acts import CommandAct, Edit, EditItems, StartCommand
from dialog.understanding.doubts import NoSuchItem, WhichItem


def edited_by(act: CommandAct, question: Question) -> Edited | None:
    """Return the form's slots after the act, if it edits items. Raises NoSuchItemError."""
    if isinstance(act, StartCommand) and act.command.is_nested:  # Said again, it orders more.
        act = EditItems(act.match, command=act.command, slots=act.slots, edit=Edit.GIVE)
    if not isinstance(act, EditItems):
        return None
    if act.edit is Edit.GIVE and isinstance(question, Correct):
        act = replace(act, edit=Edit.RESTATE)
    return edited(question.form, act, question.asked)


def with_item_doubts(act: CommandAct, question: Question) -> CommandAct:
    """Try an edit on the items as they are, and name what is doubtful about it."""
    try:
        result = edited_by(act, question)
    except NoSuchItemError:
        return act.doubted(NoSuchItem())
    return act.doubted(WhichItem()) if result and result.is_guess else act
