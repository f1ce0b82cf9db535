"""Turns the sentence that was matched into a reading: its values, and what is doubtful in it."""

from collections.abc import Sequence
from itertools import pairwise, product

from dialog.languages.language import Language
from dialog.understanding.phrases.intent_matcher import IntentMatch
from dialog.understanding.phrases.nearest_sentence import AlignmentStep
from dialog.understanding.phrases.slot_values import values_along
from dialog.understanding.reading import Reading, narrowed_by_own_slots
from dialog.understanding.words.account import Account, is_same_word, is_unjudged_typo, leftover_at
from dialog.understanding.words.cautions import SLOT
from dialog.understanding.words.courtesy import asks_for_a_thing, wish_at_start
from dialog.understanding.words.written_values import is_other_words, with_written_value
from recognizer.languages.words import Words
from recognizer.ranking.results import Hypothesis
from recognizer.search.word_graph import Call


def reading_of(hypothesis: Hypothesis, match: IntentMatch, language: Language) -> Reading | None:
    """Return the reading for a match, or None if its slots rule each other out."""
    command = match.expectation.command
    found = values_along(match.steps, command.slots if command else {})
    mentions = {
        key: with_written_value(hypothesis, mention, command.call(key), language)
        for key, mention in found.mentions.items()
        if command
    }
    keys = iter(found.keys)
    phrase = tuple(
        step.arc._replace(label=Call(next(keys), "")) if step.mention else step.arc
        for step in match.steps
        if step.arc
    )
    reading = Reading(
        hypothesis,
        match.expectation,
        language,
        mentions,
        _account_for(hypothesis.words, match, found.surplus, language),
        phrase,
        match.distance,
        match.alignment,
        is_guess=found.is_unclear or _is_guess(hypothesis, match, language),
        given=found.given,
        marks=frozenset(found.marks),
    )
    return narrowed_by_own_slots(reading)


def _account_for(
    words: Words, match: IntentMatch, surplus: Sequence[int], language: Language
) -> Account:
    steps, strays, unsaid, place = match.steps, list(surplus), [], 0
    for step in steps:
        expected = step.arc.label if step.arc else None
        if isinstance(expected, str) and not step.heard:
            unsaid.append(expected)
        elif not expected or (
            isinstance(expected, str) and not _stands_for(step, expected, words[:place], language)
        ):
            strays.append(place)
        place += step.length
    if unsaid and asks_for_a_thing(words, language):
        labels = (step.arc.label for step in steps if step.arc and step.arc.label)
        phrase = tuple(label if isinstance(label, str) else SLOT for label in labels)
        unsaid = [word for word in unsaid if word not in wish_at_start(phrase, language)]
    needed = tuple(word for word in unsaid if word not in language.words.omissible)
    leftover = leftover_at(words, strays, language)
    is_reversed = any(language.opposites.are_opposites(*p) for p in product(leftover, needed))
    # An optional word counts too: "did it snow [today]" is no question about yesterday.
    is_ruled_out = match.expectation.role == "command" and any(
        language.opposites.rules_out(word, match.expectation.words - language.words.small)
        for word in leftover
        if word not in language.words.small
    )
    return Account(leftover, needed, is_reversed or is_ruled_out)


def _stands_for(step: AlignmentStep, expected: str, before: Words, language: Language) -> bool:
    """Whether the heard word is the phrase's, in the form that the words before it call for."""
    takes_gerund = not language.words.before_gerund.isdisjoint(before)
    if takes_gerund and language.inflection.is_gerund_of(step.heard, expected):
        return True
    return is_same_word(step.heard, expected, language)


def _is_guess(hypothesis: Hypothesis, match: IntentMatch, language: Language) -> bool:
    """Whether the words can be read in another way as well."""
    pairs = ((step.heard, step.arc.label) for step in match.steps if step.arc and step.heard)
    if any(isinstance(own, str) and is_unjudged_typo(heard, own, language) for heard, own in pairs):
        return True
    if match.expectation.role == "yes":
        return hypothesis.is_typed and hypothesis.text.endswith("?")
    mentions = (step.mention for step in match.steps if step.mention)
    if any(is_other_words(hypothesis, mention, language) for mention in mentions):
        return True
    if _may_have_lost_a_letter(match, language):
        return True
    if not hypothesis.is_typed and _may_have_lost_a_digit(hypothesis.words, match, language):
        return True
    return match.expectation.role == "answer" and _is_no_misread(hypothesis, match, language)


def _may_have_lost_a_letter(match: IntentMatch, language: Language) -> bool:
    """Whether an "a" that the phrase does not have stands before a code."""
    command = match.expectation.command
    return any(
        not step.arc and step.heard in language.one_letter_words and command.slot(slot).pattern
        for step, after in pairwise(match.steps)
        if command and after.arc and isinstance(after.arc.label, Call)
        if (slot := after.arc.label.slot)
    )


def _may_have_lost_a_digit(words: Words, match: IntentMatch, language: Language) -> bool:
    """Whether a word that sounds like a digit stands before a scale: "for hundred seventy"."""
    return any(
        language.sound_alike([step.heard], [number])
        for step, after in pairwise(match.steps)
        if step.heard and after.mention and words[after.mention.start] in language.words.scales
        for number in language.words.numbers
    )


def _is_no_misread(hypothesis: Hypothesis, match: IntentMatch, language: Language) -> bool:
    """Whether "no onions" was read as a correction, or "no, onions" as an exclusion."""
    command = match.expectation.command
    exclusions = {slot.exclusions for slot in command.slots.values()} if command else set()
    for step, after in pairwise(match.steps):
        label = after.arc.label if after.arc else None
        if step.heard in language.words.excluding and isinstance(label, Call):
            has_comma = f"{step.heard}," in hypothesis.text.lower()
            is_excluded = not exclusions.isdisjoint(str(label.slot).split("."))
            if has_comma == is_excluded:
                return True
    return False
