"""One hypothesis, read as an intent with slots."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

from dialog import tuning
from dialog.matching.account import Account
from dialog.matching.decision import Likelihood
from dialog.matching.dropped_words import by_audio
from dialog.matching.intent_matcher import Alignment
from dialog.model.talk_model import Listener
from dialog.slots.common_words import could_be_name
from dialog.slots.pronouns import is_pronoun
from dialog.slots.source import Entry, Mention, Refusal, spoken
from recognizer.language.normalise import Words, normalise, readings
from recognizer.ranking.results import Hypothesis
from recognizer.search.word_graph import Arc, Call


@dataclass(frozen=True)
class Reading:
    hypothesis: Hypothesis
    listener: Listener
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

    @property
    def as_heard(self) -> Hypothesis:
        return self.before_repair or self.hypothesis

    @property
    def score(self) -> float:
        refusing = tuning.OUT_OF_RANGE_COST * bool(self.refusals)
        if self.likelihood:
            sense = tuning.MEANING_WEIGHT * math.log(max(math.prod(self.likelihood), 1e-4))
            unfilled = tuning.UNLISTED_COST * bool(self.unlisted or self.missing)
            return by_audio(self.hypothesis) + sense - refusing - unfilled
        return self.hypothesis.score - tuning.DISTANCE_COST * self.distance - refusing

    @property
    def refusals(self) -> dict[str, Refusal]:
        return {slot: found.refusal for slot, found in self.mentions.items() if found.refusal}

    @property
    def unlisted(self) -> dict[str, str]:
        return {
            slot: written(self.hypothesis, found)
            for slot, found in self.mentions.items()
            if not found.values and not found.refusal
        }

    @property
    def is_bare_name(self) -> bool:
        taken = {at for found in self.mentions.values() for at in range(found.start, found.end)}
        others = (word for at, word in enumerate(self.hypothesis.words) if at not in taken)
        return bool(self.account.unsaid and taken) and not any(map(could_be_name, others))

    @property
    def gist(self) -> object:
        """Equal for readings that would do the same."""
        return self.listener, [(slot, repr(self.value(slot))) for slot in sorted(self.mentions)]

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

    def as_said(self) -> dict[str, Any]:
        """What stands for each slot in a sentence that another matcher is to read."""
        command, said = self.listener.command, {}
        for slot, mention in self.mentions.items():
            value, words = self.value(slot), self.words(slot)
            if command and command.slot(slot).type == "number":
                value = spoken(value)
            elif isinstance(value, Entry) and mention.similarity == 1:
                is_own_name = words in readings(value) or is_pronoun(words)
                value = value if is_own_name else written(self.hypothesis, mention)
            said[slot] = value
        return said

    def utterance(self, values: Mapping[str, Any]) -> str:
        """The phrase that was matched, with the slots' values in it."""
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
