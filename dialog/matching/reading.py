"""One hypothesis, read as an intent with slots."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from datetime import datetime
from typing import Any

from dialog import tuning
from dialog.matching.intent_matcher import IntentMatch, match_intent
from dialog.matching.slot_matcher import SlotMatcher
from dialog.model.expressions import values_of
from dialog.model.talk_model import Listener
from dialog.slots.lists import fits
from dialog.slots.source import Mention, SlotSource
from recognizer.language.normalise import Words, normalise
from recognizer.ranking.results import Hypothesis
from recognizer.search.word_graph import DICTATION, Call


@dataclass(frozen=True)
class Reading:
    hypothesis: Hypothesis
    match: IntentMatch
    mentions: dict[str, Mention]

    @property
    def score(self) -> float:
        return self.hypothesis.score - tuning.DISTANCE_COST * self.match.distance

    def words(self, slot: str) -> Words:
        return self.hypothesis.words[self.mentions[slot].start : self.mentions[slot].end]

    def value(self, slot: str) -> Any:
        mention = self.mentions.get(slot)
        return mention.values[0] if mention and mention.values else None

    def slot_confidence(self, slot: str) -> float:
        mention = self.mentions[slot]
        spans = [
            s for s in self.hypothesis.spans if s.start < mention.end and mention.start < s.end
        ]
        heard = min((span.confidence for span in spans), default=self.hypothesis.confidence)
        return heard * self.spelling_confidence(slot)

    def spelling_confidence(self, slot: str) -> float:
        """Speech is already searched by sound, so there a name merely spelt alike is doubtful."""
        typed = self.hypothesis.is_typed
        power = tuning.TYPED_SPELLING_POWER if typed else tuning.HEARD_SPELLING_POWER
        return self.mentions[slot].similarity ** power

    def utterance(self, values: Mapping[str, Any]) -> str:
        """The phrase that was matched, with the slots' values in it."""
        parts = []
        for _, arc, _, _ in self.match.steps:
            if arc and isinstance(arc.label, Call) and arc.label.slot:
                value = values[arc.label.slot]
                parts.append(
                    value if isinstance(value, str) else " ".join(self.words(arc.label.slot))
                )
            elif arc:
                parts.append(arc.written)
        return " ".join(filter(None, parts))


@dataclass(frozen=True)
class Reader:
    listeners: Sequence[Listener]
    sources: Mapping[str, SlotSource]
    max_distance: float
    now: datetime

    def read(
        self, hypothesis: Hypothesis, fuzzy: bool = False, unlisted: bool = False
    ) -> Reading | None:
        suspects = [(span.start, span.end) for span in hypothesis.spans if hypothesis.is_unlisted]
        slots = SlotMatcher(
            hypothesis.words,
            self.sources,
            self.now,
            fuzzy=fuzzy,
            unlisted=unlisted,
            suspects=suspects,
        )
        # With no listed name to vouch for it, the phrase itself must be all but exact.
        limit = self.max_distance * (tuning.UNLISTED_DISTANCE_SHARE if unlisted else 1)
        match = match_intent(self.listeners, slots, limit) if hypothesis.words else None
        if match is None:
            return None
        mentions = {}
        for _, arc, mention, _ in match.steps:
            if arc and mention and isinstance(arc.label, Call) and arc.label.slot:
                text = written(hypothesis, mention)
                if arc.label.source == DICTATION:
                    mention = mention._replace(values=(text,))
                elif hypothesis.is_typed and text in mention.values:
                    # Typing tells "Jo Anne" from "Joanne", and "AL" from "Al".
                    mention = mention._replace(values=tuple(v for v in mention.values if v == text))
                mentions[arc.label.slot] = mention
        return _narrowed_by_own_slots(Reading(hypothesis, match, mentions))


def _narrowed_by_own_slots(reading: Reading) -> Reading | None:
    """In "Portland in Maine", one slot says which entries of the other can be meant."""
    command, said = reading.match.listener.command, {s: reading.value(s) for s in reading.mentions}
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


def written(hypothesis: Hypothesis, mention: Mention) -> str:
    """A mention as it was typed or dictated, with its case, digits and punctuation."""
    for span in hypothesis.spans:
        if (span.start, span.end) == mention[:2]:
            return span.text.strip(",")
    tokens: list[str] = []
    position = 0
    for token in hypothesis.text.split():
        length = len(normalise(token))
        trailing_sign = not length and tokens and position == mention.end == len(hypothesis.words)
        if mention.start <= position < mention.end or trailing_sign:
            tokens.append(token)
        position += length
    words, text = hypothesis.words[mention.start : mention.end], " ".join(tokens).strip(",")
    return text if normalise(text) == words else " ".join(words)
