"""Fills in a turn: what was heard, and which command it is about."""

from collections.abc import Mapping
from dataclasses import replace
from decimal import Decimal
from typing import Any

from dialog.files.yaml_files import typed
from dialog.flow.turn import Heard, Turn, Word
from dialog.model.shapes.slot import SlotShape
from dialog.model.shapes.slot_keys import nested, path_of
from dialog.model.talk_model import Command
from dialog.policy.decision import Decision
from dialog.slots.details import detail_of
from dialog.understanding.acts import CommandAct, FilledSlot
from dialog.understanding.doubts import Unlisted
from dialog.values.entries import Entry
from recognizer.ranking.results import Hypothesis


def turn_of(decision: Decision) -> Turn:
    """Return a turn with all that can be told from the utterance alone."""
    act, n_best = decision.act, decision.understood.n_best
    heard = Turn(
        n_best=tuple(map(_as_heard, n_best)),
        disfluencies=n_best[0].disfluencies if n_best else (),
        leftover=decision.leftover,
    )
    if act is None:
        nearest, refused = decision.understood.nearest, decision.refused
        return replace(
            heard,
            rejection=decision.rejection,
            unlisted={one.slot: one.said for one in refused.doubts_of(Unlisted)} if refused else {},
            matcher="meaning" if nearest else "phrases",
            nearest=nearest,
        )
    turn = replace(
        heard,
        intent=act.match.expectation.intent,
        utterance=act.match.utterance,
        confidence=act.match.confidence,
        needs_confirmation=not decision.is_sure,
        following=tuple(map(turn_of, decision.following)),
        matcher=act.match.matcher,
        nearest=act.match.nearest,
    )
    if not isinstance(act, CommandAct):
        return turn
    choices = next((slot.choices for slot in act.slots.values() if slot.choices), ())
    turn = replace(turn, choices=tuple(map(act.command.language.say, choices)))
    return turn_about(act.command, act.slots, turn)


def turn_about(command: Command, slots: Mapping[str, FilledSlot], turn: Turn) -> Turn:
    """Return the turn with this command's intent and these slots."""
    return replace(
        turn,
        intent=command.shape.intent,
        slots=_without_details(given_values(command, slots)),
        details={k: dict(s.value.details) for k, s in slots.items() if isinstance(s.value, Entry)},
        slot_confidence={
            key: slot.confidence for key, slot in slots.items() if slot.value is not None
        },
        metadata=typed(command.shape.metadata),
    )


def given_values(command: Command, slots: Mapping[str, FilledSlot]) -> dict[str, Any]:
    """Return the values that turns and effects get, after each slot's `gives` and `multiplier`."""
    flat = {key: _given(command.slots.get(path_of(key)), one.value) for key, one in slots.items()}
    return nested(flat, command.shape.slots)


def _given(slot: SlotShape | None, value: Any) -> Any:
    if slot and slot.gives:
        return value if (detail := detail_of(value, slot.gives)) is None else detail
    if slot and slot.multiplier != 1 and isinstance(value, int | float):
        product = Decimal(repr(value)) * Decimal(repr(slot.multiplier))
        return int(product) if product == int(product) else float(product)
    return value


def _without_details(value: Any) -> Any:
    if isinstance(value, dict):
        return {key: _without_details(item) for key, item in value.items()}
    if isinstance(value, list):
        return [_without_details(item) for item in value]
    return str(value) if isinstance(value, Entry) else value


def _as_heard(hypothesis: Hypothesis) -> Heard:
    timed = zip(hypothesis.words, hypothesis.times, strict=False)
    return Heard(hypothesis.text, hypothesis.score, tuple(Word(word, *at) for word, at in timed))
