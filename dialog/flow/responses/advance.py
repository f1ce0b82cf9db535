"""Moves a form on: asks its next question, or carries out its command."""

from dataclasses import replace

from dialog.flow.dialog import Dialog
from dialog.flow.effects.talk_machine import Passage
from dialog.flow.patterns.browse import with_offer
from dialog.flow.patterns.order import form_of, question_about
from dialog.flow.patterns.resume import further_commands, next_further_command, take_up_waiting
from dialog.flow.prompts.voice import joined
from dialog.flow.reporting import given_values, turn_about
from dialog.flow.responses.talk_changes import give_up, report_failure, run_effects
from dialog.flow.state.form import Form
from dialog.flow.state.question import Question
from dialog.flow.turn import Turn


def advance(dialog: Dialog, step: Form | Question, heard: Turn) -> Turn:
    """Go on with a form that is not on the stack. `heard` is the turn so far."""
    form, objection = form_of(step), None
    try:
        form = dialog.rules.completed(form)
        question = question_about(form, step)
        if not form.has_choices and (not question or question.allows_checks):
            form, objection = dialog.rules.checked(form)
    except Exception as error:  # A check may be the host's code.
        return report_failure(dialog, _turn_about(form, heard), error, form.values.values())
    turn = _turn_about(form, heard)
    if not (question := question_about(form, step if objection is None else None)):
        return _carry_out(dialog, form, turn)
    refusals = dialog.memory.refusals
    if (
        objection is not None
        and refusals.get(form.to_ask[0], 0) >= dialog.model.settings.max_failures
    ):
        del refusals[form.to_ask[0]]
        turn = give_up(dialog, turn)
        return replace(turn, prompt=joined(objection, turn.prompt))
    dialog.stack.push(question := with_offer(question, dialog))
    return replace(
        turn,
        needs_confirmation=question.needs_confirmation,
        choices=tuple(question.choices()),
        prompt=joined(objection or "", dialog.question()),
        following=tuple(
            _turn_about(further, Turn(utterance=further.request.utterance))
            for further in further_commands(dialog)
        ),
    )


def _turn_about(form: Form, heard: Turn) -> Turn:
    unasked = replace(heard, needs_confirmation=False, choices=(), following=())
    return turn_about(form.command, form.slots, unasked)


def _carry_out(dialog: Dialog, form: Form, turn: Turn) -> Turn:
    turn = run_effects(dialog, replace(turn, complete=True), lambda: _effects_of(dialog, form))
    dialog.memory.name_failures = 0
    if turn.complete:
        dialog.memory.note_done(form)
        dialog.memory.note_for_undo(form)
    if not turn.complete or not (further := next_further_command(dialog)):
        return replace(turn, prompt=joined(turn.prompt, take_up_waiting(dialog)))
    dialog.stack.pop()
    heard = Turn(utterance=further.request.utterance, confidence=turn.confidence)
    then = advance(dialog, further, heard)
    following = (replace(then, following=(), talk=dialog.talk), *then.following)
    return replace(turn, prompt=joined(turn.prompt, then.prompt), following=following)


def _effects_of(dialog: Dialog, form: Form) -> Passage:
    shape = form.command.shape
    if shape.utterance:
        dialog.datapool[shape.utterance] = form.request.utterance
    if shape.n_best_list:
        dialog.datapool[shape.n_best_list] = list(form.request.n_best)
    passage = dialog.talks.carry_out(form.command, given_values(form.command, form.slots))
    if passage.entered and next_further_command(dialog):
        # The next talk's question is left out, since the further command answers it.
        return passage._replace(prompts=[*passage.prompts[:-1], ""])
    return passage
