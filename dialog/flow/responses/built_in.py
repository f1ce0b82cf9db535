"""What the dialog does on cancel, help, repeat and back."""

from dataclasses import replace

from dialog.flow.dialog import Dialog
from dialog.flow.patterns.interrupt import interrupted_talk, resume_interrupted
from dialog.flow.patterns.resume import next_prompt
from dialog.flow.prompts.describing import examples_to_say
from dialog.flow.prompts.voice import joined
from dialog.flow.reporting import turn_of
from dialog.flow.responses.talk_changes import enter_talk
from dialog.flow.responses.undo import is_undo, undo_last_command
from dialog.flow.turn import Turn
from dialog.policy.decision import Decision
from dialog.understanding.acts import Cancel, GoBack, Help, Repeat


def on_cancel(dialog: Dialog, act: Cancel, decision: Decision) -> Turn:
    """In an event's talk, cancel the interruption. Otherwise cancel everything."""
    dialog.memory.forget_last_command()
    dialog.stack.clear_this_talk()
    if interrupted_talk(dialog):
        turn = _done(decision, resume_interrupted(dialog))
    else:
        turn = enter_talk(dialog, _done(decision, ""), dialog.model.initial)
    return (
        turn if turn.error else replace(turn, prompt=joined(dialog.messages.cancelled, turn.prompt))
    )


def on_help(dialog: Dialog, act: Help, decision: Decision) -> Turn:
    """Say what can be said, and put the question again."""
    return _done(decision, joined(help_text(dialog), dialog.question()))


def on_repeat(dialog: Dialog, act: Repeat, decision: Decision) -> Turn:
    """Say the last prompt again that was no apology."""
    return _done(decision, dialog.memory.last_answer)


def on_go_back(dialog: Dialog, act: GoBack, decision: Decision) -> Turn:
    """Return to the question before the last answer, or else to the talk before this one."""
    if is_undo(dialog, act):
        return undo_last_command(dialog, decision)
    if question := dialog.stack.pop_question():
        if question.form.before:
            dialog.stack.push(question.form.before)
    elif dialog.memory.visited:
        dialog.talks.place(dialog.memory.visited.pop())
    return _done(decision, next_prompt(dialog))


def help_text(dialog: Dialog) -> str:
    """Return the talk's own help, or else examples of what can be said now."""
    model = dialog.model
    if question := dialog.stack.question:
        expectations = question.expectations(model) + model.built_in
    elif own := dialog.talk_text("help"):
        return own
    else:
        expectations = dialog.expectations()
    examples = examples_to_say(expectations, model.language)
    return dialog.fill(dialog.messages.help, choices=examples) if examples else ""


def _done(decision: Decision, prompt: str) -> Turn:
    return replace(turn_of(decision), complete=True, prompt=prompt)
