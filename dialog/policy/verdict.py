"""The verdict on one act. Asking is cheap, and a wrong action is the worst result.

Only this folder may import this module, so nothing else can make a verdict.
"""

from dataclasses import replace
from enum import Enum, auto

from dialog import tuning
from dialog.understanding.acts import Act, CommandAct, Goodbye, No, Pick, Yes
from dialog.understanding.doubts import (
    CloseRival,
    Doubt,
    MeaningDoubt,
    Misfit,
    OutOfRange,
    PoorlyHeard,
    RivalCommand,
    Unlisted,
    UnsureMeaning,
)


class Verdict(Enum):
    """What the dialog does about an act."""

    ACT = auto()
    ASK = auto()
    """Take it up, but carry nothing out before the user has answered a question about it."""
    REJECT = auto()


def verdict_on(act: Act) -> Verdict:
    """Return the verdict that the act's doubts call for."""
    if act.has(Misfit, Unlisted, OutOfRange):
        return Verdict.REJECT
    if isinstance(act, CommandAct):
        return Verdict.ASK if act.doubts or act.has_choices else Verdict.ACT
    if isinstance(act, No):  # It sets nothing in motion.
        return Verdict.ACT
    # Nobody asks back about a short reply. The open question is simply put again.
    commits = isinstance(act, Yes | Pick | Goodbye)
    is_doubtful = act.has(MeaningDoubt) or (commits and act.has(PoorlyHeard))
    return Verdict.REJECT if is_doubtful else Verdict.ACT


def as_far_as_it_matters(act: Act) -> Act:
    """Return the act without the slight doubts that a `harmless` command may pass over.

    Words left over are never slight: "turn it up tomorrow" is still not "turn it up".
    """
    if not isinstance(act, CommandAct) or not act.command.shape.harmless:
        return act

    def is_slight(doubt: Doubt) -> bool:
        if isinstance(doubt, UnsureMeaning):
            return min(doubt.likelihood) >= tuning.HARMLESS_MEANING
        if isinstance(doubt, PoorlyHeard):
            return doubt.confidence >= tuning.HARMLESS_HEARING
        return isinstance(doubt, CloseRival | RivalCommand)

    return replace(act, doubts=()) if all(map(is_slight, act.doubts)) else act
