"""Keeps a slot that has `offer` in step with its list, which the host may fill on the way."""

import re
from collections.abc import Iterator
from dataclasses import replace
from typing import Any

from dialog.flow.effects.host import Host
from dialog.flow.state.form import Form
from dialog.model.datapool import Datapool, slot_list, undone_on_error
from dialog.model.formulas.expressions import values_of
from dialog.slots.lists import fits
from dialog.slots.slot_list import entry_of
from dialog.values.entries import Entry
from recognizer.errors import ModelError


def entries_on_offer(form: Form, key: str, datapool: Datapool) -> Iterator[Entry]:
    """Yield the entries of a slot's list that suit the form's other slots, in the list's order."""
    slot = form.command.slot(key)
    wanted = values_of(slot.where, form.scope(datapool, key))
    items = slot_list(datapool, str(slot.slot_list)).items
    return (entry_of(item) for item in items if fits(item, wanted, form.command.language))


def with_lists_fetched(form: Form, host: Host, datapool: Datapool) -> Form:
    """Let the host fill the lists that are needed now, and drop a pick that is gone."""
    for name, slot in form.command.shape.slots.items():
        is_needed = form.to_ask[:1] == [name] or (name in form.slots and not form.to_ask)
        if not slot.offer or not is_needed:
            continue
        if slot.fetch and (mark := f"{name} fetched") not in form.vouched:
            with undone_on_error(datapool):
                entries = host.call(slot.fetch, form.values, None)
                if entries is not None:
                    datapool[str(slot.slot_list)] = _as_list(entries, slot.fetch)
            form = replace(form, vouched=(*form.vouched, mark))
        if name in form.said_slots and not _is_on_offer(form, name, datapool):
            others = {key: one for key, one in form.slots.items() if key != name}
            form = replace(form, slots=others, is_confirmed=False).reopening(name)
    return form


def _as_list(entries: object, function: str) -> list[Any]:
    if not isinstance(entries, list | tuple):
        raise ModelError(f"{function!r} must return a list of entries, or None")
    return list(entries)


def _is_on_offer(form: Form, name: str, datapool: Datapool) -> bool:
    picked = form.slots[name].value
    details = getattr(picked, "details", None)
    return any(
        one == picked and one.details == details for one in entries_on_offer(form, name, datapool)
    )


def slot_that_narrows(form: Form, name: str) -> str | None:
    """Return the slot to blame for an empty offer: the last one given that `where` names."""
    slots = form.command.shape.slots
    given = [
        key for key in form.said_slots if key in slots and not slots[key].secret and key != name
    ]
    named = [
        key for key in given if re.search(rf"{{[^}}]*\b{re.escape(key)}\b", str(slots[name].where))
    ]
    suspects = named or given
    return next(
        (key for key in reversed(suspects) if key in form.latest),
        suspects[-1] if suspects else None,
    )
