"""Says what a command would do, and what could be said."""

import re
from collections.abc import Mapping, Sequence
from typing import Any

from dialog.flow.prompts.voice import joined
from dialog.languages.language import Language
from dialog.model.formulas.functions import spoken_list
from dialog.model.phrases.examples import as_template, sentence_with, shortest_sentence
from dialog.model.shapes.slot import SlotShape
from dialog.model.talk_model import Command, Expectation
from dialog.slots.source import same_value
from dialog.understanding.replies.slot_names import slot_label, spoken_name
from recognizer.search.word_graph import Arc, Call

_HELP_EXAMPLES = 5


def describe(command: Command, values: Mapping[str, Any]) -> str:
    """Return what would be done: the command's label or its shortest phrase, with these values."""
    language = command.language
    implied = {
        name
        for name, fixed in command.fixed.items()
        if name not in command.slots or same_value(fixed, values.get(name), language)
    }
    values = {
        name: _spelt_out(value, command.shape.slots.get(name))
        for name, value in values.items()
        if name not in command.secrets | implied
    }
    name = command.shape.label or spoken_name(command.shape.intent, language)
    if command.is_nested:  # No one phrase holds them.
        return joined(name, _items(values, command.shape.slots, language))
    rest = dict(values)
    # A sample would bring details of its own, which the user has never said.
    phrase = (
        _phrase_with(command, rest) if command.shape.phrases and not command.shape.label else ""
    )
    if len(phrase.split()) < 2 and len(name.split()) > 1:  # "Book" alone does not say what.
        phrase, rest = "", dict(values)
    elif len(phrase.split()) == 1 and not values:
        phrase = _with_some(shortest_sentence(command.expectation.phrases), language)
    others = (f"{_called(command, slot)} {language.say(value)}" for slot, value in rest.items())
    return ", ".join([phrase or name, *others])


def _spelt_out(value: Any, slot: SlotShape | None) -> Any:
    """A voice would say "SMYTH" as a name, and the question is about its letters."""
    return " ".join(value) if slot and slot.type == "spelling" and isinstance(value, str) else value


def _called(command: Command, slot: str) -> str:
    """Return a slot's label. A value that is only `fixed` has none, and goes by its name."""
    is_slot = slot in command.slots
    return slot_label(command, slot) if is_slot else spoken_name(slot, command.language)


def _phrase_with(command: Command, values: dict[str, Any]) -> str:
    """Return the phrase that best holds these values, and take out of them those that it has."""
    language, parts = command.language, list[str]()
    links = language.words.prepositions | language.words.range_links
    leading = links | language.words.determiners | language.words.between
    arcs = [
        arc
        for arc in sentence_with(command.expectation.phrases, values.keys(), language)
        if arc.label
    ]
    for at, arc in enumerate(arcs):
        if not isinstance(arc.label, Call) or not (slot := arc.label.slot):
            parts.append(arc.written)
        elif slot in values:
            parts.append(language.say(values.pop(slot)))
        elif not arcs[at + 1 :] or arcs[at + 1].label in links:
            # A slot with no value is left out, with the "to the" that leads up to it.
            while parts[1:] and parts[-1].lower() in leading:
                parts.pop()
    return joined(*parts).rstrip(".?!")


def _items(
    values: Mapping[str, Any], slots: Mapping[str, SlotShape], language: Language, link: str = ""
) -> str:
    """Return such as "2 large with ham and extra cheese without onions"."""
    words = language.prompt_words
    parts = [joined(*(language.say(one) for one in values.values() if not isinstance(one, list)))]
    for name, slot in slots.items():
        rows = (name, link, words.and_), (slot.exclusions, words.without, words.or_)
        for row, before, between in rows:
            said = values.get(row or "", ()) if slot.repeat else ()
            if slot.group:
                said = [_items(item, slot.group.slots, language, words.with_) for item in said]
            if said:
                parts.append(joined(before, spoken_list(language, said, between)))
    return (" " if link else ", ").join(filter(None, parts))


def examples_to_say(expectations: Sequence[Expectation], language: Language) -> str:
    """Return the shortest phrases of the first few commands and replies."""
    shown = [one for one in expectations if one.role not in ("answer", "slot")][:_HELP_EXAMPLES]
    return "; ".join(_with_some(shortest_sentence(one.phrases), language) for one in shown)


def _with_some(sentence: list[Arc], language: Language) -> str:
    """Return a phrase with "some station" for each slot, in place of any article before it."""
    article = "|".join(sorted(language.words.articles))
    return re.sub(
        rf"(?:\b(?:{article}) )?{{(.*?)}}",
        lambda mark: language.prompt_words.some.format(slot=spoken_name(mark[1], language)),
        as_template(sentence),
    )


def numbered(choices: Sequence[str]) -> list[str]:
    """Return each choice with the number by which it can be picked."""
    return [f"{number}, {choice}" for number, choice in enumerate(choices, start=1)]
