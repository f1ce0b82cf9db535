"""The fitted examples of a talk model, arranged by command."""

from collections.abc import Sequence
from itertools import accumulate

import numpy as np

from dialog.model.talk_model import Command
from dialog.understanding.meaning.examples import Example
from dialog.understanding.meaning.fitting import Fitted
from dialog.understanding.meaning.wording import Surroundings, Wording

_LENT_EXAMPLES = 200


class Samples:
    """A command's wording is worked out when it is first needed, which keeps loading quick."""

    def __init__(self, commands: Sequence[Command], fitted: Fitted) -> None:
        self._commands, self._fitted = commands, fitted
        self._rows: dict[Command, list[int]] = {command: [] for command in commands}
        for row, example in enumerate(fitted.examples):
            self._rows[commands[example.command]].append(row)
        self._firsts = [0, *accumulate(len(example.words) for example in fitted.examples)]
        self._wordings: dict[Command, Wording] = {}
        self._lent: dict[object, Wording] = {}

    def _with_vectors(self, rows: Sequence[int]) -> list[tuple[Example, np.ndarray]]:
        examples, words, firsts = self._fitted.examples, self._fitted.words, self._firsts
        return [(examples[row], words[firsts[row] : firsts[row + 1]]) for row in rows]

    def wording(self, command: Command) -> Wording:
        """Return what a command's examples show of its words."""
        if command not in self._wordings:
            self._wordings[command] = Wording(
                self._with_vectors(self._rows[command]), command.language
            )
        return self._wordings[command]

    def surroundings(self, command: Command) -> dict[str, Surroundings]:
        """A slot that the command's own examples lack is learnt from others with the same slot."""
        around = dict(self.wording(command).around)
        for slot, call in command.calls.items():
            if slot not in around and call not in self._lent:
                rows = [
                    row
                    for other in self._commands
                    if other.calls.get(slot) == call
                    for row in self._rows[other]
                    if slot in self._fitted.examples[row].slots
                ]
                self._lent[call] = Wording(
                    self._with_vectors(rows[:_LENT_EXAMPLES]), command.language
                )
            if slot not in around and slot in self._lent[call].around:
                around[slot] = self._lent[call].around[slot]
        return around

    def nearest(self, command: Command, sentence: np.ndarray) -> list[tuple[str, float]]:
        """The command's examples as text, each with its cosine, nearest first."""
        rows = self._rows[command]
        cosines = self._fitted.sentences[rows] @ sentence
        order = np.argsort(-cosines)
        return [(self._fitted.examples[rows[n]].text, float(cosines[n])) for n in order]
