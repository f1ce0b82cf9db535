"""The turns of phrase that the dialog listens for and says. A language gives them as templates.

A template is written as the phrases of a talk model are: (a|b), [optional] and {slot}.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Literal, NamedTuple

from dialog.languages.word_classes import WordSet

NEVER = ""
"""Stands for a template that a language has no words for."""


@dataclass(frozen=True, kw_only=True)
class Courtesy:
    """Politeness, which says nothing about what is to be done."""

    openings: Sequence[str] = ()
    """What may stand before a command."""
    closings: Sequence[str] = ()
    wishes: Sequence[str] = ()
    """Ways to ask for a thing. A phrase that begins with one may be said with any other."""
    asides: Sequence[str] = ()
    """What is said most often around any command. The recognizer listens for it too."""
    endings: Sequence[str] = ()
    """Plain words, not templates, that the recognizer allows after any phrase."""


@dataclass(frozen=True, kw_only=True)
class Replies:
    """What people say to the dialog's own questions."""

    yes: str
    no: str
    built_in: Mapping[str, str]
    """The phrases of the built-in commands, such as "cancel"."""
    pick: str = "{cardinal}"
    """A choice by its number, which is filled in as {cardinal} and {ordinal}."""
    pick_last: str = NEVER
    pick_none: str = NEVER
    no_change: str = NEVER
    """The reply to "What should I change?" that takes the "no" back."""
    undo: str = NEVER
    naming_a_slot: str = "{name}"
    """Says which slot is wrong. Its names are filled in as {name}."""
    before_named_value: str = "{name}"
    """Stands before a value, and names its slot."""
    naming_a_value: str = "{name}"
    """The plainest such words. They are no template."""
    type_names: Mapping[str, str] = field(default_factory=dict)
    """What else a slot of a type may be called. A list's slot has the key "list"."""
    type_prepositions: Mapping[str, WordSet] = field(default_factory=dict)
    """By type, what often stands before a bare number: "at" for a time, and "for" for a count."""
    same_units: Mapping[str, str] = field(default_factory=dict)
    """Words that count as a unit of time in a reply: "nights" as "days"."""
    between_values: str = NEVER
    after_values: str = NEVER
    after_detail: str = NEVER
    """May follow a detail of an item, as in "a large one"."""
    article: str = NEVER
    """May stand between a preposition and a value."""
    before_spelling: Sequence[str] = ()
    """Plain words, not templates, that may stand before a spelt name."""


@dataclass(frozen=True, kw_only=True)
class Corrections:
    """How people correct themselves or the dialog: within a sentence, in an answer, in an order."""

    objecting: str = NEVER
    """Says that something was wrong: "no", "sorry"."""
    restating: str = NEVER
    """Announces what was meant: "I mean"."""
    replacing: str = NEVER
    """Announces a new value: "make it"."""
    reserving: str = NEVER
    """Objects to a question of ours, but not within a sentence: "yes but"."""
    wishing: str = NEVER
    """Announces a value in an answer, whether or not it replaces one: "I'd like"."""
    dictating_anew: str = NEVER
    """Stands before a new text for a slot that has been dictated. It may have the slot's {name}."""
    in_dictation: str = NEVER
    """Marks a repair even within dictation, where "sorry" alone may be part of the text."""
    faltering: WordSet = frozenset()
    """Hesitations that may stand among these words, but correct nothing by themselves."""
    unmistakable: Sequence[WordSet] = ()
    """Words that together can only be a correction. "Actually" is an everyday word too."""


Measure = Literal["time", "money", "length", "distance", "size", "rating", "any", "who", "where"]
"""What a comparison or a question is about. With "any", the key must be named or the only one."""


class Comparison(NamedTuple):
    """What a word such as "cheaper" asks for."""

    measure: Measure
    sign: int
    """1 for more of it, and -1 for less."""
    form: Literal["most", "more", "too"]
    """As in "latest", "later" and "too early"."""


