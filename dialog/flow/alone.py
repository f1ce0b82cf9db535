"""One utterance with no conversation around it."""

from dataclasses import replace
from datetime import datetime

from dialog.listening import listen
from dialog.listening.listen import Utterance, talk_expectations
from dialog.model.datapool import Datapool
from dialog.model.defaults import defaults_of
from dialog.model.talk_model import TalkModel
from dialog.policy.decision import Decision, decide
from dialog.understanding.acts import CommandAct, FilledSlot
from dialog.understanding.secrets.concealment import concealed


def decide_alone(
    utterance: Utterance, model: TalkModel, datapool: Datapool, now: datetime | None = None
) -> Decision:
    """Return the decision in the first talk that listens, with defaults, and without secrets."""
    expectations = talk_expectations(model, model.first_listening_talk(), datapool)
    understood = listen.understand_alone(utterance, model, datapool, now)

    def with_defaults(decision: Decision) -> Decision:
        if not isinstance(act := decision.act, CommandAct):
            return decision
        given = {key: slot.value for key, slot in act.slots.items()}
        defaults = defaults_of(act.command, given, model, datapool, now or datetime.now())
        slots = {**act.slots, **{key: FilledSlot(value, 1.0) for key, value in defaults.items()}}
        following = tuple(map(with_defaults, decision.following))
        return replace(decision, act=replace(act, slots=slots), following=following)

    return with_defaults(decide(concealed(understood, expectations, model.language)))
