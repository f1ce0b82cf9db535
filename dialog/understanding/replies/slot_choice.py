"""Chooses the slot for each value of a reply."""

from collections.abc import Collection, Sequence
from datetime import date
from itertools import takewhile
from typing import Any, NamedTuple

import numpy as np

from dialog import tuning
from dialog.languages.language import Language
from dialog.model.bounds import looks_of
from dialog.model.shapes.slot import SlotShape
from dialog.model.talk_model import TalkModel
from dialog.understanding.replies.labels import Direction, WordRole
from dialog.understanding.replies.open_question import OpenQuestion
from dialog.understanding.replies.slot_cues import cues_of, likeness_of
from dialog.understanding.replies.tagged_reply import SaidValue, TaggedReply
from dialog.understanding.replies.time_units import time_unit_of
from dialog.values.clock import time_of_turn
from dialog.values.mentions import Mention
from dialog.values.periods import Period
from recognizer.languages.words import Words

_MOST_VALUES = 8
_KEPT = 24
"""Of the ways to place the values so far."""
_BEFORE = (1.0, 0.8, 0.6, 0.4)
_AFTER = (1.0, 0.5)
"""How much each word before a value counts as a cue, and each word after it."""

Placing = tuple[str | None, ...]
"""For each value its slot, or None if it is left over."""


class SlotChoice(NamedTuple):
    """The likeliest slots for a reply's values."""

    best: Placing
    rival: Placing | None
    """Other slots that fit nearly as well."""


def choose_slots(
    reply: TaggedReply, values: Sequence[SaidValue], question: OpenQuestion, model: TalkModel
) -> SlotChoice:
    """Return a slot for each value. No slot is given two different ones."""
    placings: list[tuple[float, Placing]] = [(0.0, ())]
    for index in range(len(values)):
        fits = _fits_of(reply, values, index, question, model) if index < _MOST_VALUES else {}
        longer = [
            (score + fit + _fit_by_order(slot, placing, values, question), (*placing, slot))
            for score, placing in placings
            for slot, fit in [*fits.items(), (None, -tuning.VALUE_LEFT_OVER)]
            if slot is None or not _is_taken(slot, values[index], placing, values)
        ]
        placings = sorted(longer, key=lambda pair: -pair[0])[:_KEPT]
    (best_score, best), *others = placings
    given = [at for at, value in enumerate(values) if not value.is_refused]
    close = (placing for score, placing in others if best_score - score < tuning.SLOT_MARGIN)
    rivals = (
        one
        for one in close
        if any(None not in (one[at], best[at]) and one[at] != best[at] for at in given)
    )
    return SlotChoice(best, next(rivals, None))


def _fit_by_order(
    slot: str | None, placing: Placing, values: Sequence[SaidValue], question: OpenQuestion
) -> float:
    """Return a cost if two values could swap slots, and come against the order of the form."""
    value, order = values[len(placing)], question.open_slots
    is_against = slot and any(
        earlier in value.mentions
        and slot in other.mentions
        and not (value.is_refused or other.is_refused)
        and order.index(earlier) > order.index(slot)
        for earlier, other in zip(placing, values, strict=False)
        if earlier
    )
    return tuning.SLOT_WEIGHTS["against the order"] * bool(is_against)


def _is_taken(slot: str, value: SaidValue, placing: Placing, values: Sequence[SaidValue]) -> bool:
    """Whether the slot has another value. A number that is said twice may count two things."""
    own = value.mentions[slot].values
    is_number = any(isinstance(one, int | float) for one in own)
    earlier = (other for at, other in zip(placing, values, strict=False) if at == slot)
    return not value.is_refused and any(
        not other.is_refused and (is_number or other.mentions[slot].values != own)
        for other in earlier
    )


def _fits_of(
    reply: TaggedReply,
    values: Sequence[SaidValue],
    index: int,
    question: OpenQuestion,
    model: TalkModel,
) -> dict[str, float]:
    """Return how well a value suits each slot that can read it."""
    value, command = values[index], question.command
    assert command
    fits = {slot: _fit_by_form(reply, value, slot, question) for slot in value.mentions}
    if value.change > 0.5:  # In "not Leeds, York", the new value goes where the refused one is.
        for slot in fits.keys() & _refused_slots(values, question):
            fits[slot] += tuning.SLOT_WEIGHTS["replaces the refused"]
    has_rivals = len(fits) > 1 or any(
        fits.keys() & other.mentions.keys() for other in values if other is not value
    )
    before, after = _words_around(reply, values, index)
    for slot in fits if has_rivals else ():
        cues = cues_of(model, command, slot)
        same_way = _towards(value.directions) * _towards(cues.directions)
        fits[slot] += tuning.SLOT_WEIGHTS["direction"] * same_way
        fits[slot] += tuning.SLOT_WEIGHTS["words before"] * _cue(
            before, _BEFORE, cues.before | cues.names, model.language
        )
        # A unit follows a number, as in "three nights". What follows a name says little.
        side = "unit" if command.slot(slot).type == "number" else "words after"
        cue_after = _cue(after, _AFTER, cues.after | cues.names, model.language)
        fits[slot] += tuning.SLOT_WEIGHTS[side] * cue_after
        usual = model.language.replies.type_prepositions.get(str(command.slot(slot).type), ())
        fits[slot] += tuning.SLOT_WEIGHTS["its preposition"] * any(
            word in usual for word in before[:1]
        )
        is_unit_cued = cue_after >= tuning.FAINT_CUE and not time_unit_of(command, slot)
        has_own_unit = is_unit_cued or value.mentions[slot].end > value.end
        # With slots for rooms and for days, "five people" is for neither.
        if side == "unit" and after and not has_own_unit and _may_be_another_count(slot, question):
            fits[slot] += tuning.SLOT_WEIGHTS["another unit"]
    return fits


