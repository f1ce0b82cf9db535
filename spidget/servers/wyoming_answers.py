"""The events that answer one turn of a conversation."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from wyoming.event import Event
from wyoming.handle import NotHandled
from wyoming.intent import Intent, NotRecognized

from dialog.flow.prompts.voice import joined
from dialog.flow.turn import Turn
from dialog.languages.language import Language
from spidget.servers.home_assistant.intents import as_plain_text, is_question, with_full_stop
from spidget.servers.home_assistant.remote_control import IntentResult, as_sentence
from spidget.servers.home_assistant.replies import home_reply

_HEADINGS = {True: "doneAmongSeveral", False: "notDoneAmongSeveral", None: "unsureAmongSeveral"}


def without_intent(turn: Turn, expects_answer: bool, context: Any) -> Event:
    if turn.error:
        return NotHandled(turn.prompt, context).event()
    if turn.rejection and not expects_answer:
        return NotRecognized(turn.prompt, context).event()
    return _handled(turn.prompt, expects_answer, context)


def handing_over(intents: Sequence[Intent], prompt: str) -> list[Event]:
    """The client is to carry the intents out, and to say the prompt after their replies."""
    *earlier, last = intents
    last = replace(last, text=joined(last.text or "", as_plain_text(prompt)) or None)
    events = [intent.event() for intent in (*earlier, last)]
    return [Event("intents-start"), *events, Event("intents-stop")] if earlier else events


def reporting(
    results: Sequence[tuple[Intent, str, IntentResult]],
    prompt: str,
    expects_answer: bool,
    context: Any,
    language: Language,
) -> list[Event]:
    """Tell what came of intents that we have carried out. Each has the words that it goes by."""
    is_all_done = all(outcome.is_done for _, _, outcome in results)
    questions, sentences = [], []
    for intent, words, outcome in results:
        if outcome.is_done and is_question(intent.name):
            questions.append(intent)
        elif len(results) == 1:
            sentences.append(outcome.speech)
        elif is_all_done:
            sentences.append(as_sentence(outcome.speech))
        else:
            heading = home_reply(language, _HEADINGS[outcome.is_done], command=words)
            sentences += [as_sentence(heading), as_sentence(outcome.speech)]
    # After a failure, the model's own reply would claim a success. Its question must still be put.
    if prompt and (is_all_done or expects_answer):
        sentences = [*map(as_sentence, sentences), prompt]
    text = joined(*sentences)
    if questions:
        # Only Home Assistant has all that their replies need, and asking twice does no harm.
        if text and (template := questions[-1].text):
            questions[-1] = replace(questions[-1], text=with_full_stop(template))
        return handing_over(questions, text)
    if expects_answer or any(outcome.is_done for _, _, outcome in results):
        return [_handled(text, expects_answer, context)]
    return [NotHandled(text, context).event()]


def _handled(text: str, expects_answer: bool, context: Any) -> Event:
    # Older releases of the library lack the last field.
    data = {"text": text, "context": context, "continue_conversation": expects_answer}
    return Event("handled", {key: value for key, value in data.items() if value is not None})
