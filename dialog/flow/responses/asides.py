"""What the dialog does on wait, why, skip, thanks, goodbye and hello.

Older programs act on every complete turn, and do not know these intents. So such a turn is
complete only if the model lists its command.
"""

from dataclasses import replace

from dialog.flow.dialog import Dialog
from dialog.flow.prompts.voice import joined
from dialog.flow.reporting import turn_of
from dialog.flow.responses.advance import advance
from dialog.flow.turn import Turn
from dialog.policy.decision import Decision
from dialog.understanding.acts import Act, Goodbye, Hello, Skip, Thanks, Wait, Why

PATIENT_SILENCES = 5
"""After "hold on", so many silences in a row pass without a word and are no failure."""


def on_wait(dialog: Dialog, act: Wait, decision: Decision) -> Turn:
    """Leave the question open, and be patient."""
    dialog.memory.patience = PATIENT_SILENCES
    return _aside(dialog, act, decision, dialog.messages.wait)


def on_why(dialog: Dialog, act: Why, decision: Decision) -> Turn:
    """Give the reason, and ask again."""
    return _aside(dialog, act, decision, dialog.messages.why, dialog.question())


def on_skip(dialog: Dialog, act: Skip, decision: Decision) -> Turn:
    """Go on without the slot that was asked for. If it is required, say so and ask again."""
    question = dialog.stack.question
    if question and (key := question.asked):
        form = question.form
        without = question.next_form(reopened=tuple(one for one in form.reopened if one != key))
        is_optional = key in form.slots or form.command.slot(key).default is not None
        if is_optional and key not in dialog.rules.completed(without).to_ask:
            dialog.stack.pop()
            return advance(dialog, without, turn_of(decision))
    return _aside(dialog, act, decision, dialog.messages.cannot_skip, dialog.question())


def on_thanks(dialog: Dialog, act: Thanks, decision: Decision) -> Turn:
    """Answer in kind. A question about a command is put again."""
    question = dialog.question() if dialog.stack.question else ""
    return _aside(dialog, act, decision, dialog.messages.thanks, question)


def on_goodbye(dialog: Dialog, act: Goodbye, decision: Decision) -> Turn:
    """Drop the commands that wait, so that nobody else can finish them."""
    dialog.stack.clear_this_talk()
    dialog.memory.forget_last_command()
    dialog.memory.undoable = []
    return _aside(dialog, act, decision, dialog.messages.goodbye)


def on_hello(dialog: Dialog, act: Hello, decision: Decision) -> Turn:
    """Answer in kind, and ask again."""
    return _aside(dialog, act, decision, dialog.messages.hello, dialog.question())


def _aside(dialog: Dialog, act: Act, decision: Decision, *prompts: str) -> Turn:
    is_listed = act.match.expectation in dialog.model.built_in
    return replace(turn_of(decision), complete=is_listed, prompt=joined(*prompts))
