"""A string of digits or letters that comes in groups, over several turns."""

from dataclasses import replace
from typing import NamedTuple

from dialog.flow.pending import Pending
from dialog.model.shapes.slot import SlotShape
from dialog.understanding.decision import Verdict
from dialog.understanding.result import FilledSlot, Understanding


class Group(NamedTuple):
    slot: str
    signs: str


def _too_short(understood: Understanding) -> tuple[Group, SlotShape] | None:
    meant = understood.meant
    if not meant or not meant.command or understood.unlisted or len(understood.refusals) != 1:
        return None
    ((slot, (said, _)),) = understood.refusals.items()
    shape, signs = meant.command.slot(slot), said.replace(" ", "")
    if shape.type not in ("digits", "spelling") or len(signs) >= (shape.min or 0) or meant.leftover:
        return None
    # A secret is not said back, so nobody could notice a mistake in it.
    return None if shape.secret and not meant.is_sure else (Group(slot, signs), shape)


def _earlier(pending: Pending | None, group: Group, understood: Understanding) -> str:
    meant = understood.meant
    goes_on = pending and meant and pending.asked == group.slot and pending.command is meant.command
    return "".join(pending.groups) if pending and goes_on else ""


def with_earlier_groups(understood: Understanding, pending: Pending | None) -> Understanding:
    """If this is the last group, the same as if the whole string had been said."""
    if not (found := _too_short(understood)) or not understood.meant:
        return understood
    (group, shape), meant = found, understood.meant
    whole = _earlier(pending, group, understood) + group.signs
    if len(whole) > (shape.max or len(whole)):
        refusal = understood.refusals[group.slot]._replace(said=" ".join(whole))
        return replace(understood, refusals={group.slot: refusal})
    if len(whole) < (shape.min or 0):
        return understood
    slots = {**meant.slots, group.slot: FilledSlot(whole, meant.confidence)}
    said = meant.utterance if meant.verdict is Verdict.ACT else " ".join(whole)
    return replace(meant, n_best=understood.n_best, slots=slots, refusals={}, utterance=said)


def opening_group(understood: Understanding, pending: Pending | None) -> Group | None:
    """A group after which more must come."""
    if not (found := _too_short(understood)):
        return None
    group, shape = found
    # A first group that lacks a single sign was more likely meant as the whole.
    is_slip = not _earlier(pending, group, understood) and len(group.signs) + 1 == shape.min
    return None if is_slip else group
