"""Puts the dialog's own questions into words."""

from collections.abc import Mapping, Sequence
from typing import Any

from dialog.flow.pending import Pending
from dialog.flow.slot_answers import spoken_name
from dialog.flow.voice import Voice
from dialog.matching.understanding import Understanding
from dialog.model.examples import as_template, sentence_with, shortest_sentence
from dialog.model.expressions import Scope, fill
from dialog.model.functions import spoken_list
from dialog.model.settings_shape import MessagesShape
from dialog.model.slot_shape import SlotShape
from dialog.model.talk_model import Command, Listener
from dialog.slots.source import Entry, same_value, spoken
from dialog.slots.types import typed_slot
from recognizer.search.word_graph import Call

_HELP_EXAMPLES = 5


def joined(*prompts: str) -> str:
    return " ".join(filter(None, map(str.strip, prompts)))


def question_of(pending: Pending, messages: MessagesShape, scope: Scope, voice: Voice) -> str:
    shape, question, doubt = pending.command.shape, pending.question, pending.doubt
    labels = [f"{number}, {label}" for number, label in enumerate(choices_of(pending), start=1)]
    if question == "either":
        return fill(messages.either, {"choices": "; or ".join(labels)})
    if question == "pick":
        return fill(messages.pick, {"choices": "; ".join(labels)})
    if question == "ask" and (slot := pending.missing):
        if pending.groups:
            return _go_on(pending, pending.command.slot(slot), messages)
        if pending.spelling:
            return fill(messages.spell, {"slot": spoken_name(slot)})
        own = voice.say(pending.command.slot(slot).ask, scope)
        return own or fill(messages.ask, {"slot": spoken_name(slot)})
    if question == "correct":
        return messages.correct
    leftover = " ".join(doubt.leftover) if doubt else ""
    warning = fill(messages.leftover, {"heard": leftover}) if leftover else ""
    if question == "confirm":
        return joined(warning, voice.say(shape.confirm, scope))
    if doubt and doubt.heard and not pending.is_further:
        return fill(messages.confirm, {"heard": doubt.heard.rstrip(".?!")})
    action = describe(pending.command, pending.values)
    return joined(
        warning, fill(messages.further if pending.is_further else messages.meant, {"heard": action})
    )


def _go_on(pending: Pending, slot: SlotShape, messages: MessagesShape) -> str:
    if slot.secret:
        return messages.go_on_secret
    heard = ", ".join(" ".join(group) for group in pending.groups)
    needed = typed_slot(str(slot.type), slot.min, slot.max).allowed
    return fill(messages.go_on, {"heard": heard, "range": needed})


def choices_of(pending: Pending) -> list[str]:
    if pending.rivals:
        return [describe(one.command, one.values) for one in (pending, *pending.rivals)]
    return _describe_choices(pending.choices)


def describe(command: Command, values: Mapping[str, Any]) -> str:
    """What would be done, as the shortest phrase that holds these values."""
    unsaid = command.secrets | {
        k
        for k, v in command.fixed.items()
        if same_value(v, values.get(k)) or k not in command.slots
    }
    values = {name: value for name, value in values.items() if name not in unsaid}
    if command.is_nested:  # No one phrase holds them.
        return joined(spoken_name(command.shape.intent), _items(values, command.shape.slots))
    arcs, rest, parts = sentence_with(command.listener.phrases, values.keys()), dict(values), []
    for arc in arcs:
        if isinstance(arc.label, Call) and (slot := arc.label.slot):
            parts.append(spoken(rest.pop(slot)) if slot in rest else f"some {spoken_name(slot)}")
        else:
            parts.append(arc.written)
    others = (f"{spoken_name(slot)} {spoken(value)}" for slot, value in rest.items())
    return ", ".join([joined(*parts).rstrip(".?!"), *others])


def _items(values: Mapping[str, Any], slots: Mapping[str, SlotShape], link: str = "") -> str:
    """Such as "2 large with ham and extra cheese without onions"."""
    plain = (spoken(value) for value in values.values() if not isinstance(value, list))
    parts = [joined(*plain)]
    for name, slot in slots.items():
        for row, before, between in ((name, link, "and"), (slot.exclusions, "without", "or")):
            items = values.get(row or "", ()) if slot.repeat else ()
            said = [_items(i, slot.group.slots, "with") if slot.group else i for i in items]
            if said:
                parts.append(joined(before, spoken_list(said, between)))
    return (" " if link else ", ").join(filter(None, parts))


def complaint_about(understood: Understanding, messages: MessagesShape) -> str:
    """Says back the names and values that could not be taken."""
    names = " and ".join(name.rstrip(".?!") for name in understood.unlisted.values())
    return joined(
        fill(messages.unlisted, {"heard": names}) if names else "",
        *(
            fill(messages.out_of_range, {"heard": said, "range": allowed})
            for said, allowed in understood.refusals.values()
        ),
    )


def examples_of(listeners: Sequence[Listener], messages: MessagesShape) -> str:
    shown = [x for x in listeners if x.role not in ("answer", "slot")][:_HELP_EXAMPLES]
    examples = [as_template(shortest_sentence(x.phrases)) for x in shown]
    choices = "; ".join(examples).replace("{", "some ").replace("}", "")
    return fill(messages.help, {"choices": choices}) if examples else ""


def _describe_choices(choices: tuple[Any, ...]) -> list[str]:
    """Entries with one name are told apart by the first key in which they differ."""
    if not all(isinstance(choice, Entry) for choice in choices):
        return [spoken(choice) for choice in choices]
    labels = []
    for entry in choices:
        namesakes = [other for other in choices if other == entry and other is not entry]
        telling = (
            spoken(value)
            for key, value in entry.details.items()
            if any(other.details.get(key) != value for other in namesakes)
        )
        detail = next(telling, "")
        labels.append(f"{entry} ({detail})" if detail else str(entry))
    return labels
