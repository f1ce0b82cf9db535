"""Interrupt and resume: a command waits below another, and is taken up when that is over."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from dialog.flow.dialog import Dialog
from dialog.flow.patterns.browse import with_offer
from dialog.flow.patterns.clarify import Clarify
from dialog.flow.patterns.order import question_about
from dialog.flow.prompts.describing import describe
from dialog.flow.prompts.voice import joined
from dialog.flow.state.form import Form
from dialog.flow.state.frame import Frame
from dialog.flow.state.question import Question
from dialog.policy.check_back import for_further_command, when_out_of_context
from dialog.policy.decision import Decision
from dialog.understanding.acts import CommandAct


@dataclass(frozen=True)
class SetAside(Frame):
    """A question that another command or an event has interrupted."""

    name = "setAside"
    question: Question

    @property
    def form(self) -> Form:
        """The command that waits."""
        return self.question.form

    def with_form(self, form: Form) -> "SetAside":
        """Return the same frame about a changed form."""
        return SetAside(replace(self.question, form=form))


@dataclass(frozen=True)
class Queued(Frame):
    """A further command of an utterance, whose turn has not come yet."""

    name = "queued"
    form: Form

    def with_form(self, form: Form) -> "Queued":
        """Return the same frame about a changed form."""
        return Queued(form)


def queue_further_commands(dialog: Dialog, following: Sequence[Decision]) -> None:
    """Put an utterance's further commands on the stack, the next one on top."""
    are_read = dialog.reads_following or dialog.model.settings.several_at_once
    for decision in reversed(following):
        assert isinstance(decision.act, CommandAct)
        form = Form.begun_by(decision.act, decision.understood.n_best, is_further=True)
        has_effect = dialog.host_acts and form.command.shape.action
        is_noticed = are_read or has_effect or question_about(dialog.rules.completed(form))
        check_back = for_further_command(form.check_back, bool(is_noticed))
        dialog.stack.push(Queued(replace(form, check_back=check_back)))


def further_commands(dialog: Dialog) -> list[Form]:
    """Return the further commands that wait in this talk, the next one first."""
    frames = reversed(dialog.stack.in_this_talk)
    waiting = (frame.form for frame in frames if isinstance(frame, SetAside | Queued))
    return [form for form in waiting if form.request.is_further]


def next_further_command(dialog: Dialog) -> Form | None:
    """Return the further command on top of the stack, if this talk listens for it."""
    top = dialog.stack.top
    if isinstance(top, SetAside | Queued) and top.form.request.is_further:
        return top.form if top.form.command.expectation in dialog.commands() else None
    return None


def note_change_of_subject(dialog: Dialog) -> None:
    """Make the further commands wait for a yes, since the talk has strayed from their utterance."""

    def asked_about(frame: Frame) -> Frame:
        if not isinstance(frame, SetAside | Queued) or not frame.form.request.is_further:
            return frame
        check_back = when_out_of_context(frame.form.check_back)
        return frame.with_form(replace(frame.form, check_back=check_back))

    dialog.stack.in_this_talk = [*map(asked_about, dialog.stack.in_this_talk)]


def take_up_waiting(dialog: Dialog) -> str:
    """Take up the last waiting command that can still be given, and return its question.

    It returns nothing if a question is open already, or if nothing waits.
    """
    stack, notes = dialog.stack, []
    if stack.question:
        return ""
    note_change_of_subject(dialog)
    while isinstance(waiting := stack.top, SetAside | Queued):
        stack.pop()
        form = waiting.form
        if form.command.expectation in dialog.commands():
            stack.push(_renewed_question(dialog, waiting))
            notes.append(dialog.question())
        elif form.request.is_further:
            notes.append(
                dialog.fill(dialog.messages.not_now, heard=describe(form.command, form.values))
            )
    return joined(*notes)


def next_prompt(dialog: Dialog) -> str:
    """Return the open question, that of a command which is taken up again, or the talk's prompt."""
    return take_up_waiting(dialog) or dialog.question()


def _renewed_question(dialog: Dialog, waiting: SetAside | Queued) -> Question:
    """Return what to ask now. Whatever has changed, nothing is done without one more answer."""
    earlier = waiting.question if isinstance(waiting, SetAside) else Clarify(waiting.form)
    form = dialog.rules.completed(replace(waiting.form, vouched=()))
    return with_offer(question_about(form, earlier) or earlier, dialog)


def with_secrets_of(interrupted: Form, form: Form) -> Form:
    """Return a form with the PIN of the one that it interrupts, if both have just the same slot.

    Its own checks still run on the value.
    """
    shared = {
        name: interrupted.slots[name]
        for name in form.command.secrets.intersection(interrupted.slots, interrupted.vouched)
        if form.command.slot(name) == interrupted.command.slot(name)
    }
    return replace(form, slots={**shared, **form.slots})