@dataclass(frozen=True, kw_only=True)
class Choosing:
    """How people choose among what is offered. A key of a mapping is a template."""

    positions: Mapping[str, int] = field(default_factory=dict)
    """Further ways to name a place in the row. The last is -1, and the middle 0."""
    comparisons: Mapping[str, Comparison] = field(default_factory=dict)
    limits: Mapping[str, int] = field(default_factory=dict)
    """They stand before an amount: 1 for "over", and -1 for "under"."""
    definite: WordSet = frozenset()
    """After one of these, "later" means one that was read out: "the later one"."""
    stand_ins: WordSet = frozenset()
    """Such as "one", which then is no number."""
    others: str = NEVER
    """Asks for the entries that have not been read out."""
    questions: Mapping[str, Measure] = field(default_factory=dict)
    """They ask for one key of an entry: "how much"."""
    tell_about: str = NEVER
    """Asks for all its keys."""
    key_names: Mapping[Measure, WordSet] = field(default_factory=dict)
    """What authors call the key that holds a measure."""
    by_words: str = "{words}"
    """A choice by some {words} of an entry, which the recognizer then listens for."""


@dataclass(frozen=True, kw_only=True)
class FollowUps:
    """How people carry on from the command that has just been done."""

    other_value: Sequence[str] = ()
    """The same command with the values that stand at {value}: "and {value}"."""
    same: str = NEVER
    """With these words anywhere, any values are taken for the same command's."""
    the_other: str = NEVER
    """The same command with the other of two entries. It may have the slot's {name}."""
    do_again: str = NEVER
    again: str = NEVER
    """This may as well ask to hear the prompt again."""
    more: str = NEVER
    less: str = NEVER
    steps: Mapping[str, str] = field(default_factory=dict)
    """A command with one of these words changes something by a step. Each has its opposite."""


@dataclass(frozen=True, kw_only=True)
class Rows:
    """What stands between the items of a slot that repeats."""

    also: str = NEVER
    """May stand between two items."""
    excluding: str = NEVER
    """Begins the items that are not wanted."""
    nor: str = NEVER
    """Stands between those."""
    unclear: str = NEVER
    """After an excluded item, it leaves open whether the next is excluded too."""
    including_again: str = NEVER
    between_details: str = NEVER


@dataclass(frozen=True, kw_only=True)
class ItemEdits:
    """How the items of an order are changed. Each mapping goes by the name of an `Edit`.

    Its templates may hold {row} for several items, {item} for one, {which} for a choice among
    those ordered, and {details} for some slots of an item.
    """

    of_any_row: Mapping[str, Sequence[str]] = field(default_factory=dict)
    of_values: Mapping[str, Sequence[str]] = field(default_factory=dict)
    of_groups: Mapping[str, Sequence[str]] = field(default_factory=dict)

    # The choices for {which}. {name} is the slot's name, and {noun} any word for one item.
    noun: str = "{singular}"
    at_position: str = "{cardinal}"
    last: str = NEVER
    every: str = NEVER
    current: str = NEVER
    by_detail: str = NEVER
    """An item by one of its values, which stands as {detail}."""
    by_detail_alone: str = NEVER
    """The same, for a value that can name the item by itself: "the cola"."""


@dataclass(frozen=True, kw_only=True)
class PromptWords:
    """The words that the dialog puts between the parts of its messages."""

    yes: str = "+"
    no: str = "-"
    and_: str = "&"
    or_: str = "/"
    with_: str = "+"
    without: str = "-"
    some: str = "{slot}"
    """Stands for a slot that has no value yet."""
    hidden: str = "****"
    """Stands for a value that must not be said back."""
    unnamed: str = "?"
    """Stands for the name of a slot that has no letters in it."""
    spelt: str = "?"
    """What is asked to be spelt, where the slot has no label."""
    slot_choice: str = "{slot}"
    """A slot as one of several choices."""
    at_least: str = ">= {low}"
    at_most: str = "<= {high}"
    within: str = "{low} - {high}"
    """These three say what a slot allows. They may name its {kind}, such as "day"."""


def optional(template: str) -> str:
    """Return a template that may be left out."""
    return f"[{template}]" if template else NEVER


def one_of(*templates: str) -> str:
    """Return a template for any of these."""
    return f"({'|'.join(filter(None, templates))})" if any(templates) else NEVER
