"""All that the dialog needs to know of a language. A talk model hands one of these down."""

import re
from collections.abc import Callable, Mapping, Sequence
from datetime import date, datetime, timedelta
from decimal import Decimal
from pathlib import Path
from typing import Any, NamedTuple

from dialog.languages.inflection import Inflection
from dialog.languages.opposites import Opposites
from dialog.languages.phrasing import (
    Choosing,
    Corrections,
    Courtesy,
    FollowUps,
    ItemEdits,
    PromptWords,
    Replies,
    Rows,
)
from dialog.languages.word_classes import WordClasses
from dialog.values.clock import TIME_OF_TURN
from dialog.values.grammar import TypeOptions, ValueGrammar
from dialog.values.money import Money
from dialog.values.patterns import Pattern, either
from dialog.values.periods import Period
from dialog.values.plain import plain
from dialog.values.spans import WordingSpan
from recognizer.languages.language import SpokenLanguage


class EncoderFiles(NamedTuple):
    """Where a language's sentence encoder is."""

    folder: Path
    commonest_word: str
    """Its vocabulary is in order of frequency from this word on."""


class Language(SpokenLanguage):
    """A folder under `dialog/languages` has one instance of a subclass, named LANGUAGE.

    It must give `code`, `messages` and `replies`. All else has a default that assumes nothing.
    """

    messages: Mapping[str, str]
    """What the dialog says of its own accord, by the keys of a talk model's `messages`.

    One that is left out is said in the default language.
    """
    replies: Replies
    prompt_words = PromptWords()
    words = WordClasses()
    inflection = Inflection()
    opposites = Opposites()
    courtesy = Courtesy()
    corrections = Corrections()
    choosing = Choosing()
    follow_ups = FollowUps()
    rows = Rows()
    item_edits = ItemEdits()

    value_grammars: Mapping[str, Callable[[TypeOptions], ValueGrammar]] = {}
    """By the name of a built-in type. A model cannot use a type that is missing here."""
    can_judge_spelling = False
    """Whether `is_word` can tell a typo from another word. If not, both draw a question."""
    letters_heard_alike: Sequence[str] = ()
    """Groups of letters that are easily taken for each other in a spelt name."""

    sentence_encoder: EncoderFiles | None = None
    """Without one, only the phrases and samples themselves are understood."""
    typical_values: Mapping[str, str] = {}
    """By type, what the encoder reads in place of a value.

    "list" is for a list with no name, and "entry" is for any listed name in a reply.
    """
    caution_patterns: Mapping[str, str] = {}
    """By kind, regular expressions for words that make a request something else."""

    sample_dictations: Sequence[str] = ()
    """What participants of an evaluation are asked to dictate."""
    home_replies: Mapping[str, str] = {}
    """What is said about the commands that Home Assistant carries out, or cannot."""

    def say(self, value: Any, now: datetime | None = None) -> str:
        """Return a value as a prompt says it. `now` is the time of the turn, unless it is given."""
        if isinstance(value, bool):
            return self.prompt_words.yes if value else self.prompt_words.no
        if isinstance(value, date | timedelta | Money | Period):
            return self.say_typed(value, now or TIME_OF_TURN.get(None))
        if isinstance(value, float) and "e" in repr(value):
            return f"{Decimal(repr(value)):f}"
        if isinstance(value, list | tuple):
            return ", ".join(self.say(item, now) for item in value)
        if isinstance(value, dict) and "value" in value:
            return self.say(value["value"], now)
        return "" if value is None else str(plain(value))

    def say_typed(self, value: date | timedelta | Money | Period, now: datetime | None) -> str:
        """Return a date, a period, a length of time or an amount of money in words."""
        return str(plain(value))

    def say_name(self, name: str) -> str:
        """Return a name from a talk model as words: "coffee drink" for coffeeDrink."""
        parted = re.sub("(?=[A-Z][a-z])", " ", name).lower()
        return " ".join(re.findall("[a-z]+", parted)) or self.prompt_words.unnamed

    def plain_numbers(self) -> Pattern:
        """Return the numbers that no value may cut in two, as "five" would "twenty five"."""
        return either()

    def claimed_words(self, templates: str, has_decimals: bool) -> frozenset[str]:
        """Return the words of a number that these templates use for their own ends."""
        return frozenset()

    def with_currency_names(self, text: str) -> str:
        """Return a text with "12 USD" as it would be said."""
        return text

    def spans_of(self, text: str, day_first: bool) -> Sequence[WordingSpan]:
        """Return what each stretch of the normalised text could be a way to say."""
        return ()
