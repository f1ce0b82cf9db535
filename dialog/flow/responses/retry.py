"""What the dialog does after a silence or a rejection."""

from collections.abc import Sequence
from dataclasses import replace

from dialog.flow.dialog import Dialog
from dialog.flow.patterns.answers import with_values
from dialog.flow.patterns.browse import Browse, with_offer
from dialog.flow.patterns.collect import Collect
from dialog.flow.patterns.spell import Spell, spell_after_failure
from dialog.flow.prompts.voice import joined
from dialog.flow.reporting import turn_of
from dialog.flow.responses.built_in import help_text
from dialog.flow.responses.forms import take_in
from dialog.flow.responses.talk_changes import give_up
from dialog.flow.state.form import Form
from dialog.flow.turn import Turn
from dialog.model.formulas.expressions import fill
from dialog.policy.decision import Decision
from dialog.understanding.acts import CommandAct, GiveValues
from dialog.understanding.doubts import OutOfRange, Reservation, TooManyFit, Unlisted
from recognizer.ranking.results import Hypothesis


def on_rejection(dialog: Dialog, decision: Decision) -> Turn:
    """Say what went wrong and ask again, until the failures in a row are too many."""
    turn, memory = turn_of(decision), dialog.memory
    is_silence = decision.rejection == "noInput"
    if is_silence and memory.patience:
        memory.patience -= 1
        return turn
    own_apologies = dialog.talks.talk.inherited("no_input" if is_silence else "no_match") or []
    memory.failures += 1
    if memory.failures >= max(dialog.model.settings.max_failures, len(own_apologies) + 1):
        return give_up(dialog, turn)
    refused, n_best = decision.refused, decision.understood.n_best
    if refused:  # It has named something else, so "it" is no longer what was done last.
        memory.forget_last_command()
    if any(act.has(Reservation) for act in decision.understood.acts):
        return replace(turn, prompt=joined(dialog.messages.need_yes_or_no, dialog.question()))
    if not is_silence and (spell := _spelling_instead(dialog, refused, n_best)):
        dialog.stack.pop_question()
        dialog.stack.push(replace(spell, form=dialog.rules.completed(spell.form)))
        memory.failures = 0
    elif refused:
        _keep_the_rest(dialog, refused, n_best)
    else:
        return replace(turn, prompt=_apology(dialog, is_silence, own_apologies))
    complaint = _complaint(dialog, refused) if refused else dialog.messages.no_match
    return replace(turn, prompt=joined(complaint, dialog.question()))


def _apology(dialog: Dialog, is_silence: bool, own_apologies: Sequence[str]) -> str:
    """Return an apology that says more with each failure in a row."""
    failures = dialog.memory.failures
    if own_apologies:
        words = fill(own_apologies[min(failures, len(own_apologies)) - 1], dialog.datapool)
        return joined(words, dialog.question() if dialog.stack.question else "")
    words = dialog.messages.no_input if is_silence else dialog.messages.no_match
    return joined(words, help_text(dialog) if failures > 1 else "", dialog.question())


def _complaint(dialog: Dialog, refused: CommandAct) -> str:
    """Return sentences that say back the names and values which could not be taken."""
    messages, between = dialog.messages, f" {dialog.model.language.prompt_words.and_} "
    names = between.join(doubt.said.rstrip(".?!") for doubt in refused.doubts_of(Unlisted))
    about_names = messages.too_many if refused.has(TooManyFit) else messages.unlisted
    refusals = (doubt.refusal for doubt in refused.doubts_of(OutOfRange))
    return joined(
        dialog.fill(about_names, heard=names) if names else "",
        *(
            dialog.fill(messages.out_of_range, heard=said, range=allowed)
            for said, allowed in refusals
        ),
    )


def _spelling_instead(
    dialog: Dialog, refused: CommandAct | None, n_best: Sequence[Hypothesis]
) -> Spell | None:
    """Count a name that has failed, and return the request to spell it if that is due."""
    question = dialog.stack.question
    if isinstance(question, Spell | Browse):
        return None
    if not refused:
        asked = [question.asked] if question and question.asked else []
        return spell_after_failure(question.form, asked, dialog) if question else None
    slots = [doubt.slot for doubt in refused.doubts_of(Unlisted)]
    if not slots or refused.command.is_nested or refused.has(TooManyFit):
        return None
    if question and question.form.command.shape is refused.command.shape:
        return spell_after_failure(with_values(question, refused), slots, dialog)
    if question and question.form.is_worth_resuming:  # An aside must not push the form away.
        return None
    return spell_after_failure(Form.begun_by(refused, n_best), slots, dialog)


def _keep_the_rest(dialog: Dialog, refused: CommandAct, n_best: Sequence[Hypothesis]) -> None:
    """Keep the command and its other slots, and ask for those that could not be taken."""
    earlier = dialog.stack.question
    if refused.command.is_nested and earlier:
        return  # An edit is taken whole or not at all.
    goes_on = refused.has(OutOfRange, TooManyFit) or isinstance(refused, GiveValues)
    if not goes_on and not refused.command.is_form:
        return  # "Call Zork" is over once it is known that there is no Zork.
    unlisted = [doubt.slot for doubt in refused.doubts_of(Unlisted)]
    out_of_range = [doubt.slot for doubt in refused.doubts_of(OutOfRange)]
    form = dialog.rules.completed(
        take_in(dialog, refused, n_best).reopening(*out_of_range, *unlisted)
    )
    is_still_spelling = isinstance(earlier, Spell) and earlier.asked in unlisted
    if (
        isinstance(earlier, Browse)
        and form.to_ask[:1] == [earlier.asked]
        and form.slots == earlier.form.slots
    ):
        dialog.stack.push(earlier)
    else:
        dialog.stack.push(Spell(form) if is_still_spelling else with_offer(Collect(form), dialog))
