"""Spell: asks for the letters of a listed name, after the name itself has failed."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any, cast

from dialog.flow.patterns.collect import Collect
from dialog.flow.patterns.decline import taken_back
from dialog.flow.state.context import Context
from dialog.flow.state.form import Form
from dialog.flow.state.question import Step
from dialog.listening.listen import Utterance, engine_of, search_settings, sources_of
from dialog.model.talk_model import Expectation, TalkModel
from dialog.policy.check_back import after_dropping_a_value
from dialog.slots.lists import CompiledList
from dialog.slots.spelt_entries import holds_names
from dialog.slots.typed_slot import typed_slot
from dialog.understanding.acts import Act
from dialog.understanding.replies.short_replies import no_reply
from dialog.understanding.replies.slot_answers import slot_answers
from dialog.understanding.replies.spelt_names import read_spelt_name, spelling_grammar
from dialog.understanding.result import Understanding
from dialog.understanding.typed_text import typed_hypothesis

FAILURES_BEFORE_SPELLING = 2


class Spell(Collect):
    """Such as "Please spell the name.". Saying the name once more is an answer too."""

    name = "spell"

    def wording(self, context: Context) -> str:
        slot = self.form.command.slot(self.asked).label or context.model.language.prompt_words.spelt
        return context.fill(context.messages.spell, slot=slot)

    def expectations(self, model: TalkModel) -> list[Expectation]:
        return [*self.value_answers(model), no_reply(model.language)]

    def read_in_own_way(self, utterance: Utterance, context: Context) -> Understanding | None:
        model, form = context.model, self.form
        if not _can_be_spelt(form, self.asked, context):  # Its list or model has changed since.
            return None
        if isinstance(utterance, str):
            n_best = typed_hypothesis(utterance, model.language)
        else:
            grammar, letters = (
                spelling_grammar(model.language),
                typed_slot(model.language, "spelling"),
            )
            engine, settings = engine_of(model, context.datapool), search_settings(model.settings)
            n_best = engine.recognize(utterance, grammar, {letters.key: letters}, settings)
        items = _entries(form, self.asked, context)
        return read_spelt_name(n_best, model, form.command, self.asked, items)

    def answer(self, act: Act, context: Context) -> Step:
        return taken_back(self)


def spell_after_wrong_name(form: Form, context: Context) -> Spell | None:
    """Count a "no" against the least sure name of the last utterance. See `spell_after_failure`."""
    least_sure = sorted(form.latest, key=lambda key: form.slots[key].confidence)
    return spell_after_failure(form, least_sure, context)


def spell_after_failure(form: Form, slots: Sequence[str], context: Context) -> Spell | None:
    """Count a failure of the first of these slots that holds names. If it is time, ask to spell."""
    if not (slot := next((one for one in slots if _can_be_spelt(form, one, context)), None)):
        return None
    context.memory.name_failures += 1
    if context.memory.name_failures < FAILURES_BEFORE_SPELLING:
        return None
    context.memory.name_failures = 0
    others = {key: value for key, value in form.slots.items() if key != slot}
    check_back = after_dropping_a_value(form.check_back, bool(others))
    return Spell(replace(form, slots=others, check_back=check_back).reopening(slot))


def _can_be_spelt(form: Form, slot: str, context: Context) -> bool:
    command = form.command
    if command.is_nested or "spelling" not in command.language.value_grammars:
        return False
    is_listed = slot in command.shape.slots and command.shape.slots[slot].slot_list
    return bool(is_listed) and holds_names(_entries(form, slot, context))


def _entries(form: Form, slot: str, context: Context) -> Sequence[Any]:
    model, datapool = context.model, context.datapool
    answers = slot_answers(model, form.command, slot)
    sources = sources_of([answers], model, datapool, form.scope(datapool, slot))
    return cast(CompiledList, sources[form.command.calls[slot].source]).items
