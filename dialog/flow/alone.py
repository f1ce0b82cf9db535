"""One utterance with no conversation around it."""

from dataclasses import replace
from datetime import datetime

from dialog.listening import listen
from dialog.model.datapool import Datapool
from dialog.model.defaults import defaults_of
from dialog.model.talk_model import TalkModel
from dialog.understanding.result import FilledSlot, Understanding
from dialog.understanding.secrets.concealment import concealed


def understand_alone(
    utterance: listen.Utterance, model: TalkModel, datapool: Datapool, now: datetime | None = None
) -> Understanding:
    """In the first talk that listens, with defaults filled in and secrets concealed."""
    expectations = listen.talk_expectations(model, model.first_listening_talk(), datapool)
    understood = concealed(
        listen.understand_alone(utterance, model, datapool, now), expectations, model.language
    )

    def completed(one: Understanding) -> Understanding:
        if not one.command:
            return one
        given = {key: slot.value for key, slot in one.slots.items()}
        defaults = defaults_of(one.command, given, model, datapool, now or datetime.now())
        filled = {key: FilledSlot(value, 1.0) for key, value in defaults.items()}
        following = tuple(map(completed, one.following))
        return replace(one, slots={**one.slots, **filled}, following=following)

    return completed(understood)
