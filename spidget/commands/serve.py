"""spidget serve: the Wyoming server, the HTTP server, or both."""

import asyncio
import ipaddress
import os
import socket
from collections.abc import Awaitable

from dialog.authoring.home_assistant.names import HOME_LISTS, SATELLITE
from dialog.files.text_files import log
from dialog.listening.listen import warm_up
from dialog.listening.wire import parse_address
from dialog.model.live_lists import LiveModel
from dialog.model.talk_model import TalkModel
from recognizer.errors import SpidgetError
from spidget.servers.home_assistant.connection import TOKEN_VARIABLE, Address
from spidget.servers.home_assistant.follower import Follower
from spidget.servers.http_running import web_server
from spidget.servers.http_server import create_api
from spidget.servers.limits import Limits
from spidget.servers.wyoming_server import WyomingServer

_TOKEN_VARIABLE = "SPIDGET_TOKEN"


def _is_loopback(host: str) -> bool:
    try:
        return host == "localhost" or ipaddress.ip_address(host).is_loopback
    except ValueError:
        return False


def _listen(
    uri: str, scheme: str, allow_remote: bool, protected: bool
) -> tuple[socket.socket, str]:
    host, port = parse_address(uri, scheme)
    if not _is_loopback(host) and not allow_remote:
        raise SpidgetError(
            f"{uri} can be reached from other machines. Add --allow-remote if that is meant"
        )
    if not _is_loopback(host) and not protected:
        raise SpidgetError(
            f"HTTP beyond this machine needs a token in the variable {_TOKEN_VARIABLE}"
        )
    try:
        listener = socket.create_server(
            (host, port), family=socket.AF_INET6 if ":" in host else socket.AF_INET
        )
    except OSError as error:
        raise SpidgetError(f"{uri} cannot be used ({error.strerror})") from error
    return (
        listener,
        f"{scheme}://{f'[{host}]' if ':' in host else host}:{listener.getsockname()[1]}",
    )


def _follower(model: LiveModel, url: str) -> Follower:
    address = Address.parse(url)
    if not (token := os.environ.get(TOKEN_VARIABLE, "").strip()):
        raise SpidgetError(
            f"--home-assistant needs a long-lived access token in the variable {TOKEN_VARIABLE}"
        )
    if model.lists.keys().isdisjoint(HOME_LISTS):
        log.warning("%s: no slot uses the lists %s", model.path, ", ".join(HOME_LISTS))
    return Follower(model, address, token)


def _fit_meaning(model: TalkModel) -> None:
    """For an imported model this takes so long that no utterance should wait for it."""
    from dialog.understanding.meaning.model import meaning_of  # Late: it loads a network.

    meaning_of(model, model.rejected)


def serve(
    model: TalkModel,
    uri: str | None,
    http: str | None,
    allow_remote: bool,
    limits: Limits,
    home_assistant: str | None = None,
) -> None:
    follower = None
    if home_assistant is not None:
        model = LiveModel.of(model)
        follower = _follower(model, home_assistant)
    token = os.environ.get(_TOKEN_VARIABLE) or None
    web = _listen(http, "http", allow_remote, bool(token)) if http else None
    wyoming = _listen(uri, "tcp", allow_remote, True) if uri else None
    if follower:
        follower.start()
    warm_up(model)
    if SATELLITE in model.items and model.settings.free_wording:
        _fit_meaning(model)

    async def run() -> None:
        servers: list[Awaitable[None]] = []
        if wyoming:
            servers.append(WyomingServer(model, limits, follower).serve(wyoming[0]))
        if web:
            api = create_api(model, limits, token)
            servers.append(web_server(api, limits.idle_seconds).serve([web[0]]))
        for _, address in filter(None, (wyoming, web)):
            print(address, flush=True)
        done, _ = await asyncio.wait(
            map(asyncio.ensure_future, servers), return_when=asyncio.FIRST_COMPLETED
        )
        done.pop().result()

    asyncio.run(run())
