"""One hypothesis, read as an intent with slots."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

from dialog import tuning
from dialog.languages.language import Language
from dialog.model.formulas.expressions import values_of
from dialog.model.formulas.scope import LayeredScope
from dialog.model.talk_model import Expectation
from dialog.slots.lists import fits
from dialog.slots.pronouns import is_pronoun
from dialog.understanding.acts import Alignment
from dialog.understanding.doubts import Likelihood
from dialog.understanding.words.account import Account
from dialog.understanding.words.dropped_words import score_by_audio
from dialog.understanding.words.written_values import written
from dialog.values.entries import Entry
from dialog.values.mentions import Mention, Refusal
from recognizer.languages.words import Words
from recognizer.ranking.results import Hypothesis
from recognizer.search.word_graph import DICTATION, Arc, Call


@dataclass(frozen=True)
class Reading:
    """What one hypothesis says, before it is weighed against the others."""

    hypothesis: Hypothesis
    expectation: Expectation
    language: Language
    mentions: dict[str, Mention]
    account: Account
    phrase: tuple[Arc, ...] = ()
    """The sentence of the phrases or samples that was matched."""
    distance: float = 0.0
    alignment: Alignment = ()
    is_guess: bool = False
    """Whether the words can be read in another way as well."""
    before_repair: Hypothesis | None = None
    given: Mapping[str, Any] = field(default_factory=dict)
    """Values that no words stand for: the fixed ones of a group, and None for each group begun."""
    marks: frozenset[str] = frozenset()
    missing: tuple[str, ...] = ()
    """Slots that free wording has left out, though the command cannot do without them."""
    likelihood: Likelihood | None = None
    nearest: tuple[str, ...] = ()
    """The meaning matcher gives these two: how sure it is, and the samples that it went by."""
    fit_to_question: float = 0.0
    """In nats: how much likelier these values are for the question that is open."""

    @property
    def as_heard(self) -> Hypothesis:
        """The hypothesis as the recognizer gave it, before any repair."""
        return self.before_repair or self.hypothesis

    @property
    def score(self) -> float:
        """In nats: how well it fits the audio, and how much sense it makes."""
        refusing = tuning.OUT_OF_RANGE_COST * bool(self.refusals)
        if self.likelihood:
            sense = tuning.MEANING_WEIGHT * math.log(max(math.prod(self.likelihood), 1e-4))
            unfilled = tuning.UNLISTED_COST * bool(self.unlisted or self.missing)
            return (
                score_by_audio(self.hypothesis) + sense + self.fit_to_question - refusing - unfilled
            )
        return self.hypothesis.score - tuning.DISTANCE_COST * self.distance - refusing

    @property
    def refusals(self) -> dict[str, Refusal]:
        """The slots whose values lie outside their range."""
        return {slot: found.refusal for slot, found in self.mentions.items() if found.refusal}

    @property
    def unlisted(self) -> dict[str, str]:
        """The slots whose words are in no list, with those words."""
        return {
            slot: written(self.hypothesis, found, self.language)
            for slot, found in self.mentions.items()
            if not found.values and not found.refusal
        }

    @property
    def dictated(self) -> list[Mention]:
        """The stretches that its dictation slots have taken."""
        command = self.expectation.command
        return [
            mention
            for slot, mention in self.mentions.items()
            if command and command.call(slot).source == DICTATION
        ]

    @property
    def is_bare_name(self) -> bool:
        """Whether only values were said, and nothing about what to do with them."""
        taken = {at for found in self.mentions.values() for at in range(found.start, found.end)}
        others = (word for at, word in enumerate(self.hypothesis.words) if at not in taken)
        says_more = any(map(self.language.words.could_be_name, others))
        return bool(self.account.unsaid and taken) and not says_more

    @property
    def gist(self) -> object:
        """Equal for readings that would do the same."""
        return self.expectation, [(slot, repr(self.value(slot))) for slot in sorted(self.mentions)]

    def words(self, slot: str) -> Words:
        """Return the words that were said for a slot."""
        return self.hypothesis.words[self.mentions[slot].start : self.mentions[slot].end]

    def value(self, slot: str) -> Any:
        """Return a slot's likeliest value, or None if it has none."""
        mention = self.mentions.get(slot)
        return mention.values[0] if mention and mention.values else None

    def slot_confidence(self, slot: str) -> float:
        """Return the chance that a slot was heard and spelt right."""
        mention = self.mentions[slot]
        spans = [
            s for s in self.hypothesis.spans if s.start < mention.end and mention.start < s.end
        ]
        heard = min((span.confidence for span in spans), default=self.hypothesis.confidence)
        return heard * self.spelling_confidence(slot)

    def spelling_confidence(self, slot: str) -> float:
        """Return how sure a misspelt name is. Less in speech, which was searched by sound."""
        typed = self.hypothesis.is_typed
        power = tuning.TYPED_SPELLING_POWER if typed else tuning.HEARD_SPELLING_POWER
        return self.mentions[slot].similarity ** power

    def as_said(self) -> dict[str, Any]:
        """Return what stands for each slot in a sentence that another matcher is to read."""
        command, said = self.expectation.command, {}
        for slot, mention in self.mentions.items():
            value, words = self.value(slot), self.words(slot)
            if command and command.slot(slot).type == "number":
                value = self.language.say(value)
            elif isinstance(value, Entry) and mention.similarity == 1:
                is_own_name = words in self.language.readings(value) or is_pronoun(
                    words, self.language
                )
                value = value if is_own_name else written(self.hypothesis, mention, self.language)
            said[slot] = value
        return said

    def utterance(self, values: Mapping[str, Any]) -> str:
        """Return the phrase that was matched, with the slots' values in it."""
        parts = []
        for arc in self.phrase:
            if isinstance(arc.label, Call) and arc.label.slot:
                if arc.label.slot not in self.mentions:
                    continue
                value = values.get(arc.label.slot)
                parts.append(
                    value if isinstance(value, str) else " ".join(self.words(arc.label.slot))
                )
            else:
                parts.append(arc.written)
        return " ".join(filter(None, parts))


def narrowed_by_own_slots(reading: Reading) -> Reading | None:
    """Keep the entries that suit the other slots, as in "Portland in Maine". None if none do."""
    command = reading.expectation.command
    said = LayeredScope(reading.language, {s: reading.value(s) for s in reading.mentions})
    for slot, mention in reading.mentions.items() if command else ():
        if command and mention.values and (wanted := values_of(command.slot(slot).where, said)):
            kept = tuple(value for value in mention.values if fits(value, wanted, reading.language))
            if not kept:
                return None
            reading.mentions[slot] = mention._replace(values=kept)
    return reading
