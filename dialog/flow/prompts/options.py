"""Says the things on offer, and answers questions about them."""

import re
from collections.abc import Iterator, Sequence
from typing import Any

from dialog.flow.prompts.voice import joined
from dialog.languages.language import Language
from dialog.model.formulas.expressions import fill
from dialog.model.formulas.scope import LayeredScope
from dialog.slots.key_values import typed_value
from dialog.understanding.acts import AskAbout
from dialog.understanding.choices.options import Option
from dialog.values.entries import Entry


def told_apart(value: Any, others: Sequence[Any], language: Language) -> str:
    """Return a value in words. Entries of one name get the keys that tell them apart."""
    if not isinstance(value, Entry):
        return language.say(value)
    namesakes, telling = [other for other in others if other == value and other is not value], []
    for key, detail in value.details.items():
        alike = [other for other in namesakes if other.details.get(key) == detail]
        if (
            len(alike) < len(namesakes)
            and key != "popularity"
            and (said := _said(detail, language))
        ):
            telling.append(said)
            namesakes = alike
    name = _said(value, language)
    return f"{name} ({', '.join(telling)})" if telling else name


def _said(written: Any, language: Language) -> str:
    """Return a key's value in words. Text stays, unless it is a day or money in figures."""
    is_in_figures = isinstance(written, str) and re.fullmatch(
        r"\d{4}-[-\d:T ]+|[\d.]+ [A-Z]{3}", written
    )
    return language.say((typed_value(written, language) if is_in_figures else None) or written)


def answer_about(
    act: AskAbout, values: Sequence[Any], language: Language, wording: str, unknown: str
) -> str:
    """Return a sentence on each value that was asked about. `wording` has {heard} and {choices}."""
    sentences = []
    for value in (values[place] for place in act.places):
        facts = [*_facts_of(value, act.keys, language)]
        parts = {"heard": told_apart(value, values, language), "choices": ", ".join(facts)}
        sentences += [fill(wording, LayeredScope(language, parts))] if facts else []
    return joined(*sentences) or unknown


def _facts_of(value: Any, keys: Sequence[str] | None, language: Language) -> Iterator[str]:
    option = Option(value, language)
    for key in option.keys if keys is None else keys:
        if key in option.keys:
            yield f"{language.say_name(key)} {_said(option.keys[key], language)}"
        elif not key and option.day and option.clock:
            yield language.say(option.size_of(""))
        elif not key and (option.day or option.clock):
            yield language.say(option.day or option.clock)
