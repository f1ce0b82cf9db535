"""Says what the dialog is waiting for."""

from collections.abc import Sequence

from dialog.flow.questions import examples_of, joined, question_of
from dialog.flow.state import State
from dialog.flow.talk_machine import TalkMachine
from dialog.model.datapool import Datapool
from dialog.model.formulas.expressions import fill
from dialog.model.talk_model import Expectation, TalkModel


class Prompter:
    def __init__(
        self, model: TalkModel, datapool: Datapool, state: State, talks: TalkMachine
    ) -> None:
        self._model, self._datapool, self._state, self._talks = model, datapool, state, talks

    def question(self) -> str:
        if not (pending := self._state.agenda.pending):
            return self._of_talk("prompt")
        scope = pending.scope(self._datapool, pending.asked)
        return question_of(pending, self._model.messages, scope, self._state.voice)

    def help(self, expectations: Sequence[Expectation]) -> str:
        model = self._model
        if pending := self._state.agenda.pending:
            return examples_of(
                pending.expectations(model) + model.built_in, model.messages, model.language
            )
        return self._of_talk("help") or examples_of(expectations, model.messages, model.language)

    def own_apologies(self, silent: bool) -> list[str]:
        return self._talks.talk.inherited("no_input" if silent else "no_match") or []

    def apology(self, silent: bool, expectations: Sequence[Expectation]) -> str:
        """It says more with each failure in a row."""
        failures, messages = self._state.failures, self._model.messages
        if own := self.own_apologies(silent):
            words = fill(own[min(failures, len(own)) - 1], self._datapool)
            return joined(words, self.question() if self._state.agenda.pending else "")
        words = messages.no_input if silent else messages.no_match
        return joined(words, self.help(expectations) if failures > 1 else "", self.question())

    def _of_talk(self, key: str) -> str:
        return self._state.voice.say(self._talks.talk.inherited(key), self._datapool)
