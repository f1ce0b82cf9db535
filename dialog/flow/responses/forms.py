"""What the dialog does with a command, and with an answer to one of its questions."""

from collections.abc import Sequence
from dataclasses import replace

from dialog.flow.dialog import Dialog
from dialog.flow.patterns.answers import acknowledgement, continues, with_values
from dialog.flow.patterns.collect import Collect
from dialog.flow.patterns.correct import with_slot_reopened
from dialog.flow.patterns.decline import Declined
from dialog.flow.patterns.digit_groups import asking_for_more
from dialog.flow.patterns.resume import (
    SetAside,
    next_prompt,
    note_change_of_subject,
    queue_further_commands,
    with_secrets_of,
)
from dialog.flow.patterns.which_command import with_rivals
from dialog.flow.patterns.which_slot import asking_which_slot
from dialog.flow.prompts.voice import joined
from dialog.flow.reporting import turn_of
from dialog.flow.responses.advance import advance
from dialog.flow.state.form import Form
from dialog.flow.state.question import Question
from dialog.flow.turn import Turn
from dialog.policy.decision import Decision
from dialog.understanding.acts import Act, CommandAct, NameSlot
from dialog.understanding.doubts import Unfinished, WhichSlot
from recognizer.ranking.results import Hypothesis


def on_values(dialog: Dialog, act: CommandAct, decision: Decision) -> Turn:
    """Begin a command, or add to the one that waits."""
    question, n_best = dialog.stack.question, decision.understood.n_best
    form = take_in(dialog, act, n_best)
    step: Form | Question = form
    if act.has(Unfinished):
        step = asking_for_more(form, act, question)
    elif question and act.has(WhichSlot):
        step = asking_which_slot(form, act, question)
    elif not form.before:
        step = with_rivals(form, act, n_best)
    queue_further_commands(dialog, decision.following)
    turn = advance(dialog, step, turn_of(decision))
    if not question or not isinstance(dialog.stack.question, Collect):
        return turn
    return replace(turn, prompt=joined(acknowledgement(act, question, form, dialog), turn.prompt))


def take_in(dialog: Dialog, act: CommandAct, n_best: Sequence[Hypothesis]) -> Form:
    """Take the open question off the stack, and return the form that the act's values go into."""
    question = dialog.stack.pop_question()
    if question and continues(act, question):
        return with_values(question, act)
    is_other_spidget = question and question.form.command.shape is not act.command.shape
    if question and is_other_spidget and question.form.is_worth_resuming:
        dialog.stack.push(SetAside(question))
    note_change_of_subject(dialog)
    dialog.memory.forget_last_command()
    form = Form.begun_by(act, n_best)
    return with_secrets_of(question.form, form) if question else form


def on_named_slot(dialog: Dialog, act: NameSlot, decision: Decision) -> Turn:
    """Ask for a slot again, also of a command that has just been declined."""
    top = dialog.stack.pop()
    question = top.question if isinstance(top, Declined) else top
    assert isinstance(question, Question)
    return advance(dialog, with_slot_reopened(question, act), turn_of(decision))


def on_short_reply(dialog: Dialog, act: Act, decision: Decision) -> Turn:
    """Let the open question say what follows from a yes, a no or a choice."""
    question = dialog.stack.pop_question()
    assert question
    step, heard = question.answer(act, dialog), turn_of(decision)
    if isinstance(step, Form | Question):
        remark, turn = question.remark_on(act, dialog), advance(dialog, step, heard)
        return replace(turn, prompt=joined(remark, turn.prompt))
    prompt = joined(dialog.messages.cancelled, next_prompt(dialog))
    if not dialog.stack.question:
        dialog.stack.push(step)
    return replace(heard, intent="cancel", complete=True, prompt=prompt)
