"""Stands in for the host program while a conversation script runs."""

from collections.abc import Mapping, MutableMapping
from functools import partial
from typing import Any

from dialog.files.text_files import did_you_mean
from dialog.files.yaml_files import typed
from dialog.flow.effects.host import OutOfTimeError
from dialog.model.loading.loader import datapool_value
from dialog.model.shapes.base import Shape
from dialog.model.talk_model import TalkModel
from recognizer.errors import SpidgetError


class ActShape(Shape):
    """What one of the host's functions does."""

    set: dict[str, Any] = {}
    returns: Any = None
    fails: str | None = None
    times_out: bool = False


class ScriptHost:
    """Stands in for the host program while a script runs."""

    def __init__(self, model: TalkModel) -> None:
        names = model.actions() | model.validators()
        self.actions = {name: partial(self._act, name) for name in names}
        self.called: list[str] = []
        self._acts: Mapping[str, ActShape] = {}

    def plan(self, acts: Mapping[str, ActShape]) -> None:
        """For the next step. The other functions succeed, and do nothing."""
        for name in acts.keys() - self.actions.keys():
            hint = did_you_mean(name, self.actions)
            raise SpidgetError(f"the model has no action {name!r}.{hint}")
        self._acts, self.called = acts, []

    def _act(self, name: str, datapool: MutableMapping[str, Any], _: dict[str, Any]) -> object:
        self.called.append(name)
        act = self._acts.get(name, ActShape())
        datapool.update({key: datapool_value(value) for key, value in act.set.items()})
        if act.times_out:  # At once, so that no script has to wait.
            raise OutOfTimeError("it would never have returned, since it has no `timeout`")
        if act.fails is not None:
            raise SpidgetError(act.fails)
        return typed(act.returns)
