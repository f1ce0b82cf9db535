"""The routes behind the page on which the experimenter corrects takes."""

from typing import Annotated, Any

from fastapi import APIRouter
from fastapi.responses import FileResponse
from pydantic import BaseModel, Field

from evaluation_ui.manifest import following_cell
from evaluation_ui.sessions.conductor import Conductor
from evaluation_ui.sessions.corrections import as_recognized, correction_of, slots_by_intent
from evaluation_ui.sessions.records import EvaluationSession, Take
from evaluation_ui.sessions.store import UnknownSessionError

_Cell = Annotated[str, Field(max_length=20_000)]


class Correction(BaseModel):
    text: str = Field(max_length=2000)
    intent: str
    slots: dict[str, _Cell] = {}
    following: _Cell = ""


class TaskReview(BaseModel):
    succeeded: bool


def _take_view(session: EvaluationSession, take: Take) -> dict[str, Any]:
    row = session.scored_take(take)
    outcome, is_known = row.outcome, row.reference.intent is not None
    meant = row.reference if is_known else as_recognized(outcome)
    return {
        "audio": take.audio,
        "concealed": take.is_concealed,
        "heard": outcome.error or outcome.hypothesis,
        "understood": {"intent": outcome.intent, "slots": outcome.slots},
        "prompt": take.details.get("prompt", ""),
        "text": meant.text,
        "intent": meant.intent,
        "slots": meant.slots or {},
        "following": following_cell(meant.following),
        "corrected": take.correction is not None,
        "result": row.result,
        "failed": row.failed,
        "misheard": row.sentence_error,
    }


def _view(session: EvaluationSession) -> dict[str, Any]:
    tasks = session.tasks()
    return {
        "participant": session.participant,
        "kind": session.kind,
        "unchecked": len(session.unchecked),
        "intents": slots_by_intent(session.judge),
        "parts": [
            {
                "position": position,
                "text": session.sentences[position].text,
                "task": tasks[position].cells() if position in tasks else None,
                "takes": [_take_view(session, t) for t in session.takes if t.position == position],
            }
            for position in dict.fromkeys(take.position for take in session.takes)
        ],
    }


def review_routes(conductor: Conductor) -> APIRouter:
    routes = APIRouter(prefix="/api/review/{key}")

    def find(key: str, audio: str) -> Take:
        for take in conductor.session(key).takes:
            if take.audio == audio:
                return take
        raise UnknownSessionError("There is no such take.")

    @routes.get("")
    def show(key: str) -> dict[str, Any]:
        return _view(conductor.session(key))

    @routes.get("/takes/{audio}")
    def play(key: str, audio: str) -> FileResponse:
        if not (path := conductor.audio_path(find(key, audio).audio)).is_file():
            raise UnknownSessionError(f"{path} is missing.")
        return FileResponse(path, media_type="audio/wav")

    @routes.put("/takes/{audio}")
    def correct(key: str, audio: str, given: Correction) -> dict[str, Any]:
        take, text = find(key, audio), given.text.strip()
        meant = correction_of(
            take, text, given.intent, given.slots, given.following, conductor.judge
        )
        conductor.correct(key, [(take, meant)])
        return show(key)

    @routes.delete("/takes/{audio}")
    def undo(key: str, audio: str) -> dict[str, Any]:
        conductor.correct(key, [(find(key, audio), None)])
        return show(key)

    @routes.post("/accept")
    def accept_the_rest(key: str) -> dict[str, Any]:
        rest = conductor.session(key).unchecked
        conductor.correct(key, [(t, as_recognized(t.outcome)) for t in rest if t.outcome])
        return show(key)

    @routes.put("/tasks/{position}")
    def rule(key: str, position: int, verdict: TaskReview) -> dict[str, Any]:
        if position not in conductor.session(key).tasks():
            raise UnknownSessionError("There is no such task, or it is not over.")
        conductor.store.set_verdict(key, position, verdict.succeeded)
        return show(key)

    return routes
