"""The turns of phrase that the dialog listens for and says. A language gives them as templates.

A template is written as the phrases of a talk model are: (a|b), [optional] and {slot}.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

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
    faltering: WordSet = frozenset()
    """Hesitations that may stand among these words, but correct nothing by themselves."""
    unmistakable: Sequence[WordSet] = ()
    """Words that together can only be a correction. "Actually" is an everyday word too."""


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


def optional(template: str) -> str:
    """Return a template that may be left out."""
    return f"[{template}]" if template else NEVER


def one_of(*templates: str) -> str:
    """Return a template for any of these."""
    return f"({'|'.join(filter(None, templates))})" if any(templates) else NEVER
