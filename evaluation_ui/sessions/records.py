"""An evaluation session, and what is derived from it."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from evaluation_ui.export import Cell, Row, summary_row
from evaluation_ui.manifest import MANIFEST_VERSION, VERSION_COLUMN, Reference
from evaluation_ui.rates import summarise
from evaluation_ui.scoring import Outcome, Scored


@dataclass(frozen=True)
class Take:
    position: int
    attempt: int
    audio: str
    outcome: Outcome | None
    """None until the recording has been recognized."""
    details: dict[str, Any]
    """The n-best, the DTW alignment and the slots' confidence, for the screen."""


@dataclass(frozen=True)
class EvaluationSession:
    id: str
    participant: str
    attributes: dict[str, str]
    started: str
    seed: int
    sentences: list[Reference]
    position: int
    takes: list[Take]

    @property
    def done(self) -> bool:
        return self.position >= len(self.sentences)

    @property
    def retries(self) -> int:
        return sum(take.attempt > 1 for take in self.takes)

    @property
    def skipped(self) -> list[int]:
        return sorted(set(range(self.position)) - {take.position for take in self.takes})

    def _groups(self, take: Take) -> dict[str, str]:
        return {"participant": self.participant, **self.attributes, "attempt": str(take.attempt)}

    def scored(self) -> list[Scored]:
        """Every take counts, so a retry adds to the rates and never replaces a failure."""
        return [
            Scored(take.audio, self.sentences[take.position], take.outcome, self._groups(take))
            for take in self.takes
            if take.outcome
        ]

    def manifest_rows(self, slots: Sequence[str]) -> list[Row]:
        rows: list[Row] = []
        for take in self.takes:
            said = self.sentences[take.position]
            rows.append(
                {"audio": take.audio, "text": said.text, "intent": said.intent}
                | {f"slot:{name}": (said.slots or {}).get(name) for name in slots}
                | self._groups(take)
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
    }


def participant_rows(sessions: Sequence[EvaluationSession]) -> list[Row]:
    attributes = {session.participant: session.attributes for session in sessions}
    return [
        total_row([s for s in sessions if s.participant == name], "participant", name) | dict(own)
        for name, own in attributes.items()
    ]
