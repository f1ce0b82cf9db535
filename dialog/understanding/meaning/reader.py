"""Reads one hypothesis by its meaning, where the phrases do not account for it."""

import math
from collections.abc import Collection, Sequence
from dataclasses import dataclass, replace

from dialog import tuning
from dialog.languages.language import Language
from dialog.model.phrases.examples import sentence_with
from dialog.model.talk_model import Command, TalkModel
from dialog.slots.pronouns import is_pronoun
from dialog.understanding.doubts import Likelihood
from dialog.understanding.meaning.model import Choice, meaning_of
from dialog.understanding.meaning.sample_account import account_by_samples
from dialog.understanding.meaning.sample_facts import (
    facts_of,
    is_about_something_else,
    missing_slots,
)
from dialog.understanding.meaning.unmeant_values import is_turned_down, without_retracted
from dialog.understanding.phrases.intent_matcher import nearest_of_any_distance
from dialog.understanding.phrases.interpreting import reading_of
from dialog.understanding.reading import Reading, narrowed_by_own_slots
from dialog.understanding.slot_matcher import SlotMatcher
from dialog.understanding.words.courtesy import said_places
from dialog.understanding.words.written_values import is_other_words, with_written_value
from dialog.values.entries import Entry
from dialog.values.mentions import Mention
from recognizer.ranking.results import Hypothesis


@dataclass(frozen=True)
class MeaningReader:
    """Chooses among the commands that are listened for."""

    model: TalkModel
    active: Sequence[Command]

    def read(
        self, hypothesis: Hypothesis, slots: SlotMatcher, whole: Collection[Command | None]
    ) -> list[Reading]:
        """Return the likeliest commands, best first. Of those in `whole`, a phrase was said."""
        if (mended := without_retracted(hypothesis, slots, self.active)) is not hypothesis:
            found = self.read(mended, slots.for_words(mended.words), whole)
            return [replace(one, before_repair=hypothesis, is_guess=True) for one in found]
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
        match = nearest_of_any_distance(choice.command.expectation, slots)
        reading = reading_of(hypothesis, match, slots.language) if match else None
        likelihood = Likelihood(in_scope, choice.probability, 1.0)
        nearest = tuple(text for text, _ in choice.nearest)
        return reading and replace(reading, distance=0.0, likelihood=likelihood, nearest=nearest)

    @staticmethod
    def _reading(
        hypothesis: Hypothesis, choice: Choice, in_scope: float, strict: bool
    ) -> Reading | None:
        command, explained = choice.command, list(choice.explained)
        language, mentions = command.language, dict[str, Mention]()
        for slot, mention in choice.slots:
            # A second value is left over, and so is one that is refused or about something else.
            is_unmeant = is_turned_down(mention, hypothesis.words, command)
            if (
                slot in mentions
                or is_unmeant
                or is_about_something_else(command, slot, hypothesis.words)
            ):
                explained[mention.start : mention.end] = [0.0] * (mention.end - mention.start)
            else:
                mentions[slot] = with_written_value(
                    hypothesis, mention, command.calls[slot], language
                )
        nearest = tuple(text for text, _ in choice.nearest)
        account = account_by_samples(
            command, hypothesis.words, mentions, explained, "".join(nearest[:1]), strict
        )
        return narrowed_by_own_slots(
            Reading(
                hypothesis,
                command.expectation,
                language,
                mentions,
                account,
                tuple(sentence_with(command.expectation.phrases, mentions, language)),
                is_guess=any(_is_loose(hypothesis, found, language) for found in mentions.values()),
                missing=missing_slots(command, mentions),
                likelihood=Likelihood(in_scope, choice.probability, choice.slot_probability),
                nearest=nearest,
            )
        )


def _is_loose(hypothesis: Hypothesis, mention: Mention, language: Language) -> bool:
    """Whether a value is only guessed. In free wording, "it" or "me" seldom names an entry."""
    said = hypothesis.words[mention.start : mention.end]
    entry = str(next(iter(mention.values), ""))
    is_code = entry.isupper() and not (hypothesis.is_typed and entry in hypothesis.text)
    is_plain_word = is_code and not any(map(language.words.could_be_name, said))
    return (
        is_other_words(hypothesis, mention, language) or is_pronoun(said, language) or is_plain_word
    )


def _is_stray(reading: Reading) -> bool:
    """Whether too little of what was said points to the command."""
    language = reading.language
    words, command = reading.hypothesis.words, reading.expectation.command
    left = len(reading.account.leftover)
    # A listed name in a request that seems to be for this model outweighs a few stray words.
    has_entry = any(isinstance(reading.value(slot), Entry) for slot in reading.mentions)
    is_vouched_for = has_entry and reading.likelihood and reading.likelihood.in_scope > 0.5
    if left > tuning.MOST_LEFT_OVER and 2 * left >= len(words) and not is_vouched_for:
        return True
    said = [words[at] for at in said_places(words, language)]
    if reading.mentions or not command or len(said) > 2:
        return False
    # Any word or two are near to some other. Only samples can show that they mean a command.
    if not command.shape.samples:
        return facts_of(command).words.isdisjoint(words)
    # "Up" is part of many a sample, and is no request by itself.
    is_fragment = not any(
        map(language.words.could_be_name, set(said) - language.words.prepositions)
    )
    is_vague = math.prod(reading.likelihood or ()) < tuning.LONE_WORD_TO_ASK
    return len(said) < 2 and (is_fragment or is_vague)
