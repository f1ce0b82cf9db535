"""One connection to Home Assistant's WebSocket API."""

import json
import logging
import socket
import time
from collections.abc import Iterator
from contextlib import contextmanager
from itertools import count
from typing import Any, NamedTuple
from urllib.parse import urlsplit

from websockets.exceptions import WebSocketException
from websockets.sync.client import ClientConnection, connect

from recognizer.errors import SpidgetError

TOKEN_VARIABLE = "SPIDGET_HOME_ASSISTANT_TOKEN"
ANSWER_SECONDS = 30
FAULTS = (
    OSError, WebSocketException, SpidgetError, ValueError, LookupError, TypeError, AttributeError,
)  # fmt: skip
"""What a lost connection, or an answer of another shape than expected, may raise."""
_MAX_ANSWER_BYTES = 100_000_000
_SCHEMES = {"http": "ws", "https": "wss", "ws": "ws", "wss": "wss"}
_API = "/api/websocket"

# At its debug level the library logs every frame, and the first one holds the token.
_silent = logging.Logger("websockets", logging.CRITICAL + 1)


class RefusedError(SpidgetError):
    """Home Assistant does not accept the token, or not for this. Trying again will not help."""


class Address(NamedTuple):
    url: str
    host: str
    port: int

    @classmethod
    def parse(cls, written: str) -> "Address":
        """The message leaves the text out, since a token may have been put there by mistake."""
        try:
            parts = urlsplit(written if "://" in written else f"http://{written}")
            scheme, port = _SCHEMES.get(parts.scheme), parts.port
            if scheme and parts.hostname and not (parts.username or parts.password or parts.query):
                path = parts.path.rstrip("/").removesuffix(_API) + _API
                port = port or (443 if scheme == "wss" else 80)
                return cls(f"{scheme}://{parts.netloc}{path}", parts.hostname, port)
        except ValueError:
            pass
        raise SpidgetError(
            "--home-assistant: expected an address such as http://HOST:8123. "
            f"The token belongs in the variable {TOKEN_VARIABLE}"
        )


class Connection:
    def __init__(self, link: ClientConnection, token: str) -> None:
        self._link, self._numbers = link, count(1)
        self._events: list[dict[str, Any]] = []
        if self._receive(ANSWER_SECONDS)["type"] != "auth_required":
            raise ValueError("it does not greet as Home Assistant does")
        link.send(json.dumps({"type": "auth", "access_token": token}))
        if (answer := self._receive(ANSWER_SECONDS))["type"] != "auth_ok":
            raise RefusedError(f"Home Assistant refuses the token in {TOKEN_VARIABLE}")
        self.version = str(answer.get("ha_version"))

    def ask(self, command: str, **arguments: Any) -> Any:
        """None if this version does not know the command."""
        number, deadline = next(self._numbers), time.monotonic() + ANSWER_SECONDS
        self._link.send(json.dumps({"id": number, "type": command, **arguments}))
        while (answer := self._receive(deadline - time.monotonic())).get("id") != number or (
            answer["type"] != "result"
        ):
            self._events += [answer["event"]] if answer["type"] == "event" else []
        code = None if answer["success"] else answer["error"]["code"]
        if code == "unauthorized":
            raise RefusedError(f"the token in {TOKEN_VARIABLE} must be an administrator's")
        if code not in (None, "unknown_command"):
            raise ValueError(f"{command} failed with {code!r}")
        return answer.get("result")

    def events(self, seconds: float) -> Iterator[dict[str, Any]]:
        """Those that have arrived, and those that arrive in this time."""
        deadline = time.monotonic() + seconds
        while self._events:
            yield self._events.pop(0)
        try:
            while True:
                if (message := self._receive(deadline - time.monotonic()))["type"] == "event":
                    yield message["event"]
        except TimeoutError:
            return

    def _receive(self, seconds: float) -> Any:
        if seconds <= 0:
            raise TimeoutError("it does not answer")
        return json.loads(self._link.recv(seconds))


@contextmanager
def connected(address: Address, token: str) -> Iterator[Connection]:
    # With a socket of our own, neither a proxy nor a redirect can take the token elsewhere.
    with socket.create_connection((address.host, address.port), ANSWER_SECONDS) as plain:
        plain.settimeout(None)
        with connect(
            address.url, sock=plain, logger=_silent, max_size=_MAX_ANSWER_BYTES, close_timeout=1
        ) as link:
            yield Connection(link, token)
