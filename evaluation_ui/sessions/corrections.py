"""What the experimenter says that a take really said and meant."""

from dataclasses import replace

from dialog.files.text_files import did_you_mean
from dialog.model.secret import MASK
from evaluation_ui.agreement.judge import Judge
from evaluation_ui.agreement.slot_cells import SlotCells
from evaluation_ui.manifest import Reference, read_following
from evaluation_ui.scoring import Outcome
from evaluation_ui.sessions.records import Take
from evaluation_ui.trial import holds_secret, without_secrets
from recognizer.errors import SpidgetError


def slots_by_intent(judge: Judge) -> dict[str, list[str]]:
    """All that can be meant."""
    found: dict[str, list[str]] = {}
    for command in judge.model.all_commands():
        names = [*found.get(command.shape.intent, ()), *command.shape.named_slots]
        found[command.shape.intent] = list(dict.fromkeys(names))
    # A "no" cancels the command that waits, whether or not the model has the word "cancel".
    others = ["cancel", *(expectation.intent for expectation in judge.model.built_in)]
    return found | {intent: [] for intent in others if intent not in found}


def as_recognized(outcome: Outcome) -> Reference:
    return Reference(outcome.hypothesis, outcome.intent, outcome.slots, [*outcome.following])


def correction_of(
    take: Take, text: str, intent: str, slots: dict[str, str], following: str, judge: Judge
) -> Reference:
    """Read like a row of a manifest. An empty intent means that it should be rejected."""
    known, cells = slots_by_intent(judge), SlotCells(judge)
    if intent and intent not in known:
        raise SpidgetError(f"The model has no intent {intent!r}.{did_you_mean(intent, known)}")
    given = {name: cell.strip() for name, cell in slots.items() if cell.strip()}
    for name in given.keys() - {*known.get(intent, ())}:
        raise SpidgetError(f"{intent or 'What should be rejected'} has no slot {name!r}.")
    try:
        read = cells.read(intent, given, take.clock)
        reference = Reference(text, intent, read, read_following(following, cells, take.clock))
    except ValueError as error:
        raise SpidgetError(str(error)) from None
    # A secret that an earlier turn gave stands masked among the slots, and is not in these words.
    typed = replace(reference, slots={k: v for k, v in read.items() if v != MASK})
    if take.is_concealed or holds_secret(typed, judge):
        return replace(without_secrets(reference, Outcome(), judge)[0], text=MASK)
    return reference
