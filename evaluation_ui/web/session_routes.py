"""The routes behind the push-to-talk screen."""

import secrets
from dataclasses import asdict
from typing import Annotated, Any

from fastapi import APIRouter
from pydantic import BaseModel, ConfigDict, Field, StringConstraints

from evaluation_ui.rates import ERROR_KINDS, summarise
from evaluation_ui.sessions.conductor import Conductor
from evaluation_ui.sessions.records import EvaluationSession, Kind
from evaluation_ui.web.bodies import Upload

_Text = Annotated[
    str, StringConstraints(strip_whitespace=True, max_length=100, pattern=r"^[^\x00-\x1f]*$")
]


class NewSession(BaseModel):
    model_config = ConfigDict(extra="forbid")

    participant: Annotated[_Text, Field(min_length=1)]
    gender: _Text = ""
    language: _Text = ""
    car: _Text = ""
    kind: Kind = "sentences"
    count: int = Field(25, ge=1, le=1000)
    seed: int | None = Field(None, ge=0, lt=2**53)


def _overview(session: EvaluationSession) -> dict[str, Any]:
    rates = summarise(session.scored()).rates
    tasks = session.tasks().values()
    return {
        "id": session.id,
        "kind": session.kind,
        "tasks": len(tasks),
        "successes": sum(task.succeeded for task in tasks),
        "participant": session.participant,
        "started": session.started,
        "seed": session.seed,
        "position": session.position,
        "count": len(session.sentences),
        "takes": len(session.takes),
        "retries": session.retries,
        "skips": len(session.skipped),
        "rates": {name: rate._asdict() if (rate := rates[name]) else None for name in ERROR_KINDS},
    }


def _task_view(session: EvaluationSession, greeting: str) -> dict[str, Any]:
    task = session.task(session.position)
    turns = [
        {"heard": take.outcome.hypothesis}
        | {name: take.details.get(name, "") for name in ("prompt", "warning")}
        for take in session.takes
        if take.position == session.position and take.outcome
    ]
    return {"greeting": greeting, "turns": turns, "reached": task.reached, "over": task.is_over}


def _take_view(session: EvaluationSession) -> dict[str, Any] | None:
    if not session.takes or session.takes[-1].position != session.position:
        return None
    take = session.takes[-1]
    row = session.scored_take(take)
    return asdict(row.outcome) | take.details | {
        "wrong": {name: getattr(row, kind) for name, kind in ERROR_KINDS.items()},
        "differing": [key.partition(".")[0] for key, *_ in row.slot_differences],
        "result": row.result,
    }  # fmt: skip


def _screen(session: EvaluationSession, greeting: str) -> dict[str, Any]:
    screen = _overview(session) | {"sentence": None, "take": None, "task": None}
    if session.done:
        return screen
    screen["sentence"] = asdict(session.sentences[session.position])
    if session.kind == "tasks":
        return screen | {"task": _task_view(session, greeting)}
    return screen | {"take": _take_view(session)}


def session_routes(conductor: Conductor) -> APIRouter:
    routes = APIRouter(prefix="/api/sessions")

    @routes.get("")
    def list_sessions() -> list[dict[str, Any]]:
        return [_overview(session) for session in conductor.sessions()]

    @routes.post("")
    def start(new: NewSession) -> dict[str, Any]:
        attributes = {"gender": new.gender, "nativeLanguage": new.language, "car": new.car}
        seed = secrets.randbelow(1_000_000) if new.seed is None else new.seed
        return show(conductor.start(new.participant, attributes, new.count, seed, new.kind))

    @routes.get("/{key}")
    def show(key: str) -> dict[str, Any]:
        return _screen(conductor.session(key), conductor.dialogs.greeting)

    @routes.post("/{key}/{position}/take")
    def take(key: str, position: int, upload: Upload) -> dict[str, Any]:
        conductor.record(key, position, upload)
        return show(key)

    @routes.post("/{key}/{position}/next")
    def advance(key: str, position: int) -> dict[str, Any]:
        """To leave a sentence that has no take is a skip, and from an open task giving up."""
        conductor.store.advance(key, position)
        return show(key)

    @routes.delete("/{key}/participant")
    def delete_participant(key: str) -> None:
        conductor.store.delete_participant(conductor.store.read(key).participant)

    return routes