def _may_be_another_count(slot: str, question: OpenQuestion) -> bool:
    """Whether nobody has asked for this number slot, and the form has other numbers too."""
    command = question.command
    numbers = sum(command.slot(key).type == "number" for key in question.open_slots if command)
    return slot != question.asked and numbers > 1


def _towards(directions: np.ndarray) -> float:
    """Return up to 1 for an end, down to -1 for a start, and 0 where the words show neither."""
    leaning = float(directions[Direction.TO] - directions[Direction.FROM])
    return leaning if abs(leaning) >= tuning.HAS_A_DIRECTION else 0.0


def _fit_by_form(reply: TaggedReply, value: SaidValue, slot: str, question: OpenQuestion) -> float:
    """Return how well a value suits a slot, by the state of the form and by its own words."""
    assert question.command
    mention, kind = value.mentions[slot], question.command.slot(slot).type
    is_held, is_filled = question.holds(slot, mention.values), slot in question.values
    can_change = not value.is_refused and not question.values.keys().isdisjoint(value.mentions)
    change = value.change if can_change else 0.0
    said = reply.words[mention.start : mention.end]
    is_bare_number = kind in ("time", "date", "dateTime", "ordinal") and all(
        word in reply.language.words.numbers for word in said
    )
    has_a_noun = any(map(reply.language.words.could_be_name, reply.words[mention.end :][:1]))
    has_a_noun &= reply.roles[min(mention.end, len(reply.words) - 1)].argmax() == WordRole.FILLER
    evidence = {
        "asked": (1 - change) * (slot == question.asked),
        "empty": (1 - change) * (not is_filled),
        "filled, of a change": change * is_filled,
        "latest, of a change": change * (slot in question.latest and question.asked is not None),
        "read back": question.reads_back(slot),
        "held already": is_held and not value.is_refused,
        "held, and refused": is_held and value.is_refused,
        "bare number": is_bare_number and slot != question.asked,
        "counts something": is_bare_number and slot != question.asked and has_a_noun,
        "on the wrong side of today": _is_on_wrong_side(mention, question.command.slot(slot)),
        "years from the held day": _is_years_away(mention, question.values.get(slot)),
        "out of range": not mention.values,
        "misspelt": 1 - mention.similarity,
    }
    return sum(tuning.SLOT_WEIGHTS[name] * amount for name, amount in evidence.items())


def _is_on_wrong_side(mention: Mention, slot: SlotShape) -> bool:
    """Whether it is a coming day for a slot that looks back, or a past day for any other."""
    value = next(iter(mention.values), None)
    if not isinstance(day := value.last_day if isinstance(value, Period) else value, date):
        return False
    days_ahead = day.toordinal() - time_of_turn().toordinal()
    return days_ahead > 0 if looks_of(slot) == "back" else days_ahead < 0


def _is_years_away(mention: Mention, held: Any) -> bool:
    """Whether it would put a Monday of this month in place of a date of birth."""
    day = next(iter(mention.values), None)
    return type(day) is type(held) is date and abs(day - held).days > 2 * 365


def _refused_slots(values: Sequence[SaidValue], question: OpenQuestion) -> set[str]:
    refused = (value.mentions.items() for value in values if value.is_refused)
    return {
        slot
        for mentions in refused
        for slot, found in mentions
        if question.holds(slot, found.values)
    }


def _words_around(
    reply: TaggedReply, values: Sequence[SaidValue], index: int
) -> tuple[Words, Words]:
    """Return the words back to the value before, nearest first, and those up to the next one."""
    words, classes = reply.words, reply.language.words
    first = values[index - 1].end if index else 0
    if (
        index
        and words[first - 1] in classes.numbers
        and classes.could_be_name(words[min(first, len(words) - 1)])
    ):
        first += 1  # That word is the unit of the value before.
    last = values[index + 1].start if index + 1 < len(values) else len(words)
    after = takewhile(classes.could_be_name, words[values[index].end : last])
    return words[first : values[index].start][::-1], tuple(after)


def _cue(
    words: Words, weights: Sequence[float], known: Collection[str], language: Language
) -> float:
    """Return how strongly the best of these words points to a slot that has the known ones."""
    classes = language.words
    # Further away, a word such as "to" belongs to something else.
    telling = (at == 0 or classes.could_be_name(word) for at, word in enumerate(words))
    found = (
        weight * likeness_of(word, known, language)
        for word, weight, is_telling in zip(words, weights, telling, strict=False)
        if is_telling
    )
    return max(found, default=0.0)
