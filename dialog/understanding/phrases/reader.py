"""Reads one hypothesis as a sentence of the phrases or samples."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from datetime import datetime
from functools import cache
from typing import Any

from dialog import tuning
from dialog.model.talk_model import Expectation, TalkModel
from dialog.slots.source import SlotSource
from dialog.understanding.phrases.dictation import Span, with_less_dictation
from dialog.understanding.phrases.intent_matcher import IntentMatch, match_intent
from dialog.understanding.phrases.interpreting import reading_of
from dialog.understanding.phrases.repairs import repairs_of
from dialog.understanding.reading import Reading
from dialog.understanding.slot_matcher import MentionCache, SlotMatcher
from dialog.understanding.words.account import leftover_at
from dialog.understanding.words.cautions import cautions_in
from dialog.understanding.words.reordering import with_particle_moved
from recognizer.languages.words import Words
from recognizer.ranking.results import Hypothesis

_PLAIN_DISTANCE = 0.2
"""It leaves room for articles and empty words, and keeps the search short."""
_LONGEST_AROUND_UNLISTED = 16
"""In words. In a longer sentence, too many stretches could be a name."""


@dataclass(frozen=True)
class PhraseReader:
    """Reads the hypotheses of one utterance, and looks each up in the lists only once."""

    expectations: Sequence[Expectation]
    sources: Mapping[str, SlotSource]
    model: TalkModel
    now: datetime
    memory: MentionCache = field(default_factory=dict)

    def slots_in(self, words: Words, **options: Any) -> SlotMatcher:
        """Return the mentions in these words. The options are those of `SlotMatcher`."""
        return SlotMatcher(
            words, self.model.language, self.sources, self.now, memory=self.memory, **options
        )

    def read(self, hypothesis: Hypothesis, fuzzy: bool = False) -> Reading | None:
        """Return the nearest phrase, perhaps after a repair. `fuzzy` allows misspelt names."""
        slots = self.slots_in(hypothesis.words, fuzzy=fuzzy)
        reading = self._nearest(hypothesis, slots, self.model.settings.max_intent_distance)
        if reading and reading.dictated and reading.expectation.role == "command":
            reading = with_less_dictation(reading, self.read_plain) or reading
        if fuzzy or (reading and reading.account.is_settled):
            return reading
        moved = with_particle_moved(hypothesis, self.model.language)
        other = (moved and self.read_plain(moved)) or self._repaired(hypothesis)
        return replace(other, before_repair=hypothesis) if other else reading

    def read_plain(
        self, hypothesis: Hypothesis, not_dictated: Span | None = None
    ) -> Reading | None:
        """Return a phrase that accounts for every word, if there is one."""
        slots = self.slots_in(hypothesis.words, not_dictated=not_dictated)
        reading = self._nearest(hypothesis, slots, _PLAIN_DISTANCE)
        return reading if reading and reading.account.is_settled else None

    def read_unlisted(self, hypothesis: Hypothesis) -> Reading | None:
        """Return a known phrase, with words in a slot that are in no list."""
        if len(hypothesis.words) > _LONGEST_AROUND_UNLISTED:
            return None
        suspects = [(span.start, span.end) for span in hypothesis.spans if hypothesis.is_unlisted]
        slots = self.slots_in(hypothesis.words, unlisted=True, suspects=suspects)
        # With no listed name to vouch for it, the phrase itself must be all but exact.
        limit = self.model.settings.max_intent_distance * tuning.UNLISTED_DISTANCE_SHARE
        reading = self._nearest(hypothesis, slots, limit)
        # Any word at all could be an unlisted name, if no phrase or question calls for one.
        called_for = reading and any(
            isinstance(arc.label, str) or not arc.cost for arc in reading.phrase
        )
        return reading if reading and 0 < len(reading.unlisted) <= 2 and called_for else None

    def _repaired(self, hypothesis: Hypothesis) -> Reading | None:
        language = self.model.language
        found, repairs = [], list(repairs_of(hypothesis, language))
        commands = (expectation.command for expectation in self.expectations if expectation.command)
        excludes = any(slot.exclusions for command in commands for slot in command.slots.values())
        is_whole = cache(lambda: self._is_whole(repairs[0].before))
        for repair in repairs:
            if (excludes and repair.may_exclude) or not (repair.is_unmistakable or is_whole()):
                break
            if reading := self.read_plain(repair.hypothesis):
                # "Should I, sorry, call Bob" is still a question.
                drops_a_caution = not is_whole() and any(
                    caution.places[0] in repair.dropped and not caution.may_be_a_value
                    for caution in cautions_in(repair.before.words, language)
                )
                is_guess = reading.is_guess or drops_a_caution or repair.may_exclude
                found.append(replace(reading, is_guess=is_guess))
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
        said = leftover_at(start.words, range(len(start.words)), self.model.language)
        return not said or bool(self.read_plain(start))

    def _nearest(self, hypothesis: Hypothesis, slots: SlotMatcher, limit: float) -> Reading | None:
        match = (
            match_intent(self.expectations, slots, limit, self.model.reads_meaning)
            if slots.words
            else None
        )
        reading = reading_of(hypothesis, match, self.model.language) if match else None
        if not match or not reading or not (values := _articles_as_values(reading, match, slots)):
            return reading
        account = replace(reading.account, leftover=reading.account.leftover + values)
        return replace(reading, account=account)


def _articles_as_values(reading: Reading, match: IntentMatch, slots: SlotMatcher) -> Words:
    """Return stray articles that a slot with no value has in its list, as "my" may be."""
    if not (command := reading.expectation.command):
        return ()
    unfilled = [call for slot, call in command.calls.items() if slot not in reading.mentions]
    found, place = [], 0
    for step in match.steps:
        if not step.arc and step.heard in slots.language.words.articles:
            mentions = (one for call in unfilled for one in slots.starting_at(call.source, place))
            if any(mention.values == (step.heard,) for mention in mentions):
                found.append(step.heard)
        place += step.length
    return tuple(found)
