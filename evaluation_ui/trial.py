"""Tries one utterance against its reference, and keeps secret slots out of what comes of it."""

from dataclasses import replace
from datetime import datetime
from typing import NamedTuple

import numpy as np

from dialog.flow.alone import decide_alone
from dialog.listening import listen
from dialog.model.secret import MASK
from dialog.policy.decision import Decision, decide
from evaluation_ui.agreement.judge import Judge
from evaluation_ui.manifest import Reference
from evaluation_ui.scoring import Outcome, Scored
from recognizer.errors import SpidgetError

OTHER_SECRET = f"{MASK} (another)"
"""Stands for a concealed value that is not the expected one."""


class Trial(NamedTuple):
    reference: Reference
    outcome: Outcome
    decision: Decision
    """Its words are concealed as the dialog conceals them, but its slots are not."""


def try_utterance(
    said: listen.Utterance, reference: Reference, judge: Judge, now: datetime | None
) -> Trial:
    now = now or datetime.now().replace(microsecond=0)
    decision = decide_alone(said, judge.model, judge.datapool, now)
    outcome = Outcome.of(decision, np.zeros(0) if isinstance(said, str) else said, now)
    shown, concealed = without_secrets(reference, outcome, judge)
    if concealed.hypothesis == MASK and reference.text is not None and not isinstance(said, str):
        # To leave such rows out would flatter the rates, so their errors are counted first.
        if outcome.hypothesis == MASK:
            openly = listen.understand_alone(said, judge.model, judge.datapool, now)
            outcome = Outcome.of(decide(openly), said, now)
        counts = Scored("", reference, outcome, judge=judge).word_errors
        concealed = replace(concealed, concealed_errors=counts)
    return Trial(shown, concealed, decision)


def secret_names(judge: Judge) -> set[str]:
    return {name for command in judge.model.all_commands() for name in command.secrets}


def _secrets_in(intent: str | None, slots: dict[str, str] | None, judge: Judge) -> set[str]:
    commands = judge.commands_for(intent, slots or {})
    return {name for command in commands for name in command.secrets & (slots or {}).keys()}


def holds_secret(reference: Reference, judge: Judge) -> bool:
    """By its slots, or by its text, which a manifest may give without them."""
    if not secret_names(judge):
        return False
    commands = [(reference.intent, reference.slots), *reference.following]
    if any(_secrets_in(intent, slots, judge) for intent, slots in commands):
        return True
    try:
        typed = decide_alone(reference.text or "", judge.model, judge.datapool)
    except SpidgetError:  # Too long to tell.
        return True
    return any(heard.text == MASK for heard in typed.understood.n_best)


def without_secrets(
    reference: Reference, outcome: Outcome, judge: Judge
) -> tuple[Reference, Outcome]:
    """The two agree and differ where they did before."""
    was_said = holds_secret(reference, judge)
    now = Scored("", reference, outcome).now

    def expected(intent: str | None, slots: dict[str, str] | None) -> dict[str, str] | None:
        return slots and slots | dict.fromkeys(_secrets_in(intent, slots, judge), MASK)

    def found(intent: str, slots: dict[str, str], wanted: dict[str, str] | None) -> dict[str, str]:
        differences = judge.differences(intent, wanted or {}, slots, now)
        wrong = {key.partition(".")[0] for key, *_ in differences} & slots.keys()
        secrets = _secrets_in(intent, slots, judge)
        # A secret that was misheard may have ended up in any slot.
        hidden = secrets | wrong if was_said else secrets
        return slots | {n: OTHER_SECRET if n in wrong & {*(wanted or ())} else MASK for n in hidden}

    wanted_later = [slots for _, slots in reference.following] + [None] * len(outcome.following)
    outcome = replace(
        outcome,
        slots=found(outcome.intent, outcome.slots, reference.slots),
        best_guess=(outcome.best_guess[0], found(*outcome.best_guess, reference.slots)),
        following=[
            (intent, found(intent, slots, wanted))
            for (intent, slots), wanted in zip(outcome.following, wanted_later, strict=False)
        ],
    ) if secret_names(judge) else outcome  # fmt: skip
    if not was_said:
        return reference, outcome
    return (
        Reference(
            reference.text and MASK,
            reference.intent,
            expected(reference.intent, reference.slots),
            [(intent, expected(intent, slots)) for intent, slots in reference.following],
        ),
        replace(outcome, hypothesis=MASK, utterance=outcome.utterance and MASK),
    )
