"""Runs a web application so that a stalled client holds neither a connection nor the exit."""

import asyncio
from typing import Any

import h11
import uvicorn
from starlette.types import ASGIApp
from uvicorn.protocols.http.h11_impl import H11Protocol

from spidget.servers.limits import MAX_MESSAGE_BYTES

_GRACE_SECONDS = 5
"""For answers that are under way when the server is told to stop."""


def web_server(app: ASGIApp, idle_seconds: float) -> uvicorn.Server:
    class Impatient(H11Protocol):
        """uvicorn itself waits without end for the rest of a request."""

        _timer: asyncio.TimerHandle

        def connection_made(self, transport: Any) -> None:
            super().connection_made(transport)
            self._timer = self.loop.call_later(idle_seconds, self._drop_if_stalled)

        def data_received(self, data: bytes) -> None:
            self._timer.cancel()
            self._timer = self.loop.call_later(idle_seconds, self._drop_if_stalled)
            super().data_received(data)

        def connection_lost(self, exc: Exception | None) -> None:
            self._timer.cancel()
            super().connection_lost(exc)

        def shutdown(self) -> None:
            super().shutdown()
            self._drop_if_stalled()

        def _drop_if_stalled(self) -> None:
            is_websocket = self.transport.get_protocol() is not self
            if self.conn.their_state in (h11.IDLE, h11.SEND_BODY) and not is_websocket:
                self.transport.close()

    config = uvicorn.Config(
        app,
        http=Impatient,
        log_level="warning",
        ws_max_size=MAX_MESSAGE_BYTES,
        timeout_graceful_shutdown=_GRACE_SECONDS,
    )
    return uvicorn.Server(config)
