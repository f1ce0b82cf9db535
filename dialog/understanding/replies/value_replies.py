"""Reads the values of a reply in free wording: given, changed or refused, each for its slot."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np

from dialog import tuning
from dialog.model.talk_model import TalkModel
from dialog.understanding.doubts import Likelihood
from dialog.understanding.reading import Reading, narrowed_by_own_slots
from dialog.understanding.replies.labels import ReplyKind, WordRole
from dialog.understanding.replies.open_question import OpenQuestion
from dialog.understanding.replies.slot_answers import slot_answers
from dialog.understanding.replies.slot_choice import Placing, choose_slots
from dialog.understanding.replies.tagged_reply import SaidValue, TaggedReply
from dialog.understanding.words.account import Account, leftover_at
from dialog.understanding.words.cautions import SLOT, Caution, cautions_in
from dialog.understanding.words.written_values import is_other_words, with_written_value
from dialog.values.mentions import Mention
from recognizer.search.word_graph import Arc, Call

_SPOILING = ("condition", "alternative", "possibility")
"""Kinds of caution that always matter beside a value, whatever the network makes of them."""


class ValueReply(NamedTuple):
    """One hypothesis, read as values for the open form."""

    reading: Reading
    refused: dict[str, tuple[Any, ...]]
    """By slot, the values that it must not have."""
    rival: Reading | None
    """The same values in other slots."""


def read_values(reply: TaggedReply, question: OpenQuestion, model: TalkModel) -> ValueReply | None:
    """Return the values that the reply gives or refuses, or None if it has none."""
    values = reply.values(tuning.LIKELY_A_VALUE)
    # A faint value will do where it is what was asked for. It then draws a question.
    is_faint = not values
    values = values or [
        one for one in reply.values(tuning.MAY_BE_A_VALUE) if question.asked in one.mentions
    ]
    values = _refused_if_negated(values, reply)
    best, rival = choose_slots(reply, values, question, model)
    unlisted = reply.unlisted_names(values)
    reading = _reading_of(reply, values, best, unlisted, question, model)
    refused: dict[str, tuple[Any, ...]] = {}
    for value, slot in zip(values, best, strict=True):
        if slot and value.is_refused:
            refused[slot] = refused.get(slot, ()) + value.mentions[slot].values
    if not reading or not (reading.mentions or refused):
        return None
    other = _reading_of(reply, values, rival, unlisted, question, model) if rival else None
    is_guess = reading.is_guess or (is_faint and bool(values))
    return ValueReply(replace(reading, is_guess=is_guess), refused, other)


def _refused_if_negated(values: list[SaidValue], reply: TaggedReply) -> list[SaidValue]:
    """Count a lone value beside a "not" as refused, unless the network is sure that it is given."""
    cautions = list(cautions_in(reply.words, reply.language))
    is_objection = reply.words[0] in reply.language.words.excluding
    if len(values) != 1 or is_objection or not _may_be_negated(values, cautions):
        return values
    return [values[0]._replace(roles=np.eye(len(WordRole))[WordRole.REFUSED])]


def _reading_of(
    reply: TaggedReply,
    values: Sequence[SaidValue],
    placing: Placing,
    unlisted: Sequence[SaidValue],
    question: OpenQuestion,
    model: TalkModel,
) -> Reading | None:
    command, hypothesis, language = question.command, reply.hypothesis, model.language
    assert command
    mentions: dict[str, Mention] = {}
    strays, in_values = reply.places_that_matter(), set[int]()
    for value, slot in zip(values, placing, strict=True):
        if slot:
            in_values.update(range(*value.mentions[slot][:2]))
        elif not value.is_refused:
            strays.update(range(value.start, value.end))
        if slot and not value.is_refused:
            mentions[slot] = with_written_value(
                hypothesis, value.mentions[slot], command.call(slot), language
            )
    asked = question.asked if question.asked in question.open_slots else None
    for name in (name for name in unlisted if not name.is_refused):
        if (
            asked
            and not mentions
            and command.slot(asked).slot_list
            and reply.kind is ReplyKind.VALUES
        ):
            mentions[asked] = Mention(name.start, name.end, ())
        else:
            strays.update(range(name.start, name.end))
    if asked in command.secrets:  # It is never said back, so no word after it is passed over.
        after = range(max(in_values, default=0), len(reply.words))
        telling = (at for at in after if language.words.could_be_name(reply.words[at]))
        strays.update(at for at in telling if reply.words[at] not in language.words.glue)
    masked = tuple(SLOT if at in in_values else word for at, word in enumerate(reply.words))
    cautions = list(cautions_in(masked, language))
    strays |= {
        at
        for one in cautions
        if one.kind in _SPOILING
        for at in one.places
        if reply.roles[at, WordRole.FILLER] < tuning.SURELY_FILLER
    }
    is_guess = any(
        is_other_words(hypothesis, found, language) for found in mentions.values() if found.values
    )
    reading = Reading(
        hypothesis,
        slot_answers(model, command, question.asked),
        language,
        mentions,
        Account(leftover_at(reply.words, strays - in_values, language)),
        tuple(Arc(0, Call(slot, "")) for slot in mentions),
        is_guess=is_guess or _may_be_negated(values, cautions),
        likelihood=Likelihood(1.0, _chance_of_values(values or unlisted), 1.0),
        fit_to_question=_fit_to_question(values, placing, question),
    )
    return narrowed_by_own_slots(reading)


def _fit_to_question(
    values: Sequence[SaidValue], placing: Placing, question: OpenQuestion
) -> float:
    fit = 0.0
    for value, slot in zip(values, placing, strict=True):
        if not slot or value.is_refused or not (own := value.mentions[slot].values):
            continue
        if slot == question.asked or (value.change > 0.5 and slot in question.latest):
            fit += tuning.ANSWER_BONUS
        elif question.asked and slot in question.values and not question.holds(slot, own):
            fit -= tuning.UNANNOUNCED_CHANGE_COST * (1 - value.change)
    return fit


def _chance_of_values(values: Sequence[SaidValue]) -> float:
    chances = (value.roles[WordRole.GIVEN : WordRole.MATTERS].sum() for value in values)
    return float(min(chances, default=0.0))


def _may_be_negated(values: Sequence[SaidValue], cautions: Sequence[Caution]) -> bool:
    """Whether a negation stands beside a value that the network takes, and is not quite sure of."""
    has_negation = any(one.kind in ("negation", "exception", "refusal") for one in cautions)
    taken = (value for value in values if not value.is_refused)
    return has_negation and any(
        value.roles[WordRole.REFUSED] > tuning.HARDLY_REFUSED for value in taken
    )
