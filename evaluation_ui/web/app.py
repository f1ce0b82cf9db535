"""Puts the server together. The routes under /api serve these pages alone, and are not public."""

from fastapi import FastAPI, Request
from fastapi.exceptions import RequestValidationError
from fastapi.responses import HTMLResponse, JSONResponse
from fastapi.staticfiles import StaticFiles

from dialog.model.talk_model import TalkModel
from evaluation_ui.rendering import FOLDER, render
from evaluation_ui.sessions.conductor import Conductor
from evaluation_ui.sessions.store import OutOfStepError, Store, UnknownSessionError
from evaluation_ui.web.bodies import careful_app
from evaluation_ui.web.guard import MAX_BODY_BYTES, Guard
from evaluation_ui.web.playground_routes import playground_routes
from evaluation_ui.web.result_routes import result_routes
from evaluation_ui.web.review_routes import review_routes
from evaluation_ui.web.session_routes import session_routes
from recognizer.errors import SpidgetError

_STATUS = {UnknownSessionError: 404, OutOfStepError: 409}


def create_app(model: TalkModel, store: Store) -> FastAPI:
    app = careful_app(openapi_url=None)
    app.add_middleware(Guard)
    app.mount("/static", StaticFiles(directory=FOLDER / "static"))
    conductor = Conductor(model, store)
    for routes in (session_routes, review_routes, result_routes):
        app.include_router(routes(conductor))
    app.include_router(playground_routes(model))

    @app.get("/")
    def sessions_page() -> HTMLResponse:
        return HTMLResponse(
            render("sessions.html", model=model.name, page="/", max_upload=MAX_BODY_BYTES)
        )

    @app.get("/review")
    def review_page(session: str = "") -> HTMLResponse:
        return HTMLResponse(
            render("review.html", model=model.name, page="/review", session=session)
        )

    @app.get("/playground")
    def playground_page() -> HTMLResponse:
        return HTMLResponse(render("playground.html", model=model.name, page="/playground"))

    @app.exception_handler(SpidgetError)
    def explain(_: Request, error: SpidgetError) -> JSONResponse:
        return JSONResponse({"detail": str(error)}, _STATUS.get(type(error), 400))

    @app.exception_handler(RequestValidationError)
    def explain_shape(_: Request, error: RequestValidationError) -> JSONResponse:
        faults = (f"{fault['loc'][-1]}: {fault['msg']}" for fault in error.errors())
        return JSONResponse({"detail": "; ".join(faults)}, 400)

    return app
