"""Answers: values may be given or changed at any question, and also by saying the command again."""

from dialog.flow.patterns.digit_groups import with_groups_joined
from dialog.flow.patterns.items import edited_by, with_item_doubts
from dialog.flow.patterns.offer import Offer
from dialog.flow.prompts.voice import joined
from dialog.flow.state.context import Context
from dialog.flow.state.form import Form
from dialog.flow.state.question import Question
from dialog.model.formulas.functions import said
from dialog.policy.check_back import after_answer, secrets_to_repeat, when_out_of_context
from dialog.understanding.acts import CommandAct, EditItems, GiveValues
from dialog.understanding.doubts import OutOfRange, Unlisted
from dialog.understanding.replies.slot_names import slot_label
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
    for key in refused_slots(act, form):
        slots.pop(key, None)
        unanswered = (key, *(other for other in unanswered if other != key))
    if result := edited_by(act, question):
        slots, unanswered = result.slots, result.reopened
    standing = when_out_of_context(form.check_back) if question.doubts_its_form else form.check_back
    return question.next_form(
        command=act.command,
        slots=slots,
        check_back=after_answer(standing, act, was_offered=isinstance(question, Offer)),
        is_confirmed=False,
        reopened=unanswered + secrets_to_repeat(act, form.values),
        defaulted=(),
        vouched=(),
    )


def refused_slots(act: CommandAct, form: Form) -> list[str]:
    """Return the slots that hold a value which the act refuses, and that it gives no other."""
    refused = act.refused if isinstance(act, GiveValues) else {}
    return [
        key
        for key, values in refused.items()
        if form.by_key.get(key) in values and key not in act.slots
    ]


def acknowledgement(act: CommandAct, question: Question, form: Form, context: Context) -> str:
    """Return what to say of a change or a refusal, before a question that would not show it."""
    if not isinstance(act, GiveValues) or isinstance(act, EditItems) or not form.to_ask:
        return ""
    earlier, command = question.form.said_slots, act.command
    changes = [
        context.fill(
            context.messages.changed,
            slot=slot_label(command, key),
            earlier=said(command.language, earlier[key].value),
            heard=said(command.language, slot.value),
        )
        for key, slot in act.slots.items()
        if key in earlier
        and earlier[key].value != slot.value
        and not slot.choices
        and key not in command.secrets
    ]
    return joined(*changes) or (context.messages.refused if act.refused and not act.slots else "")


def in_light_of(question: Question | None, understood: Understanding) -> Understanding:
    """Return the understanding with what only the open question can tell about its first act."""
    if not (act := understood.likely_act):
        return understood
    act = with_groups_joined(act, question)
    if question and isinstance(act, CommandAct) and continues(act, question):
        act = act if act.has(Unlisted, OutOfRange) else with_item_doubts(act, question)
    return understood.with_first_act(act)
