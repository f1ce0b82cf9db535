"""Reads a telephone's keys as the answer to the dialog's question."""

import re
from collections.abc import Callable, Sequence

from dialog.flow.dialog import Dialog
from dialog.flow.state.question import Question
from dialog.languages.language import Language
from dialog.model.talk_model import Expectation
from dialog.understanding.acts import CommandAct, Match, act_for
from dialog.understanding.doubts import BadValue, RivalCommand
from dialog.understanding.replies.slot_answers import slot_answers
from dialog.understanding.result import Understanding
from dialog.understanding.typed_text import typed_hypothesis
from recognizer.errors import SpidgetError

MAX_KEYS = 64
_YES_AND_NO = {"1": "yes", "2": "no"}
"""The role of the reply that each key stands for."""
_KEYED_TYPES = ("number", "ordinal", "digits", "money", "dictation", None)


def understand_keys(
    keys: str, dialog: Dialog, read: Callable[[str, Sequence[Expectation]], Understanding]
) -> Understanding:
    """Return the acts of some keys. `read` understands typed text.

    A closing # is dropped, and * is the decimal point.
    """
    if not re.fullmatch(f"[0-9*#]{{0,{MAX_KEYS}}}", keys):
        raise SpidgetError(f"keys are 0 to 9, * and #, and at most {MAX_KEYS} at a time")
    entered, language = keys.removesuffix("#") or keys, dialog.model.language
    heard = typed_hypothesis(entered, language)
    if not entered:
        return Understanding(heard)
    question, expectations = dialog.stack.question, dialog.expectations()
    if question and (slot := question.asked) and not question.choices():
        command = question.form.command
        text = _as_value(entered, command.slot(slot).type, language)
        expectations = [slot_answers(dialog.model, command, slot, True)]
    elif chosen := _chosen_by(entered, question, expectations):
        return Understanding(heard, (act_for(Match(chosen, entered, 1.0, 1.0)),))
    else:
        text = "" if question else _as_value(entered, None, language)
    understood = read(text, expectations) if text else Understanding(heard)
    act = understood.likely_act
    # Keys are exact, so they never stand for a phrase that they merely come near.
    if isinstance(act, CommandAct) and (act.has(BadValue) or (act.slots and not act.leftover)):
        return understood.with_first_act(act.without(RivalCommand))
    return Understanding(heard, untaken=(entered,), had_secret=understood.had_secret)


def _chosen_by(
    entered: str, question: Question | None, expectations: Sequence[Expectation]
) -> Expectation | None:
    """Return the choice, the yes or no, or the command that these keys stand for."""
    if not question:
        return next((x for x in expectations if x.command and x.command.shape.key == entered), None)
    wanted = ("pick", entered) if question.choices() else (_YES_AND_NO.get(entered),) * 2
    return next((x for x in expectations if (x.role, x.intent) == wanted), None)


def _as_value(entered: str, kind: str | None, language: Language) -> str:
    """Return the keys as they would be typed, or nothing if they cannot be a value of this type."""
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
