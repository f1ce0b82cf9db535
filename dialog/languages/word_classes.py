"""The classes of single words that understanding goes by. A language may leave any empty."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property

WordSet = frozenset[str]


def word_set(words: str) -> WordSet:
    """Return the words of a text, which are divided by spaces."""
    return frozenset(words.split())


@dataclass(frozen=True, kw_only=True)
class WordClasses:
    """Each class is explained with English examples."""

    # Words that say nothing, or little.
    hesitations: WordSet = frozenset()
    """Such as "um"."""
    softeners: WordSet = frozenset()
    """Polite wherever they stand, such as "please"."""
    articles: WordSet = frozenset()
    determiners: WordSet = frozenset()
    """The articles, and others that may stand between a preposition and its noun."""
    omissible: WordSet = frozenset()
    """A phrase means the same without one of these. Said in addition, it may matter."""
    glue: WordSet = frozenset()
    """In a sentence of someone's own making, these only hold the other words together."""
    degrees: WordSet = frozenset()
    """Such as "very"."""

    # What it costs to add or drop a word. Any other word costs 1.
    small: WordSet = frozenset()
    """These cost next to nothing."""
    light: WordSet = frozenset()
    """These cost half, such as "is"."""
    questions: WordSet = frozenset()
    """These turn a command into a question, and cost more."""
    reversals: WordSet = frozenset()
    """These turn a command into its opposite, and cost most."""

    # Words that give a sentence its shape.
    joiners: WordSet = frozenset()
    """They stand between two commands, such as "then"."""
    further_joiners: WordSet = frozenset()
    """Another agent may cut a sentence at these too, such as "also"."""
    conjunctions: WordSet = frozenset()
    """The other words that begin a clause, such as "unless"."""
    adding: WordSet = frozenset()
    """It stands before the last of several things: "and"."""
    bundling: WordSet = frozenset()
    """After one of these, a row is one thing: a pizza "with ham and olives" is not two."""
    excluding: WordSet = frozenset()
    """It may object to a value or exclude one: "no, onions" and "no onions"."""
    prepositions: WordSet = frozenset()
    role_prepositions: WordSet = frozenset()
    """Those that tell which slot a value is for, such as "from"."""
    answer_prepositions: WordSet = frozenset()
    """Those that may stand before any value that was asked for."""
    particles: WordSet = frozenset()
    """They belong to a verb and may move: "turn off the fan", "turn the fan off"."""
    before_gerund: WordSet = frozenset()
    """After one of these, a command's verb changes its form: "would you mind opening"."""
    pronouns: WordSet = frozenset()
    """They may stand for the entry that was named last."""
    clause_openers: WordSet = frozenset()
    """They begin a new clause even where no comma is written."""
    reporting: WordSet = frozenset()
    """Dictation after one of these is a message or a task, and may hold any command."""
    titles: WordSet = frozenset()
    """They may stand before a part of a name: "doctor"."""
    subjects: WordSet = frozenset()
    """A sentence that begins with one of these tells something, and gives no order."""
    never_last: WordSet = frozenset()
    """A sentence seldom ends with one, so the speaker will go on."""
    stand_ins: Mapping[str, str] = field(default_factory=dict)
    """A word that may be said where the samples have the other: "us" for "me"."""

    # Numbers.
    numbers: WordSet = frozenset()
    scales: WordSet = frozenset()
    """Such as "hundred". The digit before one is easily taken for another word."""
    in_digit_strings: WordSet = frozenset()
    """All that a PIN may be said with, such as "double"."""
    like_digits: WordSet = frozenset()
    """Prepositions that sound like a digit, such as "to"."""
    currencies: WordSet = frozenset()
    indefinite_articles: WordSet = frozenset()
    """Before a unit they count as one: "an hour"."""

    # Ranges.
    range_links: WordSet = frozenset()
    """Between two dates or times of a phrase, they make a range of them: "to"."""
    between: WordSet = frozenset()
    """Only after one of these is "and" such a link."""
    moving: WordSet = frozenset()
    """With one of these, the two are an old value and a new one: "move it from two to three"."""
    range_names: Sequence[tuple[str, str]] = ()
    """Slots whose names hold these are a start and an end, whatever the phrases."""
    from_today: WordSet = frozenset()
    """A day with one of these is counted from today, even at the end of a range."""
    from_the_start: Sequence[str] = ()
    """At the end of a range, a day with these words is counted from its start: "later"."""

    @cached_property
    def _common(self) -> WordSet:
        return self.small | self.light | self.questions | self.reversals | self.conjunctions

    def could_be_name(self, word: str) -> bool:
        """Whether a word does more than hold a sentence together."""
        return word not in self._common
