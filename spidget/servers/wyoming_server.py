"""The Wyoming server's connections: framing, limits, and keeping one client from the others."""

import asyncio
import json
import os
import socket
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing, suppress

from wyoming.error import Error
from wyoming.event import Event, async_write_event

from dialog.model.talk_model import TalkModel
from evaluation_ui.web.bodies import fault_in
from recognizer.errors import AudioError, SpidgetError
from spidget.servers.home_assistant.follower import Follower
from spidget.servers.limits import MAX_MESSAGE_BYTES, Limits
from spidget.servers.wyoming_client import Client
from spidget.servers.wyoming_conversations import Conversations
from spidget.servers.wyoming_tails import Tails
from spidget.servers.wyoming_transcripts import SafeTranscriber


async def _read_event(reader: asyncio.StreamReader) -> Event | None:
    """The library's own reader would wait for any length that a header claims."""
    if not (line := await reader.readline()):
        return None
    header = json.loads(line)
    lengths = [header.get(key) or 0 for key in ("data_length", "payload_length")]
    if min(lengths) < 0 or sum(lengths) > MAX_MESSAGE_BYTES:
        raise ValueError(f"a message may hold {MAX_MESSAGE_BYTES:,} bytes")
    more = json.loads(await reader.readexactly(lengths[0]) or b"{}")
    return Event(
        str(header["type"]), (header.get("data") or {}) | more, await reader.readexactly(lengths[1])
    )


class WyomingServer:
    def __init__(self, model: TalkModel, limits: Limits, follower: Follower | None = None) -> None:
        self._conversations = Conversations(model, limits, follower)
        self._transcriber = SafeTranscriber(model, self._conversations, follower)
        self._tails = Tails()
        self._model, self._limits = model, limits
        self._workers = ThreadPoolExecutor(os.cpu_count())
        self._connected = 0

    async def serve(self, listener: socket.socket) -> None:
        async with await asyncio.start_server(
            self._on_connection, sock=listener, limit=2**20
        ) as server:
            await server.serve_forever()

    async def _on_connection(
        self, reader: asyncio.StreamReader, writer: asyncio.StreamWriter
    ) -> None:
        self._connected += 1
        try:
            with suppress(ConnectionError, asyncio.IncompleteReadError, TimeoutError):
                full = self._connected > self._limits.max_sessions
                farewell = (
                    Error("too many clients", "busy")
                    if full
                    else await self._converse(reader, writer)
                )
                if farewell:
                    await self._send(farewell.event(), writer)
        except asyncio.CancelledError:
            pass  # The server is stopping, and Python 3.11 would print a traceback.
        finally:
            self._connected -= 1
            writer.close()

    async def _converse(
        self, reader: asyncio.StreamReader, writer: asyncio.StreamWriter
    ) -> Error | None:
        """Answer until the client leaves. Return why, if it is the server that ends it."""
        host = str((writer.get_extra_info("peername") or [""])[0])
        client = await asyncio.to_thread(
            Client, self._model, self._conversations, self._transcriber, self._tails, host
        )
        with closing(client):
            return await self._serve_client(client, reader, writer)

    async def _serve_client(
        self, client: Client, reader: asyncio.StreamReader, writer: asyncio.StreamWriter
    ) -> Error | None:
        while True:
            try:
                event = await asyncio.wait_for(_read_event(reader), self._limits.idle_seconds)
            except TimeoutError:
                return Error(f"idle for {self._limits.idle_seconds:g} s", "idle")
            except (ValueError, TypeError, KeyError, AttributeError, RecursionError) as error:
                return Error(f"not a Wyoming event: {error}", "malformed")
            if event is None:
                return None
            for answer in await self._answer(client, event):
                await self._send(answer, writer)

    async def _answer(self, client: Client, event: Event) -> list[Event]:
        if cause := fault_in([event.type, event.data]):
            return [Error(cause, "malformed").event()]
        try:
            if client.is_slow(event):
                return await asyncio.get_running_loop().run_in_executor(
                    self._workers, client.answer, event
                )
            return client.answer(event)
        except SpidgetError as error:
            fault = Error(str(error), "audio" if isinstance(error, AudioError) else "refused")
        except (ValueError, TypeError, KeyError, OverflowError) as error:
            fault = Error(f"{event.type}: {type(error).__name__}: {error!s:.500}", "malformed")
        return [fault.event()]

    async def _send(self, event: Event, writer: asyncio.StreamWriter) -> None:
        await asyncio.wait_for(async_write_event(event, writer), self._limits.idle_seconds)
