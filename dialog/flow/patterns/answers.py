"""Answers: values may be given or changed at any question, and also by saying the command again."""

from dialog.flow.patterns.digit_groups import with_groups_joined
from dialog.flow.patterns.items import edited_by, with_item_doubts
from dialog.flow.patterns.offer import Offer
from dialog.flow.state.form import Form
from dialog.flow.state.question import Question
from dialog.policy.check_back import after_answer, secrets_to_repeat
from dialog.understanding.acts import CommandAct, GiveValues
from dialog.understanding.doubts import OutOfRange, Unlisted
from dialog.understanding.result import Understanding


def continues(act: CommandAct, question: Question) -> bool:
    """Whether the act adds to the question's form, and begins no new one."""
    if isinstance(act, GiveValues):
        return True
    form, command = question.form, act.command
    is_same_spidget = form.command.shape is command.shape
    return is_same_spidget and form.is_worth_resuming and (command.is_form or command.is_nested)


def with_values(question: Question, act: CommandAct) -> Form:
    """Return the question's form with the act's values. It must then be confirmed anew."""
    form = question.form
    slots = form.said_slots | dict(act.slots)
    unanswered = tuple(slot for slot in form.reopened if slot not in act.slots)
    if result := edited_by(act, question):
        slots, unanswered = result.slots, result.reopened
    return question.next_form(
        command=act.command,
        slots=slots,
        check_back=after_answer(form.check_back, act, was_offered=isinstance(question, Offer)),
        is_confirmed=False,
        reopened=unanswered + secrets_to_repeat(act, form.values),
        defaulted=(),
        vouched=(),
    )


def in_light_of(question: Question | None, understood: Understanding) -> Understanding:
    """Return the understanding with what only the open question can tell about its first act."""
    if not (act := understood.likely_act):
        return understood
    act = with_groups_joined(act, question)
    if question and isinstance(act, CommandAct) and continues(act, question):
        act = act if act.has(Unlisted, OutOfRange) else with_item_doubts(act, question)
    return understood.with_first_act(act)
