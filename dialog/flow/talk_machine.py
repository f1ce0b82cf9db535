"""The talks of one conversation as a state machine, and the effects of moving through it."""

from collections import ChainMap
from collections.abc import Callable, Mapping
from functools import partial
from types import SimpleNamespace
from typing import Any

from transitions import Machine

from dialog.files.yaml_files import typed
from dialog.model.datapool import Datapool
from dialog.model.expressions import Scope, all_hold, fill, value_of, values_of
from dialog.model.schema import EffectsShape, FindShape
from dialog.model.talk_model import Command, Talk, TalkModel
from dialog.slots.details import compare, detail_of
from dialog.slots.slot_list import entry_of
from recognizer.errors import ModelError

Action = Callable[[Datapool, dict[str, Any]], object]
"""A host function. It gets the datapool and the command's slots."""

_MAX_STEPS = 100


class TalkMachine:
    def __init__(self, model: TalkModel, datapool: Datapool, actions: Mapping[str, Action]) -> None:
        self._model, self._datapool, self._actions = model, datapool, actions
        self._position = SimpleNamespace()
        self._machine = Machine(
            self._position, states=list(model.talks), initial=model.initial,
            auto_transitions=False,
        )  # fmt: skip
        for command in model.all_commands():
            self._add_branches(f"command {id(command)}", "*", command.shape)
        for talk in model.talks.values():
            self._add_branches("onward", talk.name, talk.shape)
            if talk.first_child:
                self._machine.add_transition("onward", talk.name, talk.first_child)

    def _add_branches(self, trigger: str, source: str, effects: EffectsShape) -> None:
        for branch in effects.next:
            guard = partial(all_hold, branch.when)
            self._machine.add_transition(trigger, source, branch.talk, conditions=[guard])

    def _fire(self, trigger: str, scope: Scope) -> bool:
        possible = trigger in self._machine.get_triggers(self._position.state)
        return possible and bool(self._position.trigger(trigger, scope))

    @property
    def talk(self) -> Talk:
        return self._model.talks[self._position.state]

    def place(self, talk: str) -> None:
        """Stand in a talk without entering it."""
        self._machine.set_state(talk)

    def enter(self, talk: str) -> list[str]:
        """Enter a talk, and pass on until one waits. Return the prompts met on the way."""
        self.place(talk)
        prompts = []
        for _ in range(_MAX_STEPS):
            self._apply(self.talk.shape, {})
            prompts.append(fill(self.talk.shape.prompt, self._datapool))
            if not self._fire("onward", self._datapool):
                return prompts
        raise ModelError(f"{self.talk.place}: `next` passed {_MAX_STEPS} talks, and none waited")

    def carry_out(self, command: Command, slots: dict[str, Any]) -> list[str]:
        # A slot that was not said is cleared, so that no earlier command's value lingers.
        for name, slot in sorted(command.shape.slots.items(), key=lambda item: item[0] in slots):
            if slot.recognized_slot:
                self._datapool[slot.recognized_slot] = slots.get(name)
        scope = self.scope(command, slots)
        self._apply(command.shape, slots, scope)
        prompts = [fill(command.shape.reply, scope)]
        if self._fire(f"command {id(command)}", scope):
            prompts += self.enter(self.talk.name)
        return prompts

    def scope(self, command: Command, slots: Mapping[str, Any]) -> Scope:
        """A slot hides the datapool item of the same name, even when it was not said."""
        return ChainMap({name: slots.get(name) for name in command.shape.slots}, self._datapool)

    def _apply(
        self, effects: EffectsShape, slots: dict[str, Any], scope: Scope | None = None
    ) -> None:
        scope = scope or self._datapool
        self._datapool.update(
            {item: value_of(value, scope) for item, value in typed(effects.set).items()}
        )
        if effects.find:
            self._datapool[effects.find.into] = _find(effects.find, scope)
        if effects.action:
            if effects.action not in self._actions:
                raise ModelError(f"the action {effects.action!r} is not registered")
            self._actions[effects.action](self._datapool, dict(slots))


def _find(find: FindShape, scope: Scope) -> Any:
    """The first entry that fits. A condition on a slot that was not said is left out."""
    tests = [
        (key, sign, wanted)
        for sign, conditions in (("==", find.where), (">=", find.at_least))
        for key, wanted in values_of(conditions, scope).items()
    ]
    for entry in map(entry_of, scope[find.list] or ()):
        if all(
            compare(entry if key == "value" else detail_of(entry, key), sign, wanted)
            for key, sign, wanted in tests
        ):
            return entry
    return None
