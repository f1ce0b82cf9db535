"""Reads one hypothesis as a sentence of the phrases or samples."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from datetime import datetime
from itertools import pairwise
from typing import Any

from dialog import tuning
from dialog.matching.account import account_for
from dialog.matching.intent_matcher import IntentMatch, match_intent
from dialog.matching.reading import Reading, written
from dialog.matching.repairs import repairs_of
from dialog.matching.slot_matcher import Memory, SlotMatcher, is_variant
from dialog.model.expressions import values_of
from dialog.model.settings_shape import SettingsShape
from dialog.model.talk_model import Listener
from dialog.slots.lists import fits
from dialog.slots.source import Mention, SlotSource
from recognizer.language.dictionary import look_up
from recognizer.language.normalise import Words
from recognizer.ranking.results import Hypothesis
from recognizer.search.word_graph import DICTATION, Call

_REPAIRED_DISTANCE = 0.1
"""A repaired sentence may differ from its phrase by empty words only."""


@dataclass(frozen=True)
class PhraseReader:
    listeners: Sequence[Listener]
    sources: Mapping[str, SlotSource]
    settings: SettingsShape
    now: datetime
    memory: Memory = field(default_factory=dict)

    def slots_in(self, words: Words, **options: Any) -> SlotMatcher:
        return SlotMatcher(words, self.sources, self.now, memory=self.memory, **options)

    def read(self, hypothesis: Hypothesis, fuzzy: bool = False) -> Reading | None:
        slots = self.slots_in(hypothesis.words, fuzzy=fuzzy)
        reading = self._nearest(hypothesis, slots, self.settings.max_intent_distance)
        if fuzzy or (reading and reading.account.is_settled):
            return reading
        return self._repaired(hypothesis) or reading

    def read_unlisted(self, hypothesis: Hypothesis) -> Reading | None:
        """A known phrase, with words in a slot that are in no list."""
        suspects = [(span.start, span.end) for span in hypothesis.spans if hypothesis.is_unlisted]
        slots = self.slots_in(hypothesis.words, unlisted=True, suspects=suspects)
        # With no listed name to vouch for it, the phrase itself must be all but exact.
        limit = self.settings.max_intent_distance * tuning.UNLISTED_DISTANCE_SHARE
        reading = self._nearest(hypothesis, slots, limit)
        # Any word at all could be an unlisted name, if no phrase or question calls for one.
        called_for = reading and any(
            isinstance(arc.label, str) or not arc.cost for arc in reading.phrase
        )
        return reading if reading and reading.unlisted and called_for else None

    def _repaired(self, hypothesis: Hypothesis) -> Reading | None:
        found = []
        for mended, is_marked in repairs_of(hypothesis):
            slots = self.slots_in(mended.words)
            reading = self._nearest(mended, slots, _REPAIRED_DISTANCE)
            if reading and reading.account.is_settled:
                found.append(replace(reading, is_guess=reading.is_guess or not is_marked))
        if not found:
            return None

        def fullness(reading: Reading) -> tuple[bool, int]:
            return not reading.refusals, len(reading.mentions)

        # A repair keeps the slots that it does not touch.
        best = max(found, key=fullness)
        rivals = [r for r in found if fullness(r) == fullness(best) and r.gist != best.gist]
        return replace(best, is_guess=best.is_guess or bool(rivals), before_repair=hypothesis)

    def _nearest(self, hypothesis: Hypothesis, slots: SlotMatcher, limit: float) -> Reading | None:
        match = (
            match_intent(self.listeners, slots, limit, self.settings.free_wording)
            if slots.words
            else None
        )
        if match is None:
            return None
        mentions = {
            step.arc.label.slot: as_written(hypothesis, step.mention, step.arc.label)
            for step in match.steps
            if step.arc and step.mention and isinstance(step.arc.label, Call)
            if step.arc.label.slot
        }
        account = account_for(hypothesis.words, match.steps)
        phrase = tuple(step.arc for step in match.steps if step.arc)
        return narrowed_by_own_slots(
            Reading(
                hypothesis, match.listener, mentions, account, phrase, match.distance,
                match.alignment, _is_guess(hypothesis, match),
            )
        )  # fmt: skip


def as_written(hypothesis: Hypothesis, mention: Mention, call: Call) -> Mention:
    text = written(hypothesis, mention)
    if call.source == DICTATION:
        return mention._replace(values=(text,))
    if hypothesis.is_typed and text in mention.values:
        # Typing tells "Jo Anne" from "Joanne", and "AL" from "Al".
        return mention._replace(values=tuple(value for value in mention.values if value == text))
    return mention


def is_other_words(hypothesis: Hypothesis, mention: Mention) -> bool:
    """Real words may be meant as they stand: "garage floor" is no typo for "garage door"."""
    said = hypothesis.words[mention.start : mention.end]
    real = mention.similarity < 1 and all(map(look_up, said))
    return real and not is_variant(said, mention.values[0])


def _is_guess(hypothesis: Hypothesis, match: IntentMatch) -> bool:
    if match.listener.role == "yes":
        return hypothesis.is_typed and hypothesis.text.endswith("?")
    if any(is_other_words(hypothesis, step.mention) for step in match.steps if step.mention):
        return True
    # As an answer, "no onions" may be a correction, or just what it says.
    return (
        match.listener.role == "answer"
        and "no," not in hypothesis.text.lower()
        and any(step.heard == "no" and after.mention for step, after in pairwise(match.steps))
    )


def narrowed_by_own_slots(reading: Reading) -> Reading | None:
    """In "Portland in Maine", one slot says which entries of the other can be meant."""
    command, said = reading.listener.command, {s: reading.value(s) for s in reading.mentions}
    for slot, mention in reading.mentions.items() if command else ():
        if (
            command
            and mention.values
            and (wanted := values_of(command.shape.slots[slot].where, said))
        ):
            kept = tuple(value for value in mention.values if fits(value, wanted))
            if not kept:
                return None
            reading.mentions[slot] = mention._replace(values=kept)
    return reading
