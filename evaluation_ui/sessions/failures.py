"""Failures as text for the model's author: samples to add, and scripts that fail until then.

Both are empty where nothing is known to have failed.
"""

from collections import defaultdict
from collections.abc import Sequence
from datetime import datetime
from typing import Any

import yaml

from dialog.model.datapool import slot_list
from dialog.model.secret import MASK
from dialog.model.shapes.slot_keys import nested
from dialog.model.talk_model import Command
from dialog.values.plain import plain
from evaluation_ui.agreement.judge import Judge
from evaluation_ui.manifest import Reference
from evaluation_ui.scoring import Scored
from evaluation_ui.sessions.records import EvaluationSession, Take
from recognizer.languages.words import Words


def _as_yaml(content: dict[str, Any], *comments: str) -> bytes:
    head = "".join(f"# {' '.join(comment.split())}\n" for comment in comments)
    return (head + yaml.safe_dump(content, sort_keys=False, allow_unicode=True, width=100)).encode()


def _has_failed(row: Scored) -> bool:
    return row.failed and row.result is not None


def as_samples(sessions: Sequence[EvaluationSession]) -> bytes:
    """By intent. An answer to a question is no sample, as it means nothing on its own."""
    samples: dict[str, dict[str, None]] = defaultdict(dict)
    unmarked = []
    for session in sessions:
        for take in session.takes:
            row = session.scored_take(take)
            said = row.reference
            is_new_wording = row.result == "asked" and take.details.get("leftWords")
            is_usable = not take.details.get("answers") and said.text not in ("", None, MASK)
            if not is_usable or not (_has_failed(row) or is_new_wording):
                continue
            if (sample := _with_marks(row)) is None:
                unmarked.append(f"Mark the slots yourself, for {said.intent}: {said.text!r}")
            else:
                samples[said.intent or ""][sample] = None
    if not samples and not unmarked:
        return b""
    content: dict[str, Any] = {"rejectSamples": [*samples.pop("")]} if "" in samples else {}
    content["spidgets"] = [{"intent": i, "samples": [*texts]} for i, texts in samples.items()]
    return _as_yaml(content, "Copy these into the talk model, each to its intent.", *unmarked)


def _with_marks(row: Scored) -> str | None:
    said, judge = row.reference, row.judge
    words = judge.language.normalise(said.text or "")
    if not said.intent:
        return judge.language.as_written(words)
    commands = judge.commands_for(said.intent, said.slots or {})
    if not commands or commands[0].is_nested or said.following:
        return None
    command, marks = commands[0], dict[int, tuple[int, str]]()
    values = judge.values_of(command, said.slots or {}, row.now)
    for name, value in values.items():
        taken = {at for start, (end, _) in marks.items() for at in range(start, end)}
        places = _places_of(value, name, words, command, judge, row.now)
        if free := [place for place in places if not taken & {*range(*place)}]:
            start, end = max(free, key=lambda place: place[1] - place[0])
            marks[start] = end, name
        elif judge.with_defaults(command, _without(values, name), row.now).get(name) != value:
            return None
    parts, at = [], 0
    for start, (end, name) in sorted(marks.items()):
        parts += [judge.language.as_written(words[at:start]), f"{{{name}}}"]
        at = end
    return " ".join(filter(None, [*parts, judge.language.as_written(words[at:])]))


def _without(values: dict[str, Any], name: str) -> dict[str, Any]:
    return {key: value for key, value in values.items() if key != name}


def _places_of(
    value: Any, name: str, words: Words, command: Command, judge: Judge, now: datetime
) -> list[tuple[int, int]]:
    if name not in command.calls:
        return []
    listed = command.slots[name].slot_list
    types = judge.model.types
    source = slot_list(judge.datapool, listed) if listed else types.get(command.calls[name].source)
    mentions = source.mentions(words, now, False) if source else ()
    own = judge.language.normalise(str(plain(value)))
    literal = [(at, at + len(own)) for at in range(len(words)) if words[at : at + len(own)] == own]
    return [(m.start, m.end) for m in mentions if value in m.values] or literal * bool(own)


def as_scripts(sessions: Sequence[EvaluationSession]) -> bytes:
    """Each ends at its first failure, since the dialog would have gone another way from there."""
    scripts: list[dict[str, Any]] = []
    now = None
    for session in sessions:
        for name, takes, goal in _failed_stretches(session):
            now = now or takes[0].clock
            steps = [_step(session.scored_take(take), now, session.judge) for take in takes]
            if goal:
                steps[-1] = {"say": steps[-1]["say"], "intent": goal.intent, "complete": True}
                steps[-1] |= _slots_of_goal(goal, session.scored_take(takes[-1]))
            scripts.append({"name": name, "steps": steps})
    if not scripts:
        return b""
    has_secret = MASK in str(scripts)
    notes = [f"Put a made-up secret in place of {MASK}."] * has_secret
    content = {"version": 1, "now": str(now), "scripts": scripts}
    return _as_yaml(content, "Run with: spidget test MODEL FILE", *notes)


def _failed_stretches(session: EvaluationSession) -> list[tuple[str, list[Take], Reference | None]]:
    """A name, the takes, and the goal if it is only that which they have missed."""
    stretches: list[tuple[str, list[Take], Reference | None]] = []
    failed = [take for take in session.takes if _has_failed(session.scored_take(take))]
    if session.kind == "sentences":
        return [(take.audio.removesuffix(".wav"), [take], None) for take in failed]
    tasks = session.tasks()
    for position, goal in enumerate(session.sentences):
        takes = [take for take in session.takes if take.position == position]
        name = f"{session.id}, task {position + 1}: {goal.text}"
        if first := next((take for take in takes if take in failed), None):
            stretches.append((name, takes[: takes.index(first) + 1], None))
            continue
        is_missed = position in tasks and not tasks[position].succeeded
        # Where the participant asked for something else, the dialog was right to miss the goal.
        if is_missed and session.reference_of(takes[-1]).intent in (None, goal.intent):
            stretches.append((name, takes, goal))
    return stretches


def _slots_of_goal(goal: Reference, last: Scored) -> dict[str, Any]:
    """A script names all slots or none, so those that the goal leaves open stay as they came."""
    if last.outcome.intent != goal.intent:
        return {}
    wanted = Reference(None, goal.intent, last.outcome.slots | (goal.slots or {}))
    return _expected_slots(wanted, last.now, last.judge)


def _expected_slots(said: Reference, now: datetime, judge: Judge) -> dict[str, Any]:
    commands = judge.commands_for(said.intent, said.slots or {})
    if not said.intent or not said.slots or not commands:
        return {}
    command = commands[0]
    values = judge.with_defaults(command, judge.values_of(command, said.slots, now), now)
    return {"slots": plain(nested(values, command.shape.slots))}


def _step(row: Scored, now: datetime, judge: Judge) -> dict[str, Any]:
    said = row.reference
    step: dict[str, Any] = {"say": row.outcome.hypothesis if said.text is None else said.text}
    if said.intent is not None:
        step["intent"] = said.intent or None
        kinds = {s.type for c in judge.commands_for(said.intent, {}) for s in c.slots.values()}
        # The file has one clock, and "tomorrow" was another day in another session.
        if row.now.date() == now.date() or not kinds & {"date", "dateTime"}:
            step |= _expected_slots(said, row.now, judge)
        if said.following:
            step["following"] = [intent for intent, _ in said.following]
    return step
