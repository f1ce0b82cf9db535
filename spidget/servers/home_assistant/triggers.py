"""The sentences that trigger Home Assistant's automations, as commands to listen for."""

from collections.abc import Sequence
from dataclasses import replace
from datetime import datetime
from functools import lru_cache

from dialog.authoring.home_assistant.templates import Rewriter
from dialog.files.text_files import log
from dialog.flow.alone import decide_alone
from dialog.languages.language import Language
from dialog.listening.listen import Utterance, talk_expectations, understand
from dialog.model.datapool import Datapool
from dialog.model.phrases.templates import compile_templates
from dialog.model.shapes.model import CommandShape
from dialog.model.talk_model import Command, Expectation, TalkModel
from dialog.policy.decision import Decision, decide
from dialog.understanding.secrets.concealment import concealed
from recognizer.search.word_graph import DICTATION, Call

_PLACE = "a sentence trigger of Home Assistant"


def decide_with_triggers(
    utterance: Utterance, triggers: tuple[str, ...], model: TalkModel, datapool: Datapool
) -> Decision:
    """One utterance with no conversation. Triggers come first, as they do in Home Assistant."""
    if not triggers:
        return decide_alone(utterance, model, datapool)
    own = talk_expectations(model, model.first_listening_talk(), datapool)
    expectations = [*_trigger_expectations(triggers, model.language), *own, *model.built_in]
    # The meaning matcher is fitted to the model's own commands, and cannot weigh any others.
    by_phrases = replace(model, settings=model.settings.model_copy(update={"free_wording": False}))
    heard = understand(utterance, expectations, by_phrases, datapool, datetime.now())
    decision = decide(heard)
    if not decision.leftover and (decision.is_sure or any(map(is_trigger, decision.parts))):
        return decide(concealed(heard, expectations, model.language))
    return decide_alone(utterance, model, datapool)


@lru_cache(maxsize=1)
def _trigger_expectations(sentences: tuple[str, ...], language: Language) -> Sequence[Expectation]:
    expectations = []
    for sentence in sentences:
        try:
            expectations += _expectations_for(sentence, language)
        except ValueError as error:
            log.warning("%s is not listened for: %.200r: %s", _PLACE, sentence, error)
    return tuple(expectations)


def is_trigger(decision: Decision) -> bool:
    return decision.command is not None and decision.command.place == _PLACE


def _expectations_for(sentence: str, language: Language) -> list[Expectation]:
    """In a trigger, every list takes any words."""
    expectations = []
    for phrase, slots in Rewriter({}, language).phrases(sentence, {}):
        calls = {name: Call(name, DICTATION) for name in slots}
        graph = compile_templates([phrase], language, {}, calls)
        if not any(graph.labels()):
            raise ValueError("it has no word that can be listened for")
        spidget = {
            "type": "OsrCommand",
            "intent": sentence,
            "phrases": [phrase],
            "slots": {name: {"type": "dictation"} for name in slots},
        }
        command = Command(CommandShape.model_validate(spidget), _PLACE, language, calls)
        command.expectation = Expectation("command", sentence, graph, None, command)
        expectations.append(command.expectation)
    return expectations
