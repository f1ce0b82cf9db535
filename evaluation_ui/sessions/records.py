"""An evaluation session, and what is derived from it."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from datetime import datetime
from typing import Any, Literal

from dialog.model.secret import MASK
from evaluation_ui.agreement.judge import Judge
from evaluation_ui.export import Cell, Row, summary_row
from evaluation_ui.manifest import MANIFEST_VERSION, VERSION_COLUMN, Reference, following_cell
from evaluation_ui.rates import summarise
from evaluation_ui.scoring import NO_MODEL, Outcome, Scored
from evaluation_ui.sessions.task_results import TaskResult, task_cells

Kind = Literal["sentences", "tasks"]


@dataclass(frozen=True)
class Take:
    position: int
    attempt: int
    """Within a task, the number of the turn."""
    audio: str
    outcome: Outcome | None
    """None until the recording has been recognized."""
    details: dict[str, Any]
    """The n-best, the DTW alignment and the slots' confidence, or a turn's prompts and times."""
    recorded: datetime
    correction: Reference | None = None
    """What was really said and meant, by the experimenter's word."""

    @property
    def clock(self) -> datetime:
        return self.recorded.replace(tzinfo=None, microsecond=0)

    @property
    def is_concealed(self) -> bool:
        return bool(self.outcome and self.outcome.hypothesis == MASK)


@dataclass(frozen=True)
class EvaluationSession:
    id: str
    participant: str
    attributes: dict[str, str]
    started: str
    seed: int
    sentences: list[Reference]
    """Or the tasks, each with its goal as the text."""
    position: int
    takes: list[Take]
    kind: Kind = "sentences"
    verdicts: dict[int, bool] = field(default_factory=dict)
    """By position, where the experimenter has ruled whether a task succeeded."""
    judge: Judge = NO_MODEL

    @property
    def done(self) -> bool:
        return self.position >= len(self.sentences)

    @property
    def retries(self) -> int:
        return sum(take.attempt > 1 for take in self.takes if self.kind == "sentences")

    @property
    def skipped(self) -> list[int]:
        return sorted(set(range(self.position)) - {take.position for take in self.takes})

    @property
    def unchecked(self) -> list[Take]:
        """The turns of which nobody has told what was said. No error rate counts them."""
        return [take for take in self.takes if self.kind == "tasks" and not take.correction]

    def groups(self) -> dict[str, str]:
        return {"participant": self.participant, **self.attributes}

    def reference_of(self, take: Take) -> Reference:
        given = self.sentences[take.position] if self.kind == "sentences" else Reference()
        return take.correction or given

    def scored_take(self, take: Take) -> Scored:
        reference, outcome = self.reference_of(take), take.outcome or Outcome()
        if reference.text != self.sentences[take.position].text:
            outcome = replace(outcome, concealed_errors=None)
        count = "attempt" if self.kind == "sentences" else "turn"
        groups = self.groups() | {count: str(take.attempt)}
        return Scored(take.audio, reference, outcome, groups, self.judge)

    def scored(self) -> list[Scored]:
        """Every take counts, so a retry adds to the rates and never replaces a failure."""
        return [self.scored_take(take) for take in self.takes if take.outcome]

    def task(self, position: int) -> TaskResult:
        takes = [take for take in self.takes if take.position == position]
        turns = [(self.scored_take(take), take.details, take.recorded) for take in takes]
        return TaskResult.of(self.sentences[position], turns, self.verdicts.get(position))

    def tasks(self) -> dict[int, TaskResult]:
        """By position, those that were tried and are over."""
        tried = dict.fromkeys(take.position for take in self.takes if self.kind == "tasks")
        tasks = {position: self.task(position) for position in tried}
        return {at: task for at, task in tasks.items() if at < self.position or task.is_over}

    def manifest_rows(self, slots: Sequence[str]) -> list[Row]:
        """The takes that can be recognized anew, which a dialog's later turns cannot."""
        rows: list[Row] = []
        for take in self.takes:
            if take.is_concealed or (self.kind == "tasks" and take.attempt > 1):
                continue
            row = self.scored_take(take)
            if (said := row.reference).intent is not None:
                rows.append(
                    {"audio": take.audio, "text": said.text, "intent": said.intent}
                    | {f"slot:{name}": (said.slots or {}).get(name) for name in slots}
                    | row.groups
                    | {"following": following_cell(said.following), "clock": str(take.clock)}
                    | {VERSION_COLUMN: MANIFEST_VERSION}
                )
        return rows


def skipped_rows(sessions: Sequence[EvaluationSession]) -> list[Row]:
    return [
        {
            "text": session.sentences[position].text,
            "intent": session.sentences[position].intent,
            "participant": session.participant,
            **session.attributes,
            "skipped": 1,
        }
        for session in sessions
        for position in session.skipped
    ]


def total_row(
    sessions: Sequence[EvaluationSession], group: str = "total", value: str = ""
) -> dict[str, Cell]:
    summary = summarise([row for session in sessions for row in session.scored()], group, value)
    return summary_row(summary) | {
        "retries": sum(session.retries for session in sessions),
        "skips": sum(len(session.skipped) for session in sessions),
        "unchecked": sum(len(session.unchecked) for session in sessions),
        **task_cells([task for session in sessions for task in session.tasks().values()]),
    }


def task_rows(sessions: Sequence[EvaluationSession]) -> list[Row]:
    return [
        {"session": session.id, "task": position + 1, **task.cells(), **session.groups()}
        for session in sessions
        for position, task in session.tasks().items()
    ]


def participant_rows(sessions: Sequence[EvaluationSession]) -> list[Row]:
    attributes = {session.participant: session.attributes for session in sessions}
    return [
        total_row([s for s in sessions if s.participant == name], "participant", name) | dict(own)
        for name, own in attributes.items()
    ]
