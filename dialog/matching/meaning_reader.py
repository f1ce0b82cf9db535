"""Reads one hypothesis by its meaning, where the phrases do not account for it."""

import math
from collections.abc import Collection, Sequence
from dataclasses import dataclass, replace

from dialog import tuning
from dialog.matching.courtesy import empty_places
from dialog.matching.decision import Likelihood
from dialog.matching.intent_matcher import nearest_of_any_distance
from dialog.matching.meaning.model import Choice, meaning_of
from dialog.matching.phrase_reader import (
    as_written,
    is_other_words,
    narrowed_by_own_slots,
    reading_of,
)
from dialog.matching.reading import Reading
from dialog.matching.sample_account import account_by_samples, facts_of, missing_slots
from dialog.matching.slot_matcher import SlotMatcher
from dialog.model.examples import sentence_with
from dialog.model.talk_model import Command, TalkModel
from dialog.slots.common_words import PREPOSITIONS, could_be_name
from dialog.slots.pronouns import is_pronoun
from dialog.slots.source import Mention
from recognizer.ranking.results import Hypothesis


@dataclass(frozen=True)
class MeaningReader:
    model: TalkModel
    active: Sequence[Command]

    def read(
        self, hypothesis: Hypothesis, slots: SlotMatcher, whole: Collection[Command | None]
    ) -> list[Reading]:
        """The likeliest commands, best first. Of those in `whole`, a whole phrase was said."""
        meaning = meaning_of(self.model, self.model.rejected).read(
            hypothesis.words, slots, self.active
        )
        # A command that is kept to its phrases competes too, or its neighbour would be taken.
        if not meaning.choices or not meaning.choices[0].command.shape.free_wording:
            return []
        least = tuning.RIVAL_INTENT * meaning.choices[0].probability
        readings = (
            self._nested(hypothesis, slots, choice, meaning.in_scope)
            if choice.command.is_nested
            else self._reading(hypothesis, choice, meaning.in_scope, choice.command in whole)
            for choice in meaning.choices
            if choice.probability >= least and choice.command.shape.free_wording
        )
        return [reading for reading in readings if reading and not _is_stray(reading)]

    @staticmethod
    def _nested(
        hypothesis: Hypothesis, slots: SlotMatcher, choice: Choice, in_scope: float
    ) -> Reading | None:
        """Only the phrases tell which item a value belongs to, so their nearest one is taken."""
        match = nearest_of_any_distance(choice.command.listener, slots)
        reading = reading_of(hypothesis, match) if match else None
        likelihood = Likelihood(in_scope, choice.probability, 1.0)
        nearest = tuple(text for text, _ in choice.nearest)
        return reading and replace(reading, distance=0.0, likelihood=likelihood, nearest=nearest)

    @staticmethod
    def _reading(
        hypothesis: Hypothesis, choice: Choice, in_scope: float, strict: bool
    ) -> Reading | None:
        command, explained = choice.command, list(choice.explained)
        mentions = {}
        for slot, mention in choice.slots:
            if slot in mentions:  # A second value is a word left over.
                explained[mention.start : mention.end] = [0.0] * (mention.end - mention.start)
            else:
                mentions[slot] = as_written(hypothesis, mention, command.calls[slot])
        nearest = tuple(text for text, _ in choice.nearest)
        account = account_by_samples(
            command, hypothesis.words, mentions, explained, "".join(nearest[:1]), strict
        )
        return narrowed_by_own_slots(
            Reading(
                hypothesis, command.listener, mentions, account,
                tuple(sentence_with(command.listener.phrases, mentions)),
                is_guess=any(_is_loose(hypothesis, found) for found in mentions.values()),
                missing=missing_slots(command, mentions),
                likelihood=Likelihood(in_scope, choice.probability, choice.slot_probability),
                nearest=nearest,
            )
        )  # fmt: skip


def _is_loose(hypothesis: Hypothesis, mention: Mention) -> bool:
    """Outside the phrases, "it" stands for nothing as often as not, and "me" is seldom ME."""
    said = hypothesis.words[mention.start : mention.end]
    entry = str(next(iter(mention.values), ""))
    is_code = entry.isupper() and not (hypothesis.is_typed and entry in hypothesis.text)
    is_plain_word = is_code and not any(map(could_be_name, said))
    return is_other_words(hypothesis, mention) or is_pronoun(said) or is_plain_word


def _is_stray(reading: Reading) -> bool:
    words, command = reading.hypothesis.words, reading.listener.command
    left = len(reading.account.leftover)
    if left > tuning.MOST_LEFT_OVER and 2 * left >= len(words):
        return True
    said = [word for at, word in enumerate(words) if at not in empty_places(words)]
    if reading.mentions or not command or len(said) > 2:
        return False
    # Any word or two are near to some other. Only samples can show that they mean a command.
    if not command.shape.samples:
        return facts_of(command).words.isdisjoint(words)
    # "Up" is part of many a sample, and is no request by itself.
    is_fragment = not any(could_be_name(word) and word not in PREPOSITIONS for word in said)
    is_vague = math.prod(reading.likelihood or ()) < tuning.LONE_WORD_TO_ASK
    return len(said) < 2 and (is_fragment or is_vague)
