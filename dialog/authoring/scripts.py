"""Conversation scripts: what a user says, and what the dialog should make of it."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from datetime import datetime
from functools import partial
from pathlib import Path
from typing import Any

from pydantic import Field, model_validator

from dialog.authoring.script_host import ActShape, ScriptHost
from dialog.files.text_files import did_you_mean, resolve_path
from dialog.files.yaml_files import YamlFile, typed
from dialog.flow.conversation import Conversation
from dialog.flow.turn import Turn
from dialog.languages.language import Language
from dialog.listening.listen import Utterance
from dialog.model.formulas.expressions import look_up
from dialog.model.loading.loader import datapool_value
from dialog.model.shapes.base import Shape
from dialog.model.shapes.model import Versioned
from dialog.model.talk_model import TalkModel
from dialog.slots.source import same_value
from recognizer.errors import SpidgetError
from recognizer.sound.audio import read_audio


class StepShape(Shape):
    """One input, and what must hold after it."""

    set: dict[str, Any] = {}
    say: str | None = None
    audio: str | None = None
    press: str | None = None
    event: str | None = None
    restore: bool = False
    """Saves the session, and goes on with a new one that is made from the JSON."""
    host: dict[str, ActShape] = {}
    intent: str | None = None
    slots: dict[str, Any] | None = None
    following: list[str] | None = None
    """The intents of the utterance's further commands."""
    prompt: str | None = None
    talk: str | None = None
    complete: bool | None = None
    called: list[str] | None = None
    error: str | None = None
    datapool: dict[str, Any] = {}

    @model_validator(mode="before")
    @classmethod
    def _empty_means_absent(cls, content: Any) -> Any:
        """Here null is kept, since `intent: null` expects a rejection."""
        return content

    @model_validator(mode="after")
    def _one_input(self) -> "StepShape":
        inputs = sum(given is not None for given in (self.say, self.audio, self.press, self.event))
        if inputs > 1 or (not inputs and self.model_fields_set & {"intent", "slots"}):
            raise ValueError("a turn needs one of `say`, `audio`, `press` and `event`")
        return self


class ScriptShape(Shape):
    """One conversation, from its start."""

    name: str
    steps: list[StepShape] = Field(min_length=1)


class ScriptFileShape(Versioned):
    """A file of scripts, which share one clock."""

    now: datetime | None = None
    scripts: list[ScriptShape] = Field(min_length=1)


@dataclass(frozen=True)
class ScriptResult:
    """How a script went. A failure names the first step that went wrong."""

    name: str
    failure: str | None


def run_scripts(
    model: TalkModel, path: Path, speak: Callable[[str], Utterance] = str
) -> Iterator[ScriptResult]:
    """`speak` may turn typed steps into audio. Actions succeed, unless a step says otherwise."""
    file = YamlFile(path)
    shape = file.validate(ScriptFileShape)
    for number, script in enumerate(shape.scripts):
        host = ScriptHost(model)
        start = partial(
            Conversation, model, host.actions, lambda: shape.now or datetime.now(), host_acts=True
        )
        conversation, failure = start(), None
        for index, step in enumerate(script.steps):
            try:
                host.plan(step.host)
                conversation = start(conversation.save()) if step.restore else conversation
                faults = list(_run_step(step, conversation, path.parent, speak))
                faults += _wrong_calls(step, host.called)
            except SpidgetError as error:
                faults = [str(error)]
            if faults:
                failure = f"{file.locate(('scripts', number, 'steps', index))}: {'; '.join(faults)}"
                break
        yield ScriptResult(script.name, failure)


def _run_step(
    step: StepShape, conversation: Conversation, folder: Path, speak: Callable[[str], Utterance]
) -> Iterator[str]:
    datapool = conversation.datapool
    datapool.update({key: datapool_value(value) for key, value in step.set.items()})
    turn = Turn(prompt=conversation.prompt, talk=conversation.talk)
    if step.audio is not None:
        turn = conversation.take(read_audio(resolve_path(step.audio, folder)))
    elif step.say is not None:
        turn = conversation.take(speak(step.say))
    elif step.press is not None:
        turn = conversation.press(step.press)
    elif step.event is not None:
        turn = conversation.raise_event(step.event, {})
    faults = list(_differences(step, turn, datapool.language))
    for name, expected in step.datapool.items():
        found = look_up(name, datapool)
        if (item := name.partition(".")[0]) not in datapool:
            faults.append(f"the datapool has no item {item!r}.{did_you_mean(item, datapool)}")
        elif not same_value(typed(expected), found, datapool.language):
            faults.append(f"{name} is {found!r}, not {typed(expected)!r}")
    yield from faults
    if faults and turn.n_best:
        yield f"heard {turn.n_best[0].text!r}"


def _differences(step: StepShape, turn: Turn, language: Language) -> Iterator[str]:
    if "intent" in step.model_fields_set and turn.intent != step.intent:
        yield f"the intent is {turn.intent!r}, not {step.intent!r}"
    if step.slots is not None and (
        step.slots.keys() != turn.slots.keys()
        or not all(
            same_value(value, turn.slots[name], language) for name, value in step.slots.items()
        )
    ):
        yield f"the slots are {turn.slots}, not {step.slots}"
    following = [further.intent for further in turn.following]
    if step.following is not None and step.following != following:
        yield f"the further commands are {following}, not {step.following}"
    if step.prompt is not None and step.prompt not in turn.prompt:
        yield f"the prompt {turn.prompt!r} lacks {step.prompt!r}"
    if step.talk is not None and step.talk != turn.talk:
        yield f"the talk is {turn.talk!r}, not {step.talk!r}"
    if step.complete is not None and step.complete != turn.complete:
        yield f"the command is {'' if turn.complete else 'not '}complete"
    if step.error is not None and (not turn.error or step.error not in turn.error):
        yield f"the error is {turn.error!r}, which lacks {step.error!r}"
    elif turn.error and step.error is None:
        yield turn.error


def _wrong_calls(step: StepShape, called: list[str]) -> Iterator[str]:
    if step.called is not None and step.called != called:
        yield f"the actions called are {called}, not {step.called}"
    yield from (f"the action {name!r} was not called" for name in step.host if name not in called)
