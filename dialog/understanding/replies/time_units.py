"""Lets a length of time fill a number slot that counts days or minutes: "two weeks" is 14."""

from collections.abc import Sequence
from datetime import datetime, timedelta
from functools import lru_cache
from itertools import product

from dialog.languages.language import Language
from dialog.model.talk_model import Command
from dialog.slots.source import read_whole
from dialog.slots.typed_slot import TypedSlot, typed_slot
from dialog.understanding.replies.open_question import OpenQuestion
from dialog.understanding.replies.slot_names import spoken_name
from dialog.understanding.slot_matcher import SlotMatcher
from dialog.values.mentions import Mention

_ANY_TIME = datetime(2030, 1, 1)


def with_lengths_of_time(
    mentions: Sequence[tuple[str, Mention]], question: OpenQuestion, slots: SlotMatcher
) -> list[tuple[str, Mention]]:
    """Return a reply's mentions by slot, with each length of time in the unit of its slot."""
    command, language = question.command, slots.language
    numbers = [key for key in question.open_slots if command and command.slot(key).type == "number"]
    units = {key: unit for key in numbers if command and (unit := time_unit_of(command, key))}
    if not units:
        return list(mentions)
    words = tuple(language.replies.same_units.get(word, word) for word in slots.words)
    lengths = [one for one in _durations(language).mentions(words, _ANY_TIME, False) if one.values]
    kept = [
        (key, found)
        for key, found in mentions
        if key not in numbers
        or not any(one.start <= found.start and found.end <= one.end for one in lengths)
    ]
    for (key, unit), length in product(units.items(), lengths):
        assert command
        count, rest = divmod(length.values[0], unit)
        said = language.normalise(str(count))
        own = slots.for_words(said).mentions(command.call(key).source) if not rest else []
        whole = (one for one in own if one[:2] == (0, len(said)))
        kept += [(key, one._replace(start=length.start, end=length.end)) for one in whole]
    return kept


def _durations(language: Language) -> TypedSlot:
    return typed_slot(language, "duration")


@lru_cache(maxsize=1024)
def time_unit_of(command: Command, key: str) -> timedelta | None:
    """Return a day for a slot that is called "nights" or asks "For how many days?"."""
    language, slot = command.language, command.slot(key)
    if "duration" not in language.value_grammars:
        return None
    words = language.normalise(" ".join([spoken_name(key, language), slot.label or "", *slot.ask]))
    units = (language.replies.same_units.get(word, word) for word in words)
    lengths = (read_whole(_durations(language), f"2 {unit}", _ANY_TIME) for unit in units)
    return next((length / 2 for length in lengths if length), None)
