"""Reads a telephone's keys as the answer to the dialog's question."""

import re
from collections.abc import Callable, Sequence
from dataclasses import replace

from dialog.flow.pending import Pending
from dialog.languages.language import Language
from dialog.model.talk_model import Expectation, TalkModel
from dialog.understanding.decision import Verdict
from dialog.understanding.reader import typed_hypothesis
from dialog.understanding.replies.slot_answers import slot_answers
from dialog.understanding.result import Understanding
from recognizer.errors import SpidgetError

MAX_KEYS = 64
_YES_AND_NO = {"1": "yes", "2": "no"}
_KEYED_TYPES = ("number", "ordinal", "digits", "money", "dictation", None)


def understand_keys(
    keys: str,
    pending: Pending | None,
    expectations: Sequence[Expectation],
    model: TalkModel,
    read: Callable[[str, Sequence[Expectation]], Understanding],
) -> Understanding:
    """A closing # is dropped, and * is the decimal point. `read` understands typed text."""
    if not re.fullmatch(f"[0-9*#]{{0,{MAX_KEYS}}}", keys):
        raise SpidgetError(f"keys are 0 to 9, * and #, and at most {MAX_KEYS} at a time")
    entered = keys.removesuffix("#") or keys
    heard = typed_hypothesis(entered, model.language)
    if not entered:
        return Understanding(heard, rejection="noInput")
    expectation, text, answers = None, "", expectations
    if pending and (slot := pending.asked):
        text = _as_value(entered, pending.command.slot(slot).type, model.language)
        answers = [slot_answers(model, pending.command, slot, True)]
    elif pending:
        picking = pending.question in ("pick", "either")
        wanted = ("pick", entered) if picking else (_YES_AND_NO.get(entered),) * 2
        expectation = next((x for x in expectations if (x.role, x.intent) == wanted), None)
    else:
        expectation = next(
            (x for x in expectations if x.command and x.command.shape.key == entered), None
        )
        text = _as_value(entered, None, model.language)
    if expectation:
        return Understanding(heard, expectation, {}, entered, 1.0, 1.0, verdict=Verdict.ACT)
    understood = read(text, answers) if text else None
    # Keys are exact, so they never stand for a phrase that they merely come near.
    if understood and (understood.meant or (understood.slots and not understood.leftover)):
        return replace(understood, rivals=())
    had_secret = bool(understood and understood.had_secret)
    return Understanding(heard, rejection="noMatch", leftover=(entered,), had_secret=had_secret)


def _as_value(entered: str, kind: str | None, language: Language) -> str:
    """The keys as they would be typed, or nothing if they cannot be a value of this type."""
    if kind == "yesNo":
        return language.say(entered == "1") if entered in _YES_AND_NO else ""
    if kind not in _KEYED_TYPES or not re.fullmatch(r"\d+|\d*\*\d+", entered):
        return ""
    whole, point, decimals = entered.partition("*")
    if kind in ("number", "money") or (point and kind is None):
        return f"{int(whole or 0)}{point and '.'}{decimals}"
    return (
        ""
        if point
        else language.ordinal(int(whole))
        if kind == "ordinal" and len(whole) < 10
        else whole
    )
