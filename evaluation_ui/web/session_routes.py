"""The routes behind the push-to-talk screen."""

import secrets
from dataclasses import asdict
from typing import Annotated, Any

from fastapi import APIRouter
from pydantic import BaseModel, ConfigDict, Field, StringConstraints

from evaluation_ui.rates import ERROR_KINDS, summarise
from evaluation_ui.scoring import Scored
from evaluation_ui.sessions.conductor import Conductor
from evaluation_ui.sessions.records import EvaluationSession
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
    count: int = Field(25, ge=1, le=1000)
    seed: int | None = Field(None, ge=0, lt=2**53)


def _overview(session: EvaluationSession) -> dict[str, Any]:
    rates = summarise(session.scored()).rates
    return {
        "id": session.id,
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


def _screen(session: EvaluationSession) -> dict[str, Any]:
    screen = _overview(session) | {"sentence": None, "take": None}
    if not session.done:
        sentence = session.sentences[session.position]
        screen["sentence"] = asdict(sentence)
        for take in session.takes[-1:]:
            if take.position == session.position and take.outcome:
                scored = Scored(take.audio, sentence, take.outcome)
                wrong = {name: getattr(scored, kind) for name, kind in ERROR_KINDS.items()}
                screen["take"] = asdict(take.outcome) | take.details | {"wrong": wrong}
    return screen


def session_routes(conductor: Conductor) -> APIRouter:
    routes = APIRouter(prefix="/api/sessions")

    @routes.get("")
    def list_sessions() -> list[dict[str, Any]]:
        return [_overview(session) for session in conductor.sessions()]

    @routes.post("")
    def start(new: NewSession) -> dict[str, Any]:
        attributes = {"gender": new.gender, "nativeLanguage": new.language, "car": new.car}
        seed = secrets.randbelow(1_000_000) if new.seed is None else new.seed
        return show(conductor.start(new.participant, attributes, new.count, seed))

    @routes.get("/{key}")
    def show(key: str) -> dict[str, Any]:
        return _screen(conductor.session(key))

    @routes.post("/{key}/{position}/take")
    def take(key: str, position: int, upload: Upload) -> dict[str, Any]:
        conductor.record(key, position, upload)
        return show(key)

    @routes.post("/{key}/{position}/next")
    def advance(key: str, position: int) -> dict[str, Any]:
        """Moving on from a sentence that has no take is a skip."""
        conductor.store.advance(key, position)
        return show(key)

    @routes.delete("/{key}/participant")
    def delete_participant(key: str) -> None:
        conductor.store.delete_participant(conductor.store.read(key).participant)

    return routes
