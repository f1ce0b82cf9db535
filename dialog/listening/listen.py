"""Joins the recognizer to the matchers: audio or text in, an Understanding out."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from datetime import datetime
from functools import partial
from typing import cast

import numpy as np

from dialog.listening.engine import Engine, LocalEngine, open_engine
from dialog.listening.grammar import grammar_of
from dialog.listening.parts_of_names import with_part_of_a_name
from dialog.model.datapool import Datapool, slot_list
from dialog.model.formulas.conditions import all_hold
from dialog.model.formulas.expressions import values_of
from dialog.model.formulas.scope import Scope
from dialog.model.shapes.settings import SettingsShape
from dialog.model.talk_model import Expectation, TalkModel
from dialog.slots.lists import is_long, narrowed
from dialog.slots.source import SlotSource
from dialog.understanding.phrases.reader import PhraseReader
from dialog.understanding.replies.open_question import OpenQuestion
from dialog.understanding.result import Understanding
from dialog.understanding.typed_text import typed_hypothesis
from dialog.understanding.utterance import UtteranceReader
from dialog.values.clock import at_time
from dialog.values.entries import Entry
from recognizer.ranking.results import Hypothesis
from recognizer.search.settings import SearchSettings
from recognizer.search.word_graph import DICTATION

Utterance = str | np.ndarray
"""Typed text, or samples at 16 kHz."""


def engine_of(model: TalkModel, datapool: Datapool) -> Engine:
    """Return the session's engine, which is opened by its first audio."""
    if datapool.engine is None:
        datapool.engine = open_engine(model.settings)
    return cast(Engine, datapool.engine)


def search_settings(settings: SettingsShape) -> SearchSettings:
    """Return those of a model's settings that the recognizer takes."""
    names = SearchSettings.__dataclass_fields__
    return SearchSettings(**{name: getattr(settings, name) for name in names})


def talk_expectations(model: TalkModel, talk: str, datapool: Datapool) -> list[Expectation]:
    """Return the commands that a talk listens for now."""
    commands = model.commands_in(talk)
    return [command.expectation for command in commands if all_hold(command.shape.when, datapool)]


def sources_of(
    expectations: Sequence[Expectation],
    model: TalkModel,
    datapool: Datapool,
    scope: Scope | None = None,
) -> dict[str, SlotSource]:
    """Return the lists and types to listen for. `scope` adds the slots that a form has so far."""
    sources: dict[str, SlotSource] = {}
    for key in {key for expectation in expectations for key in expectation.sources} - {DICTATION}:
        if slot := model.narrowings.get(key):
            whole = slot_list(datapool, str(slot.slot_list))
            sources[key] = narrowed(whole, values_of(slot.where, scope or datapool))
        else:
            sources[key] = model.types.get(key) or slot_list(datapool, key)
    return sources


def understand(
    utterance: Utterance,
    expectations: Sequence[Expectation],
    model: TalkModel,
    datapool: Datapool,
    now: datetime,
    scope: Scope | None = None,
    recent: Mapping[str, Entry] | None = None,
    question: OpenQuestion | None = None,
) -> Understanding:
    """Return the acts of an utterance, among those that are expected.

    `recent` has, by source, the entries that a pronoun can stand for. Within a conversation,
    `question` is what the dialog waits for.
    """
    sources = sources_of(expectations, model, datapool, scope)
    if isinstance(utterance, str):
        n_best: Sequence[Hypothesis] = typed_hypothesis(utterance, model.language)
    else:
        grammar, settings = (
            grammar_of(tuple(expectations), model.language),
            search_settings(model.settings),
        )
        # The matchers must see the rivals in order to doubt, however few the author wants back.
        settings = replace(settings, n_best=settings.rivals)
        engine = engine_of(model, datapool)
        recognize = partial(engine.recognize, utterance, grammar, settings=settings)
        n_best = recognize(sources)
        # A server would have to be sent a long list anew, after the parts have taken its place.
        if isinstance(engine, LocalEngine) or not any(map(is_long, sources.values())):
            n_best = with_part_of_a_name(n_best, sources, recognize)
    with at_time(now):
        reader = UtteranceReader(
            PhraseReader(expectations, sources, model, now), question, datapool, recent or {}
        )
        return replace(reader.understand(n_best), n_best=n_best[: model.settings.n_best])


def understand_alone(
    utterance: Utterance, model: TalkModel, datapool: Datapool, now: datetime | None = None
) -> Understanding:
    """Return the acts of an utterance with no conversation, in the first talk that listens."""
    expectations = talk_expectations(model, model.first_listening_talk(), datapool)
    return understand(
        utterance, expectations + model.built_in, model, datapool, now or datetime.now()
    )


def prepare_meaning(model: TalkModel) -> None:
    """Fit the meaning matcher, or load it from the cache.

    A model without samples mostly hears its phrases, so there this waits for the first need.
    """
    if model.reads_meaning and any(c.shape.samples for c in model.all_commands()):
        from dialog.understanding.meaning.model import meaning_of  # Late: it loads a network.

        meaning_of(model, model.rejected)


def warm_up(model: TalkModel) -> None:
    """Load the networks and compile the lists, so that the first utterance need not wait."""
    prepare_meaning(model)
    engine = open_engine(model.settings)
    for compiled in model.lists.values():
        engine.prepare(compiled)
    if isinstance(engine, LocalEngine):
        engine.recognizer.warm_up()
