"""Finds a sentence that says all of a command, also where that was put together in a dialog."""

from collections.abc import Iterable, Iterator
from itertools import chain

from dialog.flow.alone import decide_alone
from dialog.flow.prompts.describing import describe
from dialog.flow.reporting import turn_of
from dialog.flow.turn import Turn
from dialog.model.datapool import Datapool
from dialog.model.talk_model import TalkModel


def sentence_for(
    turn: Turn, said: Iterable[str], model: TalkModel, datapool: Datapool
) -> str | None:
    """A phrase of the model that gives this turn's intent and slots when it is said alone.

    What the user has `said` is tried first. It will not do after "no, the back door".
    """
    for text in chain(said, _phrases_with_values(turn, model)):
        decision = decide_alone(text, model, datapool)
        read = turn_of(decision)
        is_plain = read.matcher == "phrases" and decision.is_sure
        if decision.act and is_plain and (read.intent, read.slots) == (turn.intent, turn.slots):
            return decision.act.match.said
    return None


def _phrases_with_values(turn: Turn, model: TalkModel) -> Iterator[str]:
    for command in model.all_commands():
        has_same_fixed = all(turn.slots.get(key) == value for key, value in command.fixed.items())
        has_all_slots = turn.slots.keys() <= {*command.calls, *command.fixed}
        if command.shape.intent == turn.intent and has_same_fixed and has_all_slots:
            yield describe(command, turn.slots)
