"""Finds slots, defaults, keys and events that cannot have the effect that they promise."""

from collections.abc import Iterator, Mapping
from datetime import datetime
from itertools import combinations

from hassil import expression as syntax

from dialog.authoring.diagram import moves
from dialog.files.text_files import did_you_mean
from dialog.files.yaml_files import Place
from dialog.model.defaults import read_as
from dialog.model.phrases.templates import parse_template
from dialog.model.shapes.model import CommandShape
from dialog.model.shapes.outline import parts_of
from dialog.model.talk_model import TalkModel
from dialog.slots.slot_list import SlotList


def idle_keys(model: TalkModel) -> Iterator[str]:
    """Yield a warning for each slot, default, key or event that cannot do what it promises."""
    for place, part in parts_of(model.shape):
        faults = list(_of_command(part, model)) if isinstance(part, CommandShape) else []
        if part.timeout and not part.action:
            faults.append((("timeout",), "`timeout` limits an action, and here is none. Add one"))
        if part.resume and not model.shape.events:
            faults.append(
                (("resume",), "`resume` returns from an event, but there are no `events`")
            )
        yield from (f"{model.locate(place + within)}: {fault}" for within, fault in faults)
    yield from _shared_keys(model)
    yield from _events_without_return(model)


def _of_command(command: CommandShape, model: TalkModel) -> Iterator[tuple[Place, str]]:
    templates: dict[Place, list[str]] = {
        ("phrases",): [phrase.say for phrase in command.phrases],
        ("samples",): [sample.say for sample in command.samples],
    }
    for name, slot in command.slots.items():
        templates["slots", name, "phrases"] = slot.phrases
        entries, default = model.lists.get(slot.slot_list or ""), slot.default
        is_literal = isinstance(default, str) and "{" not in default
        if is_literal and isinstance(entries, SlotList) and entries.entries:
            hint = did_you_mean(default, entries.entries)
            if read_as(entries, default, datetime.now()) is None:
                yield ("slots", name, "default"), f"{str(default)!r} is not in its list.{hint}"
    rows = {name for name, slot in command.slots.items() if slot.repeat}
    for place, texts in templates.items():
        for index, text in enumerate(texts):
            for name in sorted(_slots_in(parse_template(text), model.rules, {})[1] - rows):
                yield (
                    (*place, index),
                    f"the slot {name!r} can be said twice in this phrase, but holds one value. "
                    "Give the second a slot of its own",
                )


def _slots_in(
    node: syntax.Expression, rules: Mapping[str, str], known: dict[str, tuple[set[str], set[str]]]
) -> tuple[set[str], set[str]]:
    """The slots in a template, and those that one sentence of it can hold twice."""
    if isinstance(node, syntax.ListReference):
        return {node.list_name}, set()
    if isinstance(node, syntax.RuleReference):
        if node.rule_name not in known:
            known[node.rule_name] = _slots_in(parse_template(rules[node.rule_name]), rules, known)
        return known[node.rule_name]
    used, twice = set[str](), set[str]()
    for item in node.items if isinstance(node, syntax.Group) else ():
        own, own_twice = _slots_in(item, rules, known)
        twice |= own_twice if isinstance(node, syntax.Alternative) else own_twice | (own & used)
        used |= own
    return used, twice


def _shared_keys(model: TalkModel) -> Iterator[str]:
    for commands in [model.global_commands, *(talk.commands for talk in model.talks.values())]:
        keyed = [command for command in commands if command.shape.key and not command.shape.when]
        for first, second in combinations(keyed, 2):
            if first.shape.key == second.shape.key and first.shape is not second.shape:
                yield (
                    f"{second.place}: the key {first.shape.key} already gives "
                    f"{first.shape.intent!r}. Choose another"
                )


def _events_without_return(model: TalkModel) -> Iterator[str]:
    steps, home = list(moves(model)), model.first_listening_talk()
    for name, event in model.shape.events.items():
        reached = [branch.talk for branch in event.next]
        for talk in reached:
            reached += {to for source, to, _ in steps if source == talk} - {*reached, home}
        ways_out = (
            model.talks[talk].shape.resume
            or not (commands := model.commands_in(talk))
            or any(command.shape.resume for command in commands)
            for talk in reached
        )
        if reached and home not in reached and not any(ways_out):
            yield (
                f"{model.locate(('events', name))}: the talks of the event {name!r} never return "
                "to what it interrupts. Add `resume: true` to the spidget that ends them"
            )
