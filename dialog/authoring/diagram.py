"""Draws the talks and the moves between them."""

import json
import re
from collections.abc import Iterator

from dialog.model.shapes.model import EffectsShape
from dialog.model.talk_model import Talk, TalkModel

_ANY = "any talk"


def moves(model: TalkModel) -> Iterator[tuple[str | None, str, str]]:
    """The source, or None for any talk, then the target and a label."""

    def branches(
        source: str | None, effects: EffectsShape, label: str
    ) -> Iterator[tuple[str | None, str, str]]:
        for branch in effects.next:
            yield (
                source,
                branch.talk,
                label + (f" if {', '.join(branch.when)}" if branch.when else ""),
            )

    for command in model.global_commands:
        yield from branches(None, command.shape, command.shape.intent)
    for name, event in model.shape.events.items():
        yield from branches(None, event, f"event {name}")
    for name, talk in model.talks.items():
        yield from branches(name, talk.shape, "then")
        for command in talk.commands:
            yield from branches(name, command.shape, command.shape.intent)
        if talk.first_child:
            yield name, talk.first_child, "starts in"
        if talk.shape.give_up:
            yield name, talk.shape.give_up, "gives up"


def _caption(talk: Talk) -> list[str]:
    """The talk's name, and the intents that keep the dialog in it."""
    title = f"{talk.name} (in {talk.parent.name})" if talk.parent else talk.name
    return [title, *dict.fromkeys(f"- {c.shape.intent}" for c in talk.commands if not c.shape.next)]


def as_mermaid(model: TalkModel) -> str:
    """Return the talks and the moves between them as a Mermaid diagram."""

    def escaped(text: str) -> str:
        return re.sub(r"[^\w ,.=]", lambda match: f"#{ord(match[0])};", text)

    node: dict[str | None, str] = {name: f"t{index}" for index, name in enumerate(model.talks)}
    node[None] = f'any(["{_ANY}"])'
    lines = ["flowchart TD", f"start(( )) --> {node[model.initial]}"]
    for name, talk in model.talks.items():
        lines.append(f'{node[name]}["{"<br>".join(map(escaped, _caption(talk)))}"]')
    lines += [f'{node[a]} -->|"{escaped(label)}"| {node[b]}' for a, b, label in moves(model)]
    return "\n    ".join(lines)


def as_dot(model: TalkModel) -> str:
    """Return the talks and the moves between them in Graphviz's language."""

    def quoted(text: str) -> str:
        return json.dumps(text, ensure_ascii=False)

    lines = ["digraph {", "node [shape=box, style=rounded]", '"" [shape=point]']
    lines.append(f'"" -> {quoted(model.initial)}')
    for name, talk in model.talks.items():
        lines.append(f"{quoted(name)} [label={quoted(chr(10).join(_caption(talk)))}]")
    lines += [
        f"{quoted(a or _ANY)} -> {quoted(b)} [label={quoted(label)}]"
        for a, b, label in moves(model)
    ]
    return "\n    ".join(lines) + "\n}"
