"""Hands each decision to the function that responds to it."""

from collections.abc import Callable
from typing import Any

from dialog.flow.dialog import Dialog
from dialog.flow.patterns.decline import Declined
from dialog.flow.responses.asides import on_goodbye, on_hello, on_skip, on_thanks, on_wait, on_why
from dialog.flow.responses.built_in import on_cancel, on_go_back, on_help, on_repeat
from dialog.flow.responses.forms import on_named_slot, on_short_reply, on_values
from dialog.flow.responses.retry import on_rejection
from dialog.flow.turn import Turn
from dialog.policy.decision import Decision
from dialog.understanding.acts import (
    Act,
    AskAbout,
    AskForOthers,
    Cancel,
    EditItems,
    GiveValues,
    GoBack,
    Goodbye,
    Hello,
    Help,
    NameSlot,
    NarrowOffer,
    No,
    Pick,
    Repeat,
    Skip,
    StartCommand,
    Thanks,
    Wait,
    Why,
    Yes,
)

_RESPONSES: dict[type[Act], Callable[[Dialog, Any, Decision], Turn]] = {
    StartCommand: on_values,
    GiveValues: on_values,
    EditItems: on_values,
    NameSlot: on_named_slot,
    Yes: on_short_reply,
    No: on_short_reply,
    Pick: on_short_reply,
    NarrowOffer: on_short_reply,
    AskForOthers: on_short_reply,
    AskAbout: on_short_reply,
    Cancel: on_cancel,
    Help: on_help,
    Repeat: on_repeat,
    GoBack: on_go_back,
    Wait: on_wait,
    Why: on_why,
    Skip: on_skip,
    Thanks: on_thanks,
    Goodbye: on_goodbye,
    Hello: on_hello,
}


def respond(dialog: Dialog, decision: Decision) -> Turn:
    """Move the dialog on as the policy has decided, and return the turn."""
    if not (act := decision.act):
        return on_rejection(dialog, decision)
    dialog.memory.failures = dialog.memory.patience = 0
    if isinstance(dialog.stack.top, Declined) and not isinstance(act, NameSlot):
        dialog.stack.pop()
    return _RESPONSES[type(act)](dialog, act, decision)
