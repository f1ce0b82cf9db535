"""Request bodies that could not be stored or sent back are refused before anything changes."""

import re
from typing import Annotated, Any

from fastapi import Depends, FastAPI, HTTPException, Request, Response
from starlette.requests import ClientDisconnect, HTTPConnection

_MAX_DEPTH = 100
_HALF_A_PAIR = re.compile("[\ud800-\udfff]")


async def _body(request: Request) -> bytes:
    return await request.body()


Upload = Annotated[bytes, Depends(_body)]


def fault_in(value: Any) -> str | None:
    """Why this value, which came from JSON, cannot be written as JSON in UTF-8 again."""
    level = [value]
    for _ in range(_MAX_DEPTH):
        if _HALF_A_PAIR.search("".join(item for item in level if isinstance(item, str))):
            return "some text holds half of a surrogate pair, which is no character"
        inner: list[Any] = [item for item in level if isinstance(item, list | dict)]
        inner += [item.values() for item in level if isinstance(item, dict)]
        if not (level := [part for item in inner for part in item]):
            return None
    return f"the JSON is nested deeper than {_MAX_DEPTH} levels"


async def _check_json(connection: HTTPConnection) -> None:
    if isinstance(connection, Request) and connection.scope["route"].body_field:
        try:
            content = await connection.json()
        except (ValueError, RecursionError):
            return  # The route's own validation answers that.
        if fault := fault_in(content):
            raise HTTPException(400, fault)


def careful_app(**options: Any) -> FastAPI:
    app = FastAPI(dependencies=[Depends(_check_json)], **options)
    app.add_exception_handler(ClientDisconnect, lambda *_: Response(status_code=400))
    return app
