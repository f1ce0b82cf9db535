"""The verdict on one act. Asking is cheap, and a wrong action is the worst result.

Only this folder may import this module, so nothing else can make a verdict.
"""

from enum import Enum, auto

from dialog.understanding.acts import Act, CommandAct, No, Pick, Yes
from dialog.understanding.doubts import MeaningDoubt, Misfit, OutOfRange, PoorlyHeard, Unlisted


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
    commits = isinstance(act, Yes | Pick)
    is_doubtful = act.has(MeaningDoubt) or (commits and act.has(PoorlyHeard))
    return Verdict.REJECT if is_doubtful else Verdict.ACT
