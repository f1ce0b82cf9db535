"""The sentences that trigger Home Assistant's automations, as commands to listen for."""

from collections.abc import Sequence
from dataclasses import replace
from datetime import datetime
from functools import lru_cache

from dialog.authoring.home_assistant.templates import Rewriter
from dialog.files.text_files import log
from dialog.flow.alone import understand_alone
from dialog.flow.concealment import concealed
from dialog.listening.listen import Utterance, talk_listeners, understand
from dialog.matching.understanding import Understanding
from dialog.model.datapool import Datapool
from dialog.model.schema import CommandShape
from dialog.model.talk_model import Command, Listener, TalkModel
from dialog.model.templates import compile_templates
from recognizer.search.word_graph import DICTATION, Call

_PLACE = "a sentence trigger of Home Assistant"


def understand_with_triggers(
    utterance: Utterance, triggers: tuple[str, ...], model: TalkModel, datapool: Datapool
) -> Understanding:
    """One utterance with no conversation. Triggers come first, as they do in Home Assistant."""
    if not triggers:
        return understand_alone(utterance, model, datapool)
    own = talk_listeners(model, model.first_listening_talk(), datapool)
    listeners = [*_trigger_listeners(triggers), *own, *model.built_in]
    # The meaning matcher is fitted to the model's own commands, and cannot weigh any others.
    by_phrases = replace(model, settings=model.settings.model_copy(update={"free_wording": False}))
    heard = understand(utterance, listeners, by_phrases, datapool, datetime.now())
    if not heard.leftover and (heard.is_sure or any(map(is_trigger, (heard, *heard.following)))):
        return concealed(heard, listeners)
    return understand_alone(utterance, model, datapool)


@lru_cache(maxsize=1)
def _trigger_listeners(sentences: tuple[str, ...]) -> Sequence[Listener]:
    listeners = []
    for sentence in sentences:
        try:
            listeners += _listeners_for(sentence)
        except ValueError as error:
            log.warning("%s is not listened for: %.200r: %s", _PLACE, sentence, error)
    return tuple(listeners)


def is_trigger(understood: Understanding) -> bool:
    return understood.command is not None and understood.command.place == _PLACE


def _listeners_for(sentence: str) -> list[Listener]:
    """In a trigger, every list takes any words."""
    listeners = []
    for phrase, slots in Rewriter({}).phrases(sentence, {}):
        calls = {name: Call(name, DICTATION) for name in slots}
        graph = compile_templates([phrase], {}, calls)
        if not any(graph.labels()):
            raise ValueError("it has no word that can be listened for")
        spidget = {
            "type": "OsrCommand",
            "intent": sentence,
            "phrases": [phrase],
            "slots": {name: {"type": "dictation"} for name in slots},
        }
        command = Command(CommandShape.model_validate(spidget), _PLACE, calls)
        command.listener = Listener("command", sentence, graph, None, command)
        listeners.append(command.listener)
    return listeners
