"""Puts the dialog's own questions into words."""

import re
from collections.abc import Mapping, Sequence
from typing import Any

from dialog.flow.pending import Pending
from dialog.flow.voice import Voice
from dialog.languages.language import Language
from dialog.model.formulas.expressions import fill
from dialog.model.formulas.functions import spoken_list
from dialog.model.formulas.scope import LayeredScope, Scope
from dialog.model.phrases.examples import as_template, sentence_with, shortest_sentence
from dialog.model.shapes.settings import MessagesShape
from dialog.model.shapes.slot import SlotShape
from dialog.model.talk_model import Command, Expectation
from dialog.slots.source import same_value
from dialog.slots.typed_slot import typed_slot
from dialog.understanding.replies.slot_names import spoken_name
from dialog.understanding.result import Understanding
from dialog.values.entries import Entry
from recognizer.search.word_graph import Call

_HELP_EXAMPLES = 5


def joined(*prompts: str) -> str:
    return " ".join(filter(None, map(str.strip, prompts)))


def question_of(pending: Pending, messages: MessagesShape, scope: Scope, voice: Voice) -> str:
    language = scope.language
    shape, question, doubt = pending.command.shape, pending.question, pending.doubt
    labels = [f"{number}, {label}" for number, label in enumerate(choices_of(pending), start=1)]
    if question == "either":
        return fill(
            messages.either,
            LayeredScope(
                language, {"choices": f"; {scope.language.prompt_words.or_} ".join(labels)}
            ),
        )
    if question == "pick":
        return fill(messages.pick, LayeredScope(language, {"choices": "; ".join(labels)}))
    if question == "ask" and (slot := pending.missing):
        if pending.groups:
            return _go_on(pending, pending.command.slot(slot), messages)
        if pending.spelling:
            return fill(
                messages.spell, LayeredScope(language, {"slot": spoken_name(slot, scope.language)})
            )
        own = voice.say(pending.command.slot(slot).ask, scope)
        return own or fill(
            messages.ask, LayeredScope(language, {"slot": spoken_name(slot, scope.language)})
        )
    if question == "correct":
        return messages.correct
    leftover = " ".join(doubt.leftover) if doubt else ""
    warning = (
        fill(messages.leftover, LayeredScope(language, {"heard": leftover})) if leftover else ""
    )
    if question == "confirm":
        return joined(warning, voice.say(shape.confirm, scope))
    if doubt and doubt.heard and not pending.is_further:
        return fill(messages.confirm, LayeredScope(language, {"heard": doubt.heard.rstrip(".?!")}))
    action = describe(pending.command, pending.values)
    return joined(
        warning,
        fill(
            messages.further if pending.is_further else messages.meant,
            LayeredScope(language, {"heard": action}),
        ),
    )


def _go_on(pending: Pending, slot: SlotShape, messages: MessagesShape) -> str:
    if slot.secret:
        return messages.go_on_secret
    heard = ", ".join(" ".join(group) for group in pending.groups)
    language = pending.command.language
    needed = typed_slot(language, str(slot.type), slot.min, slot.max).grammar.allowed
    return fill(messages.go_on, LayeredScope(language, {"heard": heard, "range": needed}))


def choices_of(pending: Pending) -> list[str]:
    if pending.rivals:
        return [describe(one.command, one.values) for one in (pending, *pending.rivals)]
    return _describe_choices(pending.choices, pending.command.language)


def describe(command: Command, values: Mapping[str, Any]) -> str:
    """What would be done, as the shortest phrase that holds these values."""
    language = command.language
    unsaid = command.secrets | {
        k
        for k, v in command.fixed.items()
        if same_value(v, values.get(k), language) or k not in command.slots
    }
    values = {name: value for name, value in values.items() if name not in unsaid}
    if command.is_nested:  # No one phrase holds them.
        return joined(
            spoken_name(command.shape.intent, language),
            _items(values, command.shape.slots, language),
        )
    arcs, rest, parts = (
        sentence_with(command.expectation.phrases, values.keys(), language),
        dict(values),
        [],
    )
    for arc in arcs:
        if isinstance(arc.label, Call) and (slot := arc.label.slot):
            parts.append(
                language.say(rest.pop(slot))
                if slot in rest
                else language.prompt_words.some.format(slot=spoken_name(slot, language))
            )
        else:
            parts.append(arc.written)
    others = (
        f"{spoken_name(slot, language)} {language.say(value)}" for slot, value in rest.items()
    )
    return ", ".join([joined(*parts).rstrip(".?!"), *others])


def _items(
    values: Mapping[str, Any], slots: Mapping[str, SlotShape], language: Language, link: str = ""
) -> str:
    """Such as "2 large with ham and extra cheese without onions"."""
    plain = (language.say(value) for value in values.values() if not isinstance(value, list))
    parts, words = [joined(*plain)], language.prompt_words
    for name, slot in slots.items():
        for row, before, between in (
            (name, link, words.and_),
            (slot.exclusions, words.without, words.or_),
        ):
            items = values.get(row or "", ()) if slot.repeat else ()
            said = [
                _items(i, slot.group.slots, language, words.with_) if slot.group else i
                for i in items
            ]
            if said:
                parts.append(joined(before, spoken_list(language, said, between)))
    return (" " if link else ", ").join(filter(None, parts))


def complaint_about(understood: Understanding, messages: MessagesShape, language: Language) -> str:
    """Says back the names and values that could not be taken."""
    names = f" {language.prompt_words.and_} ".join(
        name.rstrip(".?!") for name in understood.unlisted.values()
    )
    return joined(
        fill(messages.unlisted, LayeredScope(language, {"heard": names})) if names else "",
        *(
            fill(messages.out_of_range, LayeredScope(language, {"heard": said, "range": allowed}))
            for said, allowed in understood.refusals.values()
        ),
    )


def examples_of(
    expectations: Sequence[Expectation], messages: MessagesShape, language: Language
) -> str:
    shown = [x for x in expectations if x.role not in ("answer", "slot")][:_HELP_EXAMPLES]
    examples = [as_template(shortest_sentence(x.phrases)) for x in shown]
    choices = re.sub(
        "{(.*?)}", lambda m: language.prompt_words.some.format(slot=m[1]), "; ".join(examples)
    )
    return fill(messages.help, LayeredScope(language, {"choices": choices})) if examples else ""


def _describe_choices(choices: tuple[Any, ...], language: Language) -> list[str]:
    """Entries with one name are told apart by the first key in which they differ."""
    if not all(isinstance(choice, Entry) for choice in choices):
        return [language.say(choice) for choice in choices]
    labels = []
    for entry in choices:
        namesakes = [other for other in choices if other == entry and other is not entry]
        telling = (
            language.say(value)
            for key, value in entry.details.items()
            if any(other.details.get(key) != value for other in namesakes)
        )
        detail = next(telling, "")
        labels.append(f"{entry} ({detail})" if detail else str(entry))
    return labels
