"""Finds the values of a request in free wording that are said, and not meant."""

from collections.abc import Sequence
from itertools import permutations

from dialog.languages.language import Language
from dialog.model.talk_model import Command
from dialog.understanding.meaning.sample_facts import facts_of
from dialog.understanding.phrases.repairs import has_editing_term
from dialog.understanding.slot_matcher import SlotMatcher
from dialog.understanding.words.cautions import cautions_in
from dialog.understanding.words.reordering import with_words_at
from dialog.values.mentions import Mention
from recognizer.languages.words import Words
from recognizer.ranking.results import Hypothesis
from recognizer.search.word_graph import DICTATION

_LONGEST_REPAIR = 6
"""The words between a value and the one that replaces it."""


def without_retracted(
    heard: Hypothesis, slots: SlotMatcher, active: Sequence[Command]
) -> Hypothesis:
    """Return "put on WCBS" for "put on WABC, er, no, WCBS"."""
    language, words = slots.language, heard.words
    if not has_editing_term(words, language) and language.words.excluding.isdisjoint(words[1:]):
        return heard
    sources = {call.source for command in active for call in command.calls.values()} - {DICTATION}
    for source in sorted(sources):
        found = [one for one in slots.mentions(source) if one.values]
        for old, new in permutations(sorted(found, key=lambda one: one.start - one.end), 2):
            between = words[old.end : new.start]
            # A bare "no" may as well exclude, as in "ham, no onions". A hesitation shows a slip.
            falters = not language.words.hesitations.isdisjoint(between)
            is_slip = falters and not language.words.excluding.isdisjoint(between)
            if len(between) <= _LONGEST_REPAIR and (is_slip or has_editing_term(between, language)):
                return with_words_at(
                    heard, [*range(old.start), *range(new.start, len(words))], language
                )
    return heard


def is_turned_down(mention: Mention, words: Words, command: Command) -> bool:
    """Whether a value follows a "not" or a "but", of a kind that the command's samples lack."""
    classes, seen = command.language.words, facts_of(command).kinds
    small = (
        classes.glue | classes.prepositions | classes.titles | command.language.choosing.stand_ins
    )
    return any(
        one.places[-1] < mention.start
        and small.issuperset(words[one.places[-1] + 1 : mention.start])
        for one in cautions_in(words, command.language)
        if one.kind in ("negation", "exception")
        and one.kind not in seen
        and one.places[0] > 0
        and words[one.places[0]] not in classes.excluding
    )


def is_no_number(mention: Mention, words: Words, language: Language) -> bool:
    """Whether it is the "one" of "skip this one"."""
    said, before = words[mention.start : mention.end], words[: mention.start][-1:]
    is_stand_in = len(said) == 1 and said[0] in language.choosing.stand_ins
    return is_stand_in and not language.words.pronouns.isdisjoint(before)


def without_bare_amounts(
    found: Sequence[Mention], words: Words, language: Language
) -> list[Mention]:
    """Return the amounts of money. Beside "35 dollars", the "a couple" of bills is none."""
    currencies = language.words.currencies
    explicit = [one for one in found if not currencies.isdisjoint(words[one.start : one.end])]
    within = (
        one for one in found if any(o.start <= one.start and one.end <= o.end for o in explicit)
    )
    return list(within if explicit else found)
