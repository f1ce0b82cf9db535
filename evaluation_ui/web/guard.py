"""Keeps other web sites away from the server, and bounds what a request may send."""

import hmac
import re

from starlette.datastructures import Headers, MutableHeaders
from starlette.exceptions import HTTPException
from starlette.responses import JSONResponse
from starlette.types import ASGIApp, Message, Receive, Scope, Send
from starlette.websockets import WebSocketClose

MAX_BODY_BYTES = 25_000_000
_TOO_LARGE = f"The upload is larger than {MAX_BODY_BYTES // 1_000_000} MB."
_LOOPBACK = re.compile(r"(localhost|127(\.\d+){3}|\[::1\])(:\d+)?")
_HEADERS = {
    "Content-Security-Policy": "default-src 'self'; style-src 'self' 'unsafe-inline'; "
    "media-src 'self' data:; img-src 'self' data:; frame-ancestors 'none'; form-action 'self'",
    "X-Content-Type-Options": "nosniff",
    "Cache-Control": "no-store",
}


def _foreign_site(scope: Scope, headers: Headers) -> tuple[int, str] | None:
    host = headers.get("host", "")
    # A foreign name that resolves to this machine is how DNS rebinding gets in.
    if not _LOOPBACK.fullmatch(host):
        return 403, "This server answers only as localhost or 127.0.0.1."
    follows_link = scope.get("method") == "GET" and headers.get("sec-fetch-mode") == "navigate"
    foreign = headers.get("sec-fetch-site") in ("cross-site", "same-site") and not follows_link
    if foreign or headers.get("origin", f"http://{host}") != f"http://{host}":
        return 403, "Requests from other sites are refused."
    return None


class Guard:
    def __init__(self, app: ASGIApp, token: str | None = None) -> None:
        """With a token, that alone decides who may ask. Without, only this machine's own pages."""
        self._app, self._token = app, token

    def _refusal(self, scope: Scope) -> tuple[int, str] | None:
        headers = Headers(scope=scope)
        length = headers.get("content-length", "")
        if self._token is None:
            refusal = _foreign_site(scope, headers)
        else:
            given, wanted = headers.get("authorization", ""), f"Bearer {self._token}"
            right = hmac.compare_digest(given.encode("latin-1"), wanted.encode())
            refusal = None if right else (401, "Send the token as: Authorization: Bearer TOKEN")
        too_large = length.isdigit() and int(length) > MAX_BODY_BYTES
        return refusal or ((413, _TOO_LARGE) if too_large else None)

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        if scope["type"] != "lifespan" and (refusal := self._refusal(scope)):
            response = JSONResponse({"detail": refusal[1]}, refusal[0])
            await (response if scope["type"] == "http" else WebSocketClose(1008))(
                scope, receive, send
            )
            return
        received = 0

        async def receive_bounded() -> Message:
            nonlocal received
            message = await receive()
            received += len(message.get("body", b""))
            if received > MAX_BODY_BYTES:
                raise HTTPException(413, _TOO_LARGE)
            return message

        async def send_with_headers(message: Message) -> None:
            if message["type"] == "http.response.start":
                MutableHeaders(scope=message).update(_HEADERS)
            await send(message)

        await self._app(scope, receive_bounded, send_with_headers)
