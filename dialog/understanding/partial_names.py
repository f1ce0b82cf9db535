"""Takes a name that is in no list for a part of one that is: "call Priya"."""

from collections.abc import Mapping
from dataclasses import replace
from itertools import dropwhile
from typing import cast

from dialog.model.formulas.expressions import values_of
from dialog.model.formulas.scope import LayeredScope
from dialog.slots.lists import CompiledList, fits
from dialog.slots.name_parts import parts_of_list
from dialog.slots.source import SlotSource
from dialog.slots.typed_slot import TypedSlot
from dialog.understanding.acts import Act, CommandAct, FilledSlot
from dialog.understanding.doubts import Guess, Misfit, TooManyFit, Unlisted
from dialog.understanding.weighing import MAX_CHOICES
from dialog.values.entries import Entry


def with_partial_names(act: Act, sources: Mapping[str, SlotSource]) -> Act:
    """Return the act with the entries that its unlisted names are part of. They draw a question."""
    if not isinstance(act, CommandAct) or act.has(Misfit) or act.command.is_nested:
        return act
    slots, doubts = dict(act.slots), list(act.doubts)
    for unlisted in act.doubts_of(Unlisted):
        source = sources.get(act.command.call(unlisted.slot).source)
        if source is None or isinstance(source, TypedSlot):
            continue
        said = LayeredScope(source.language, {key: slot.value for key, slot in slots.items()})
        wanted = values_of(act.command.slot(unlisted.slot).where, said)
        found = _entries_for(unlisted.said, cast(CompiledList, source))
        if not (entries := [entry for entry in found if fits(entry, wanted, source.language)]):
            continue
        doubts.remove(unlisted)
        if len(entries) > MAX_CHOICES:
            doubts.append(TooManyFit(unlisted.slot, unlisted.said))
            continue
        slots[unlisted.slot] = FilledSlot(
            entries[0], 1 / len(entries), tuple(entries) if entries[1:] else ()
        )
        doubts += [] if entries[1:] else [Guess()]
    utterance = act.match.utterance
    for unlisted in act.doubts_of(Unlisted):
        if filled := slots.get(unlisted.slot):
            utterance = utterance.replace(
                " ".join(act.command.language.normalise(unlisted.said)), filled.value
            )
    return replace(
        act, slots=slots, doubts=tuple(doubts), match=replace(act.match, utterance=utterance)
    )


def _entries_for(said: str, source: CompiledList) -> list[Entry]:
    classes, parts = source.language.words, parts_of_list(source)
    words = tuple(dropwhile(classes.titles.__contains__, source.language.normalise(said)))
    if not any(classes.could_be_name(word) and word[2:] for word in words):
        return []
    return parts.entries_with(words)
