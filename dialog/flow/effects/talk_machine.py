"""The talks of one conversation as a state machine, and the effects of moving through it."""

from functools import partial
from types import SimpleNamespace
from typing import Any, NamedTuple

from transitions import Machine

from dialog.files.yaml_files import typed
from dialog.flow.effects.host import Host
from dialog.flow.state.context import Context
from dialog.flow.state.stack import Stack
from dialog.languages.language import Language
from dialog.model.defaults import scope_of
from dialog.model.formulas.arithmetic import compared_as_written
from dialog.model.formulas.comparing import compared
from dialog.model.formulas.conditions import all_true
from dialog.model.formulas.expressions import value_of, values_of
from dialog.model.formulas.limits import FormulaError
from dialog.model.formulas.scope import Scope
from dialog.model.shapes.model import CommandShape, EffectsShape, EventShape, FindShape, UndoShape
from dialog.model.talk_model import Command, Talk
from dialog.slots.details import detail_of
from dialog.slots.slot_list import entry_of
from recognizer.errors import ModelError

_MAX_STEPS = 100


class Passage(NamedTuple):
    """What came of a step."""

    prompts: list[str]
    entered: bool
    """Whether the last prompt is that of a talk."""
    resumes: bool
    """Whether the dialog is to return to what an event interrupted."""


class TalkMachine:
    """Knows which talk the conversation is in. Each `next` of the model is a transition."""

    def __init__(self, context: Context, stack: Stack, host: Host) -> None:
        model = self._model = context.model
        self._datapool, self._voice = context.datapool, context.memory.voice
        self._stack, self._host = stack, host
        self._position = SimpleNamespace()
        self._machine = Machine(
            self._position,
            states=list(model.talks),
            initial=model.initial,
            auto_transitions=False,
        )
        for command in model.all_commands():
            self._add_branches(f"command {id(command)}", "*", command.shape)
            if command.shape.undo:
                self._add_branches(f"undo {id(command)}", "*", command.shape.undo)
        for name, event in model.shape.events.items():
            self._add_branches(f"event {name}", "*", event)
        for talk in model.talks.values():
            self._add_branches("onward", talk.name, talk.shape)
            if talk.first_child:
                self._machine.add_transition("onward", talk.name, talk.first_child)

    def _add_branches(self, trigger: str, source: str, effects: EffectsShape) -> None:
        for branch in effects.next:
            guard = partial(all_true, branch.when)
            self._machine.add_transition(trigger, source, branch.talk, conditions=[guard])

    def _fire(self, trigger: str, scope: Scope) -> bool:
        possible = trigger in self._machine.get_triggers(self._position.state)
        return possible and bool(self._position.trigger(trigger, scope))

    @property
    def talk(self) -> Talk:
        """The talk that the conversation is in."""
        return self._model.talks[self._position.state]

    def place(self, talk: str) -> None:
        """Stand in a talk without entering it."""
        self._machine.set_state(talk)

    def enter(self, talk: str) -> Passage:
        """Enter a talk, and pass on until one waits or resumes."""
        self.place(talk)
        prompts = []
        for _ in range(_MAX_STEPS):
            shape = self.talk.shape
            self._apply(shape, {}, self._datapool)
            prompts.append(self._voice.say(shape.prompt, self._datapool))
            if (resumes := self._resumes(shape)) or not self._fire("onward", self._datapool):
                return Passage(prompts, True, resumes)
        raise ModelError(f"{self.talk.place}: `next` passed {_MAX_STEPS} talks, and none waited")

    def carry_out(self, command: Command, slots: dict[str, Any]) -> Passage:
        """Apply a command's effects, and go on to its next talk."""
        # A slot that was not said is cleared, so that no earlier command's value lingers.
        for name, slot in sorted(command.shape.slots.items(), key=lambda item: item[0] in slots):
            if slot.recognized_slot:
                self._datapool[slot.recognized_slot] = slots.get(name)
        scope = scope_of(command, slots, self._datapool)
        return self._run(f"command {id(command)}", command.shape, slots, scope)

    def undo(self, command: Command, slots: dict[str, Any]) -> Passage:
        """Apply the effects that take a command back, and go on to their next talk."""
        assert command.shape.undo
        scope = scope_of(command, slots, self._datapool)
        return self._run(f"undo {id(command)}", command.shape.undo, slots, scope)

    def raise_event(self, name: str) -> Passage:
        """Apply an event's effects, and go on to its next talk."""
        return self._run(f"event {name}", self._model.shape.events[name], {}, self._datapool)

    def _run(
        self,
        trigger: str,
        shape: CommandShape | EventShape | UndoShape,
        slots: dict[str, Any],
        scope: Scope,
    ) -> Passage:
        self._apply(shape, slots, scope)
        reply = self._voice.say(shape.reply, scope)
        if (resumes := self._resumes(shape)) or not self._fire(trigger, scope):
            return Passage([reply], False, resumes)
        onward = self.enter(self.talk.name)
        return onward._replace(prompts=[reply, *onward.prompts])

    def _resumes(self, effects: EffectsShape) -> bool:
        return effects.resume and self._stack.boundary is not None

    def _apply(self, effects: EffectsShape, slots: dict[str, Any], scope: Scope) -> None:
        self._datapool.update(
            {item: value_of(value, scope) for item, value in typed(effects.set).items()}
        )
        if effects.find:
            self._datapool[effects.find.into] = _find(effects.find, scope)
        if effects.action:
            self._host.call(effects.action, slots, effects.timeout)


def _find(find: FindShape, scope: Scope) -> Any:
    """The first entry that fits. A condition on a slot that was not said is left out."""
    tests = [
        (key, sign, wanted)
        for sign, conditions in (("==", find.where), (">=", find.at_least))
        for key, wanted in values_of(conditions, scope).items()
    ]
    for entry in map(entry_of, scope[find.list] or ()):
        if all(
            _fits(entry if key == "value" else detail_of(entry, key), sign, wanted, scope.language)
            for key, sign, wanted in tests
        ):
            return entry
    return None


def _fits(found: Any, sign: str, wanted: Any, language: Language) -> bool:
    """Whether a key's value fits. A price of "on request" is not at least any number."""
    if sign == "==":  # Reading each text of a long list as a number would take minutes.
        return compared_as_written(found, sign, wanted)
    try:
        return compared(found, sign, wanted, language)
    except FormulaError:
        return False
