"""Whether a command must be checked back with the user, from its first words until it is done.

Only a yes or a pick ends that need, since each choice says what would be done. These functions
say what becomes of it at each other step.
"""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from dialog.model.secret import MASK
from dialog.understanding.acts import Act, CommandAct
from dialog.understanding.doubts import MeaningDoubt, Unfinished
from recognizer.languages.words import Words


@dataclass(frozen=True)
class CheckBack:
    """The need for a yes before a command is carried out, and what to ask about."""

    heard: str = ""
    """Words that were hard to hear. Without them, the question is about what would be done."""
    leftover: Words = ()

    def needs_own_question(self, will_be_confirmed: bool) -> bool:
        """Whether to ask about it. Nobody is asked twice, so a `confirm` that follows will do."""
        return not will_be_confirmed


def check_back_for(act: Act) -> CheckBack | None:
    """Return what must be asked about an act that has been taken up."""
    if not isinstance(act, CommandAct) or act.is_clear:
        return None
    if act.has(Unfinished) and not act.slots:  # The signs are said back, which asks well enough.
        return None
    can_be_quoted = not act.has(MeaningDoubt) and act.match.utterance != MASK
    return CheckBack(act.match.utterance if can_be_quoted else "", act.leftover)


def after_answer(
    standing: CheckBack | None, act: CommandAct, was_offered: bool
) -> CheckBack | None:
    """Return what must be asked after more values were given.

    A correction does not end a doubt, so the corrected command is asked about in its turn. But
    naming one of the values that `was_offered` is a pick.
    """
    if standing and not was_offered:
        return CheckBack(leftover=standing.leftover + act.leftover)
    is_only_secrets = act.slots and act.slots.keys() <= act.command.secrets
    return None if is_only_secrets else check_back_for(act)


def secrets_to_repeat(act: CommandAct, earlier: Mapping[str, Any]) -> tuple[str, ...]:
    """Return the secrets to ask for again. None is said back, so one in doubt must come twice."""
    if not check_back_for(act):
        return ()
    secrets = ((name, slot) for name, slot in act.slots.items() if name in act.command.secrets)
    return tuple(name for name, slot in secrets if slot.value != earlier.get(name))


def after_dropping_a_value(standing: CheckBack | None, has_other_values: bool) -> CheckBack | None:
    """Return what must still be asked. Whatever else was in doubt still is."""
    if standing and (has_other_values or standing.leftover):
        return CheckBack(leftover=standing.leftover)
    return None


def when_only_one_is_left(standing: CheckBack | None) -> CheckBack:
    """Return what must be asked about a value that is left over, and was never picked."""
    return CheckBack(leftover=standing.leftover if standing else ())


def when_out_of_context(standing: CheckBack | None) -> CheckBack:
    """Return what must be asked about a command that would otherwise be done out of the blue.

    That is so once the talk has strayed from its utterance, or its model has been edited.
    """
    return standing or CheckBack()


def for_further_command(standing: CheckBack | None, is_noticed: bool) -> CheckBack | None:
    """Return what must be asked about the second or a later command of an utterance.

    A program that reads only a turn's first command would miss it. Unless it `is_noticed` in some
    other way, it waits for a yes, and so gets a turn of its own.
    """
    return standing if is_noticed else when_out_of_context(standing)
