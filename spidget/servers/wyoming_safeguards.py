"""Tells which commands may be handed to a client with no conversation around them.

Whoever gets a transcript or an intent may act on it at once. So a command stays with us if the
author wants a question or a check first, and so do words in which such a command may hide.
"""

import re

from dialog.authoring.home_assistant.names import DELAYED_COMMAND
from dialog.flow.alone import decide_alone
from dialog.model.datapool import Datapool
from dialog.model.defaults import scope_of
from dialog.model.formulas.conditions import all_hold
from dialog.model.secret import MASK
from dialog.model.talk_model import Command, TalkModel
from dialog.policy.decision import Decision
from dialog.understanding.acts import CommandAct
from dialog.understanding.doubts import Misfit, RivalCommand
from spidget.servers.home_assistant.triggers import decide_with_triggers, is_trigger


def is_guarded(command: Command) -> bool:
    """Whether it waits for a yes, for a secret, or for a check by the host."""
    checks = (check for slot in command.slots.values() for check in slot.checks)
    return bool(command.shape.confirm or command.secrets or any(one.action for one in checks))


class Safeguards:
    def __init__(
        self, model: TalkModel, datapool: Datapool, triggers: tuple[str, ...] = ()
    ) -> None:
        self._model, self._datapool, self._triggers = model, datapool, triggers
        self.has_guarded_commands = any(map(is_guarded, model.all_commands()))

    def passes_checks(self, part: Decision) -> bool:
        """Whether it needs no yes, and no value of it is still to be checked."""
        if not (command := part.command):
            return True
        values = part.values
        scope = scope_of(command, values, self._datapool)
        slots = (slot for name, slot in command.shape.slots.items() if name in values)
        checks = (check for slot in slots for check in slot.checks)
        passes = all(not check.action and all_hold(check.that, scope) for check in checks)
        return passes and not command.shape.confirm

    def transcript_of(self, decision: Decision) -> str | None:
        """The text of commands that are sure, or None if another agent must not act on it."""
        texts = [self._transcript_of_part(part) for part in decision.parts]
        joiner = f" {self._model.language.prompt_words.and_} "
        return joiner.join(filter(None, texts)) if all(texts) else None

    def plain_command(self, text: str) -> str | None:
        """The inner command of a delayed one, in the model's own words, if it needs no question."""
        inner = decide_with_triggers(text, self._triggers, self._model, self._datapool)
        is_plain = (
            inner.is_sure and inner.command and inner.act and inner.act.match.matcher == "phrases"
        )
        return self.transcript_of(inner) if is_plain and not _delayed_by(inner) else None

    def trigger_in(self, text: str) -> str | None:
        """The text as it fires an automation, if it is one of Home Assistant's triggers."""
        read = decide_with_triggers(text, self._triggers, self._model, self._datapool)
        return self.transcript_of(read) if is_trigger(read) and not read.following else None

    def _transcript_of_part(self, part: Decision) -> str | None:
        if not part.act or not part.is_sure or not self.passes_checks(part):
            return None
        command, match = part.command, part.act.match
        if match.utterance == MASK:
            return None
        if not command:
            return match.said
        if is_guarded(command):
            return None
        if delayed := _delayed_by(part):
            inner = self.plain_command(delayed)
            return match.said.replace(delayed, inner) if inner and delayed in match.said else None
        if not self.has_guarded_commands:
            return match.said
        # Another agent may make something else of free wording than we do.
        if match.matcher != "phrases":
            return None
        dictated = (
            str(slot.value)
            for key, slot in part.slots.items()
            if key in command.slots and command.slots[key].type == "dictation"
        )
        return None if any(map(self._holds_guarded_command, dictated)) else match.said

    def _holds_guarded_command(self, text: str) -> bool:
        """As in "add milk and unlock the front door to my list"."""
        words = self._model.language.words
        joiners = "".join(rf"|\b{word}\b" for word in words.joiners | words.further_joiners)
        for clause in {text, *re.split(f"[,.;?!]{joiners}", text, flags=re.IGNORECASE)}:
            acts = [*decide_alone(clause, self._model, self._datapool).understood.acts]
            acts += [doubt.act for act in acts for doubt in act.doubts_of(RivalCommand)]
            likely = (act for act in acts if isinstance(act, CommandAct) and not act.has(Misfit))
            if any(is_guarded(act.command) for act in likely):
                return True
        return False


def _delayed_by(part: Decision) -> str:
    return str(part.values.get(DELAYED_COMMAND) or "")
