"""Whether a participant reached a goal, and in how many turns and seconds."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from datetime import datetime
from statistics import mean, median
from typing import Any

from evaluation_ui.export import Cell, rate_cells
from evaluation_ui.manifest import Reference
from evaluation_ui.rates import share
from evaluation_ui.scoring import Scored

MAX_TURNS = 30


@dataclass(frozen=True)
class TaskResult:
    goal: Reference
    reached: bool
    """Whether the dialog carried out the goal's command, with the goal's slots."""
    verdict: bool | None
    """The experimenter's, which goes before `reached`."""
    turns: int
    seconds: float
    """From the start of the first take to the answer to the last."""
    wrong_actions: int

    @classmethod
    def of(
        cls,
        goal: Reference,
        turns: Sequence[tuple[Scored, Mapping[str, Any], datetime]],
        verdict: bool | None,
    ) -> "TaskResult":
        """Each turn comes with its stored details, and the moment that its sound arrived."""
        reached, wrong_actions, seconds = False, 0, 0.0
        for row, details, recorded in turns:
            done = details.get("done", ())
            fits = [_fits(goal, slots, row) for intent, slots in done if intent == goal.intent]
            reached = reached or any(fits)
            is_checked = row.reference.intent is not None
            wrong_actions += bool(done) and (not all(fits) or (is_checked and row.failed))
            elapsed = (recorded - turns[0][2]).total_seconds()
            seconds = turns[0][1]["seconds"] + elapsed + details["waited"]
        return cls(goal, reached, verdict, len(turns), round(seconds, 1), wrong_actions)

    @property
    def succeeded(self) -> bool:
        return self.reached if self.verdict is None else self.verdict

    @property
    def is_over(self) -> bool:
        return self.reached or self.turns >= MAX_TURNS

    def cells(self) -> dict[str, Cell]:
        return {
            "goal": self.goal.text, "intent": self.goal.intent, "success": self.succeeded,
            "turns": self.turns, "seconds": self.seconds, "wrongActions": self.wrong_actions,
            "overruled": self.succeeded != self.reached,
        }  # fmt: skip


def _fits(goal: Reference, slots: dict[str, str], row: Scored) -> bool:
    """A slot that the goal does not name is the participant's to choose."""
    wanted = goal.slots or {}
    named = {name: value for name, value in slots.items() if name in wanted}
    differences = row.judge.differences(goal.intent, wanted, named, row.now)
    return not any(key.partition(".")[0] in wanted for key, *_ in differences)


def task_cells(tasks: Sequence[TaskResult]) -> dict[str, Cell]:
    """Turns and time are those of the successes, since to give up is quick."""
    successes = [task for task in tasks if task.succeeded]
    return {
        "tasks": len(tasks),
        **rate_cells("taskSuccess", share(len(successes), len(tasks))),
        "meanTurns": round(float(mean(t.turns for t in successes)), 2) if successes else None,
        "medianSeconds": round(median(t.seconds for t in successes), 1) if successes else None,
        "wrongActions": sum(task.wrong_actions for task in tasks),
    }
