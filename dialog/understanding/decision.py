"""The one decision: act, ask or reject. Asking is cheap, and a wrong action is the worst result."""

import math
from dataclasses import dataclass
from enum import Enum, auto
from typing import NamedTuple

from dialog import tuning
from dialog.model.shapes.settings import SettingsShape
from dialog.model.talk_model import Role
from dialog.understanding.words.account import Account


class Verdict(Enum):
    ACT = auto()
    ASK_IF_HEARD = auto()
    """The words are in doubt: "Did you say ...?"."""
    ASK_IF_MEANT = auto()
    """The words are clear, but they are not just this command: "Did you mean ...?"."""
    REJECT = auto()


class Likelihood(NamedTuple):
    """How sure the meaning matcher is. Each is a chance, given those before it."""

    in_scope: float
    intent: float
    slots: float


@dataclass(frozen=True)
class Evidence:
    role: Role
    acceptance: float
    """The chance that the sentence was said, whatever its slots hold."""
    confidence: float
    """The same with its slots, shared out among its rivals. A pick list settles its own slot."""
    account: Account
    is_guess: bool = False
    """Whether the words can be read in another way as well."""
    likelihood: Likelihood | None = None
    """None for a sentence of the phrases."""
    is_spoken: bool = False
    has_close_rival: bool = False
    """Whether another sentence, which would do something else, was heard almost as well."""


def decide(evidence: Evidence, settings: SettingsShape) -> Verdict:
    account = evidence.account
    if evidence.acceptance < settings.reject_below or account.says_the_opposite:
        return Verdict.REJECT
    likelihood = evidence.likelihood or Likelihood(1.0, 1.0, 1.0)
    if likelihood.in_scope < tuning.IN_SCOPE_TO_ASK:
        return Verdict.REJECT
    # Among several hypotheses, one nearly always makes a little sense.
    sense = evidence.confidence * math.prod(likelihood)
    if (
        evidence.is_spoken
        and evidence.likelihood
        and account.leftover
        and sense < tuning.SENSE_TO_ASK
    ):
        return Verdict.REJECT
    if evidence.role == "no":  # It sets nothing in motion.
        return Verdict.ACT
    is_plain = (
        account.is_settled
        and not evidence.is_guess
        and likelihood.in_scope >= tuning.IN_SCOPE_TO_ACT
        and likelihood.intent >= tuning.INTENT_TO_ACT
        and likelihood.slots >= tuning.SLOTS_TO_ACT
    )
    is_sure = evidence.confidence >= settings.confirm_below
    if evidence.role in ("command", "answer"):
        if not is_plain:
            return Verdict.ASK_IF_MEANT
        return Verdict.ACT if is_sure and not evidence.has_close_rival else Verdict.ASK_IF_HEARD
    # Nobody asks back about a yes or a pick. The open question is simply put again.
    commits = evidence.role in ("yes", "pick")
    return Verdict.ACT if is_plain and (is_sure or not commits) else Verdict.REJECT
