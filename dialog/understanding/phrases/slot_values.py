"""Collects the values along a matched phrase, each under its key."""

from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

from dialog.model.phrases.repeats import UNCLEAR
from dialog.model.phrases.templates import Fixed
from dialog.model.shapes.slot import SlotShape
from dialog.model.shapes.slot_keys import is_within
from dialog.understanding.phrases.nearest_sentence import AlignmentStep
from dialog.values.mentions import Mention
from recognizer.search.word_graph import Call


@dataclass
class SlotValues:
    """All that a matched phrase says of its slots."""

    mentions: dict[str, Mention] = field(default_factory=dict)
    keys: list[str | None] = field(default_factory=list)
    """For each step that has a mention, its key. None where the value found no room."""
    given: dict[str, Any] = field(default_factory=dict)
    marks: set[str] = field(default_factory=set)
    """Those that name no slot."""
    surplus: list[int] = field(default_factory=list)
    """The places of a second value for one slot, or of items past the limit of a repeat."""

    @property
    def is_unclear(self) -> bool:
        """Whether the phrase has a turn that can be taken in two ways."""
        return UNCLEAR in self.marks


def values_along(steps: Sequence[AlignmentStep], slots: Mapping[str, SlotShape]) -> SlotValues:
    """Return the values that these steps pass. `slots` has the shapes by their path."""
    found, begun = SlotValues(), Counter[str]()

    def key_of(path: str) -> str | None:
        if path not in slots:  # An answer names the very value that was asked for.
            return path
        key, outer = "", [other for other in slots if is_within(path, other)]
        for own, around in zip(outer, ["", *outer], strict=False):
            key += own.removeprefix(around)
            if repeat := slots[own].repeat:
                if begun[key] > repeat:
                    return None
                key += f".{max(begun[key] - 1, 0)}"
        return key

    for step in steps:
        for mark in step.marks:
            if isinstance(mark, Fixed):
                if group := key_of(mark.path):
                    found.given[f"{group}.{mark.slot}"] = mark.value
                continue
            if mark not in slots:
                found.marks.add(mark)
                continue
            if slots[mark].repeat and (last := key_of(mark)):
                begun[last.rpartition(".")[0]] += 1
            if slots[mark].group and (key := key_of(mark)):
                found.given[key] = None
        if step.arc and step.mention and isinstance(step.arc.label, Call):
            path, mention = step.arc.label.slot or "", step.mention
            key = key_of(path)
            earlier = found.mentions.get(key or "")
            # At the top level the later value has always won; `spidget check` warns of it.
            if key is None or (earlier and key not in slots and earlier.values != mention.values):
                found.surplus += range(mention.start, mention.end)
                key = None
            else:
                found.mentions[key] = mention
            found.keys.append(key)
    return found
