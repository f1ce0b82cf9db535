"""Runs effects and moves between talks, all or nothing."""

from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from dataclasses import replace
from typing import Any

from dialog.files.text_files import log
from dialog.flow.dialog import Dialog
from dialog.flow.effects.host import ActionTimeoutError
from dialog.flow.effects.talk_machine import Passage
from dialog.flow.patterns.interrupt import interrupted_talk, resume_interrupted
from dialog.flow.patterns.resume import next_prompt
from dialog.flow.prompts.voice import joined
from dialog.flow.turn import Turn
from dialog.model.datapool import undone_on_error
from dialog.model.secret import Secret, scrubbed
from recognizer.errors import SpidgetError


def enter_talk(dialog: Dialog, turn: Turn, talk: str) -> Turn:
    """Enter a talk, and return the turn with that talk's prompt."""
    return run_effects(dialog, turn, lambda: dialog.talks.enter(talk))


def run_effects(dialog: Dialog, turn: Turn, effects: Callable[[], Passage]) -> Turn:
    """Run a step of the talk machine, and return the turn with its prompts or with its failure."""
    before = dialog.talk
    try:
        with all_or_nothing(dialog):
            passage = effects()
    except Exception as error:
        return report_failure(dialog, turn, error, turn.slots.values())
    prompts, talk = passage.prompts, dialog.talk
    if passage.resumes:
        prompts = [*prompts, resume_interrupted(dialog)]
    elif talk != before and talk == interrupted_talk(dialog):
        prompts = [*prompts[:-1], resume_interrupted(dialog)]
    elif talk != before:
        dialog.memory.note_visit(before)
        if talk == dialog.model.first_listening_talk():  # The dialog has started over.
            dialog.stack.forget_other_talks()
    return replace(turn, prompt=joined(*prompts))


@contextmanager
def all_or_nothing(dialog: Dialog) -> Iterator[None]:
    """If the block raises, put the talk and the datapool back as they were."""
    talk = dialog.talk
    try:
        with undone_on_error(dialog.datapool):
            yield
    except BaseException:
        dialog.talks.place(talk)
        raise


def report_failure(
    dialog: Dialog, turn: Turn, error: Exception, values: Iterable[Any] = ()
) -> Turn:
    """Log an error, and return the turn with an apology.

    `values` may hold secrets. The host may have put those into its error, and they are taken out.
    """
    secrets = [one for one in (*values, *dialog.datapool.values()) if isinstance(one, Secret)]
    is_ours, messages = isinstance(error, SpidgetError), dialog.messages
    cause = scrubbed(str(error) if is_ours else f"{type(error).__name__}: {error}", secrets)
    trace = None if is_ours or secrets else error
    log.warning("in the talk %r: %s", dialog.talk, cause, exc_info=trace)
    apology = messages.timed_out if isinstance(error, ActionTimeoutError) else messages.failed
    try:
        question = next_prompt(dialog)
    except SpidgetError:  # The question itself may be what cannot be worked out.
        question = ""
    return replace(turn, complete=False, error=cause, prompt=joined(apology, question))


def give_up(dialog: Dialog, turn: Turn) -> Turn:
    """Drop all waiting commands after too many failures, and go to the talk's `giveUp`."""
    dialog.memory.failures = 0
    dialog.stack.clear_this_talk()
    if refuge := dialog.talks.talk.inherited("give_up"):
        return enter_talk(dialog, turn, refuge)
    question = resume_interrupted(dialog) if interrupted_talk(dialog) else dialog.question()
    return replace(turn, prompt=joined(dialog.messages.give_up, question))
