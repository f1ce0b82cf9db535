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
from dialog.understanding.replies.slot_names import spoken_name
from recognizer.search.word_graph import Call

_HELP_EXAMPLES = 5


def describe(command: Command, values: Mapping[str, Any]) -> str:
    """Return what would be done, as the shortest phrase that holds these values."""
    language = command.language
    implied = {
        name
        for name, fixed in command.fixed.items()
        if name not in command.slots or same_value(fixed, values.get(name), language)
    }
    values = {
        name: value for name, value in values.items() if name not in command.secrets | implied
    }
    if command.is_nested:  # No one phrase holds them.
        intent = spoken_name(command.shape.intent, language)
        return joined(intent, _items(values, command.shape.slots, language))
    rest, parts = dict(values), []
    for arc in sentence_with(command.expectation.phrases, values.keys(), language):
        if not isinstance(arc.label, Call) or not (slot := arc.label.slot):
            parts.append(arc.written)
        elif slot in rest:
            parts.append(language.say(rest.pop(slot)))
        else:
            parts.append(language.prompt_words.some.format(slot=spoken_name(slot, language)))
    others = (
        f"{spoken_name(slot, language)} {language.say(value)}" for slot, value in rest.items()
    )
    return ", ".join([joined(*parts).rstrip(".?!"), *others])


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
    templates = "; ".join(as_template(shortest_sentence(one.phrases)) for one in shown)
    return re.sub(
        "{(.*?)}", lambda mark: language.prompt_words.some.format(slot=mark[1]), templates
    )


def numbered(choices: Sequence[str]) -> list[str]:
    """Return each choice with the number by which it can be picked."""
    return [f"{number}, {choice}" for number, choice in enumerate(choices, start=1)]
