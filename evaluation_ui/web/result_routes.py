"""The results page and the downloads."""

import io
import zipfile
from typing import Literal

from fastapi import APIRouter, Response
from fastapi.responses import HTMLResponse

from evaluation_ui.export import CsvStyle, Row, utterance_rows
from evaluation_ui.reports.page import render_report
from evaluation_ui.sessions.conductor import Conductor
from evaluation_ui.sessions.failures import as_samples, as_scripts
from evaluation_ui.sessions.records import participant_rows, skipped_rows, task_rows, total_row
from evaluation_ui.sessions.task_results import task_cells
from recognizer.errors import SpidgetError
from recognizer.sound.audio import read_audio


def _download(content: bytes, name: str, media_type: str) -> Response:
    return Response(
        content, 200, {"Content-Disposition": f'attachment; filename="{name}"'}, media_type
    )


def result_routes(conductor: Conductor) -> APIRouter:
    routes = APIRouter()

    @routes.get("/results")
    def results_page(session: str = "") -> HTMLResponse:
        sessions, model = conductor.sessions(session), conductor.model
        page = render_report(
            f"Results of {sessions[0].participant}" if session else "Results of all participants",
            [row for one in sessions for row in one.scored()],
            model.settings.reject_below,
            lambda row: read_audio(conductor.audio_path(row.audio)),
            model=model.name,
            page="/results",
            session=session,
            retries=sum(one.retries for one in sessions),
            skips=sum(len(one.skipped) for one in sessions),
            unchecked=sum(len(one.unchecked) for one in sessions),
            tasks=task_rows(sessions),
            task_total=task_cells([task for one in sessions for task in one.tasks().values()]),
            has_samples=bool(as_samples(sessions)),
            has_script=bool(as_scripts(sessions)),
        )
        return HTMLResponse(page)

    @routes.get("/api/export")
    def export(
        by: Literal["utterances", "participants", "total", "tasks"],
        session: str = "",
        separator: str = ",",
        decimal: str = ".",
    ) -> Response:
        style, sessions = (
            CsvStyle(separator.replace("tab", "\t"), decimal),
            conductor.sessions(session),
        )
        rows: list[Row] = [total_row(sessions)]
        if by == "participants":
            rows += participant_rows(sessions)
        elif by == "tasks":
            rows = task_rows(sessions)
        elif by == "utterances":
            takes = utterance_rows([row for one in sessions for row in one.scored()])
            rows = [*({**row, "skipped": 0} for row in takes), *skipped_rows(sessions)]
        return _download(style.render(rows), f"{by}.csv", "text/csv")

    @routes.get("/api/failures")
    def failures(form: Literal["samples", "script"], session: str = "") -> Response:
        write, name = (
            (as_samples, "samples") if form == "samples" else (as_scripts, "failures.test")
        )
        if not (content := write(conductor.sessions(session))):
            raise SpidgetError("No take is known to have failed. Check the takes first.")
        return _download(content, f"{name}.yaml", "application/yaml")

    @routes.get("/api/recordings")
    def recordings(session: str) -> Response:
        """The session as a manifest with its audio, for `spidget evaluate`."""
        stored, packed = conductor.session(session), io.BytesIO()
        try:
            with zipfile.ZipFile(packed, "w") as archive:
                archive.writestr("manifest.csv", conductor.manifest(stored))
                for take in stored.takes:
                    archive.write(conductor.audio_path(take.audio), take.audio)
        except OSError as error:
            raise SpidgetError(f"{error.filename}: {error.strerror}") from error
        return _download(packed.getvalue(), f"session-{stored.id}.zip", "application/zip")

    return routes
