"""Reads one hypothesis as a sentence of the phrases or samples."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from datetime import datetime
from functools import cache
from itertools import pairwise
from typing import Any

from dialog import tuning
from dialog.matching.account import account_for, leftover_at
from dialog.matching.cautions import cautions_in
from dialog.matching.intent_matcher import IntentMatch, match_intent
from dialog.matching.reading import Reading, written
from dialog.matching.reordering import with_particle_moved
from dialog.matching.repairs import repairs_of
from dialog.matching.slot_matcher import Memory, SlotMatcher, is_variant
from dialog.matching.slot_values import values_along
from dialog.model.expressions import values_of
from dialog.model.settings_shape import SettingsShape
from dialog.model.talk_model import Listener
from dialog.slots.common_words import ARTICLES, NUMBER_WORDS
from dialog.slots.lists import fits
from dialog.slots.source import Mention, SlotSource
from dialog.slots.types.counting import SCALES
from recognizer.language.dictionary import look_up
from recognizer.language.lexicon import sound_alike
from recognizer.language.normalise import Words
from recognizer.ranking.results import Hypothesis
from recognizer.search.word_graph import DICTATION, Call

_PLAIN_DISTANCE = 0.2
"""It leaves room for articles and empty words, and keeps the search short."""
_LONGEST_AROUND_UNLISTED = 16
"""In words. In a longer sentence, too many stretches could be a name."""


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
        moved = next(filter(None, map(self.read_plain, with_particle_moved(hypothesis))), None)
        other = moved or self._repaired(hypothesis)
        return replace(other, before_repair=hypothesis) if other else reading

    def read_plain(self, hypothesis: Hypothesis) -> Reading | None:
        """Only a phrase that accounts for every word."""
        reading = self._nearest(hypothesis, self.slots_in(hypothesis.words), _PLAIN_DISTANCE)
        return reading if reading and reading.account.is_settled else None

    def read_unlisted(self, hypothesis: Hypothesis) -> Reading | None:
        """A known phrase, with words in a slot that are in no list."""
        if len(hypothesis.words) > _LONGEST_AROUND_UNLISTED:
            return None
        suspects = [(span.start, span.end) for span in hypothesis.spans if hypothesis.is_unlisted]
        slots = self.slots_in(hypothesis.words, unlisted=True, suspects=suspects)
        # With no listed name to vouch for it, the phrase itself must be all but exact.
        limit = self.settings.max_intent_distance * tuning.UNLISTED_DISTANCE_SHARE
        reading = self._nearest(hypothesis, slots, limit)
        # Any word at all could be an unlisted name, if no phrase or question calls for one.
        called_for = reading and any(
            isinstance(arc.label, str) or not arc.cost for arc in reading.phrase
        )
        return reading if reading and 0 < len(reading.unlisted) <= 2 and called_for else None

    def _repaired(self, hypothesis: Hypothesis) -> Reading | None:
        found, repairs = [], list(repairs_of(hypothesis))
        commands = (listener.command for listener in self.listeners if listener.command)
        excludes = any(slot.exclusions for command in commands for slot in command.slots.values())
        is_whole = cache(lambda: self._is_whole(repairs[0].before))
        for repair in repairs:
            if (excludes and not repair.is_marked) or not (repair.is_explicit or is_whole()):
                break
            if reading := self.read_plain(repair.hypothesis):
                # "Should I, sorry, call Bob" is still a question.
                cautions = (c for c in cautions_in(repair.before.words) if not c.may_be_a_value)
                is_bold = any(c.places[0] in repair.dropped for c in cautions) and not is_whole()
                found.append(
                    replace(reading, is_guess=reading.is_guess or is_bold or not repair.is_marked)
                )
        if not found:
            return None

        def fullness(reading: Reading) -> tuple[bool, int]:
            return not reading.refusals, len(reading.mentions)

        # A repair keeps the slots that it does not touch.
        best = max(found, key=fullness)
        rivals = [r for r in found if fullness(r) == fullness(best) and r.gist != best.gist]
        return replace(best, is_guess=best.is_guess or bool(rivals))

    def _is_whole(self, start: Hypothesis) -> bool:
        """Whether these words are a command by themselves, or say nothing at all."""
        return not leftover_at(start.words, range(len(start.words))) or bool(self.read_plain(start))

    def _nearest(self, hypothesis: Hypothesis, slots: SlotMatcher, limit: float) -> Reading | None:
        match = (
            match_intent(self.listeners, slots, limit, self.settings.free_wording)
            if slots.words
            else None
        )
        reading = reading_of(hypothesis, match) if match else None
        if not match or not reading or not (values := _articles_as_values(reading, match, slots)):
            return reading
        account = replace(reading.account, leftover=reading.account.leftover + values)
        return replace(reading, account=account)


def _articles_as_values(reading: Reading, match: IntentMatch, slots: SlotMatcher) -> Words:
    """A stray "my" is not empty where a slot that is still open has it in its list."""
    command, place, found = reading.listener.command, 0, []
    for step in match.steps if command else ():
        if command and not step.arc and step.heard in ARTICLES:
            unfilled = (
                call for slot, call in command.calls.items() if slot not in reading.mentions
            )
            mentions = (m for call in unfilled for m in slots.starting_at(call.source, place))
            found += [step.heard] * any(m.values == (step.heard,) for m in mentions)
        place += step.length
    return tuple(found)


def reading_of(hypothesis: Hypothesis, match: IntentMatch) -> Reading | None:
    command = match.listener.command
    found = values_along(match.steps, command.slots if command else {})
    mentions = {
        key: as_written(hypothesis, mention, command.call(key))
        for key, mention in found.mentions.items()
        if command
    }
    keys = iter(found.keys)
    phrase = tuple(
        step.arc._replace(label=Call(next(keys), "")) if step.mention else step.arc
        for step in match.steps
        if step.arc
    )
    account = account_for(hypothesis.words, match.steps, found.surplus)
    is_guess = found.is_unclear or _is_guess(hypothesis, match)
    return narrowed_by_own_slots(
        Reading(
            hypothesis, match.listener, mentions, account, phrase, match.distance,
            match.alignment, is_guess, given=found.given, marks=frozenset(found.marks),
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


def _may_have_lost_a_digit(words: Words, match: IntentMatch) -> bool:
    """What was heard as "for hundred seventy" is more often 470 than 170."""
    return any(
        after.mention and words[after.mention.start] in ("hundred", *SCALES)
        and any(sound_alike([step.heard], [number]) for number in NUMBER_WORDS)
        for step, after in pairwise(match.steps)
        if step.heard
    )  # fmt: skip


def _has_unjudged_typo(match: IntentMatch) -> bool:
    """Whether a word was taken for a typo of one that the dictionary does not know either.

    Both may then be real words of some other language or trade, and even be opposites.
    """
    pairs = ((step.heard, step.arc.label) for step in match.steps if step.arc and step.heard)
    return any(
        isinstance(word, str) and heard != word and not look_up(word) and not look_up(heard)
        for heard, word in pairs
    )


def _is_guess(hypothesis: Hypothesis, match: IntentMatch) -> bool:
    if _has_unjudged_typo(match):
        return True
    if match.listener.role == "yes":
        return hypothesis.is_typed and hypothesis.text.endswith("?")
    if any(is_other_words(hypothesis, step.mention) for step in match.steps if step.mention):
        return True
    if not hypothesis.is_typed and _may_have_lost_a_digit(hypothesis.words, match):
        return True
    # As an answer, "no onions" may be a correction, or just what it says. A comma tells which.
    command, has_comma = match.listener.command, "no," in hypothesis.text.lower()
    if match.listener.role != "answer" or not command:
        return False
    excluded = {slot.exclusions for slot in command.slots.values()}
    return any(
        has_comma != excluded.isdisjoint(str(after.arc.label.slot).split("."))
        for step, after in pairwise(match.steps)
        if step.heard == "no" and after.arc and isinstance(after.arc.label, Call)
    )


def narrowed_by_own_slots(reading: Reading) -> Reading | None:
    """In "Portland in Maine", one slot says which entries of the other can be meant."""
    command, said = reading.listener.command, {s: reading.value(s) for s in reading.mentions}
    for slot, mention in reading.mentions.items() if command else ():
        if command and mention.values and (wanted := values_of(command.slot(slot).where, said)):
            kept = tuple(value for value in mention.values if fits(value, wanted))
            if not kept:
                return None
            reading.mentions[slot] = mention._replace(values=kept)
    return reading
