"""HTTP and WebSocket routes, for programs in other languages."""

import asyncio
from collections.abc import AsyncIterator, Callable
from contextlib import asynccontextmanager, suppress
from functools import partial
from typing import Annotated, Any

from fastapi import Body, FastAPI, HTTPException, Request, WebSocket, WebSocketDisconnect
from fastapi.exceptions import RequestValidationError
from fastapi.responses import JSONResponse, Response
from pydantic import BaseModel
from starlette.concurrency import run_in_threadpool

from dialog.flow.turn import Turn
from dialog.model.secret import masked
from dialog.model.talk_model import TalkModel
from dialog.values.plain import plain
from evaluation_ui.web.bodies import Upload, careful_app
from evaluation_ui.web.guard import Guard
from recognizer.errors import SpidgetError
from recognizer.sound.audio import RATE, read_audio
from spidget.servers.http_calls import CallResult
from spidget.servers.http_sessions import (
    Opening,
    Served,
    Sessions,
    SessionState,
    TurnResult,
    Waiting,
)
from spidget.servers.limits import MAX_AUDIO_SECONDS, Limits

_FILE_BODY = {
    "requestBody": {"content": {"audio/*": {"schema": {"type": "string", "format": "binary"}}}}
}


class Text(BaseModel):
    text: str


class Keys(BaseModel):
    keys: str


class Event(BaseModel):
    name: str
    items: dict[str, Any] = {}


_Reply = TurnResult | Waiting


def _take_when_free(served: Served, step: Callable[[], Turn | None]) -> _Reply | None:
    served.await_turn()
    return served.take(step)


def _as_json(value: Any) -> Any:
    if isinstance(value, dict):
        return {key: _as_json(item) for key, item in value.items()}
    return [*map(_as_json, value)] if isinstance(value, list) else plain(masked(value))


def create_api(model: TalkModel, limits: Limits, token: str | None) -> FastAPI:
    sessions = Sessions(model, limits)

    @asynccontextmanager
    async def life(_: FastAPI) -> AsyncIterator[None]:
        yield
        sessions.close_all()  # A turn that waits for its client would hold up the exit.

    # FastAPI's own documentation pages would load scripts from the internet.
    api = careful_app(title="Spidget", version="1", docs_url=None, redoc_url=None, lifespan=life)
    api.add_middleware(Guard, token=token)

    @api.exception_handler(RequestValidationError)
    def explain_shape(_: Request, error: RequestValidationError) -> JSONResponse:
        """Without the input, which may be binary, huge or secret."""
        faults = [{key: fault[key] for key in ("type", "loc", "msg")} for fault in error.errors()]
        return JSONResponse({"detail": faults}, 422)

    @api.exception_handler(SpidgetError)
    def explain(_: Request, error: SpidgetError) -> JSONResponse:
        return JSONResponse({"detail": str(error)}, 400)

    @api.post("/v1/sessions", status_code=201)
    def open_session(opening: Opening | None = None) -> SessionState:
        return sessions.open(opening or Opening()).state()

    @api.get("/v1/sessions/{id}")
    def show_session(id: str) -> SessionState:
        return sessions.get(id).state()

    @api.delete("/v1/sessions/{id}", status_code=204)
    def close_session(id: str) -> None:
        sessions.close(id)

    @api.post("/v1/sessions/{id}/text", response_model=_Reply)
    def send_text(id: str, body: Text) -> Any:
        served = sessions.get(id)
        return served.take(lambda: served.session.read(body.text))

    @api.post("/v1/sessions/{id}/keys", response_model=_Reply)
    def send_keys(id: str, body: Keys) -> Any:
        served = sessions.get(id)
        return served.take(lambda: served.session.press(body.keys))

    @api.post("/v1/sessions/{id}/events", response_model=_Reply)
    def raise_event(id: str, event: Event) -> Any:
        served = sessions.get(id)
        return served.take(lambda: served.session.raise_event(event.name, event.items))

    @api.post("/v1/sessions/{id}/calls/{call}", response_model=_Reply)
    def send_result(id: str, call: str, result: CallResult) -> Any:
        """Ends the call that a turn is waiting for, and gives that turn or its next call."""
        return sessions.get(id).answer(call, result)

    @api.get("/v1/sessions/{id}/saved")
    def save_session(id: str) -> Response:
        """What `saved` takes when a session is opened."""
        served = sessions.get(id)
        with served.between_turns():
            return Response(served.session.save(), media_type="application/json")

    @api.post("/v1/sessions/{id}/audio", response_model=_Reply, openapi_extra=_FILE_BODY)
    def send_audio(id: str, upload: Upload) -> Any:
        """The body is a sound file that holds one utterance."""
        served, samples = sessions.get(id), read_audio(upload, max_seconds=MAX_AUDIO_SECONDS)
        return served.take(lambda: served.session.hear(samples, RATE))

    @api.get("/v1/sessions/{id}/datapool")
    def show_datapool(id: str) -> dict[str, Any]:
        return {key: _as_json(value) for key, value in sessions.get(id).session.datapool.items()}

    @api.patch("/v1/sessions/{id}/datapool", status_code=204)
    def change_datapool(id: str, items: Annotated[dict[str, Any], Body()]) -> None:
        """Replace the named items, all or none. A list holds from the next utterance on."""
        served = sessions.get(id)
        with served.between_turns():
            datapool = served.session.datapool
            before = {key: datapool[key] for key in items if key in datapool}
            try:
                datapool.update(items)
            except SpidgetError:
                datapool.update(before)
                raise

    @api.websocket("/v1/sessions/{id}/stream")
    async def stream(
        socket: WebSocket, id: str, rate: int = RATE, endpointing: bool = True
    ) -> None:
        await socket.accept()
        with suppress(WebSocketDisconnect):
            try:
                await _stream_turns(socket, lambda: sessions.get(id), rate, endpointing, limits)
            except (SpidgetError, HTTPException, TimeoutError) as error:
                await socket.send_json(
                    {"detail": getattr(error, "detail", str(error) or "idle too long")}
                )
                await socket.close(1008)

    return api


async def _stream_turns(
    socket: WebSocket, find: Callable[[], Served], rate: int, endpointing: bool, limits: Limits
) -> None:
    audio = find().session.stream(rate, pause="auto" if endpointing else None)
    awake = audio.awake
    while True:
        message = await asyncio.wait_for(socket.receive(), limits.idle_seconds)
        if message["type"] == "websocket.disconnect":
            return
        chunk: bytes | None = message.get("bytes")
        if chunk is None and message.get("text") != "finish":
            raise SpidgetError('send 16-bit PCM as binary messages, or the text "finish"')
        # A second at a time, since one long message may hold several utterances.
        pieces = (
            [chunk[at : at + 2 * rate] for at in range(0, len(chunk), 2 * rate)] if chunk else []
        )
        for step in [audio.finish] if chunk is None else [partial(audio.feed, p) for p in pieces]:
            if result := await run_in_threadpool(_take_when_free, find(), step):
                await socket.send_text(result.model_dump_json(by_alias=True))
            if awake != (awake := audio.awake):  # Only a model with a wake word ever sleeps.
                await socket.send_json({"awake": awake})
