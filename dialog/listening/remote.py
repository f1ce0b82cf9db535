"""Recognition by a `spidget serve` elsewhere. The dialog and the matchers stay here."""

import socket
import threading
import weakref
from collections.abc import Mapping
from dataclasses import asdict
from typing import Any, BinaryIO, cast

import numpy as np
from pydantic.alias_generators import to_camel
from wyoming.audio import AudioChunk, AudioStart, AudioStop
from wyoming.event import Event, read_event, write_event

from dialog.listening import wire
from dialog.slots.slot_list import entry_of, texts_of
from dialog.slots.source import SlotSource
from dialog.slots.typed_slot import TypedSlot
from recognizer.errors import AudioError, SpidgetError
from recognizer.ranking.results import Hypothesis
from recognizer.search.grammar import Grammar
from recognizer.search.settings import SearchSettings
from recognizer.sound.audio import RATE

_TIMEOUT_SECONDS = 300
"""Long enough for the server to index a million entries."""
_ENTRIES_PER_EVENT = 100_000


def _audible(item: Any) -> Any:
    """Only what the recognizer needs of an entry leaves this machine; telephone numbers stay."""
    entry = entry_of(item)
    keys = (
        {key: texts_of(item.get(key)) for key in ("say", "phones")}
        if isinstance(item, Mapping)
        else {}
    )
    keys = {key: texts for key, texts in keys.items() if texts}
    popularity = (
        {"popularity": entry.details["popularity"]} if "popularity" in entry.details else {}
    )
    return {"value": str(entry), **keys, **popularity} if keys or popularity else str(entry)


class RemoteEngine:
    """It keeps a connection, and sends the grammar and each list only when they have changed."""

    def __init__(self, uri: str) -> None:
        self._uri, self._address = uri, wire.parse_address(uri, "tcp")
        self._stream: BinaryIO | None = None
        self._sent: dict[str | None, object] = {}
        self._lock = threading.Lock()

    def prepare(self, source: SlotSource) -> None:
        """Lists are sent with the next utterance, which knows the names that they go by."""

    def recognize(
        self,
        samples: np.ndarray,
        grammar: Grammar,
        sources: Mapping[str, SlotSource],
        settings: SearchSettings,
    ) -> list[Hypothesis]:
        """Return the server's n-best. Raises SpidgetError if it cannot be reached."""
        with self._lock:
            # The server closes idle connections, so a used one gets a second try.
            for last_try in (self._stream is None, True):
                try:
                    self._send_grammar(grammar, sources, settings)
                    return self._transcribe(samples)
                except (OSError, EOFError) as error:
                    self._stream, self._sent = None, {}
                    if last_try:
                        raise SpidgetError(
                            f"the recognizer at {self._uri} is out of reach: {error}"
                        ) from error
        raise AssertionError("the last try returns or raises")

    def _send_grammar(
        self, grammar: Grammar, sources: Mapping[str, SlotSource], settings: SearchSettings
    ) -> None:
        types = {key: source for key, source in sources.items() if isinstance(source, TypedSlot)}
        if self._sent.get(None) != (grammar, settings):
            self._ask(Event(wire.GRAMMAR, {
                "phrases": [wire.GraphShape.of(graph) for graph in grammar.phrase_graphs],
                "samples": [wire.GraphShape.of(graph) for graph in grammar.sample_graphs],
                "types": {key: wire.GraphShape.of(source.graph) for key, source in types.items()},
                # Defaults are left out, so that an older server meets no key it does not know.
                "settings": {
                    to_camel(name): value
                    for name, value in asdict(settings).items()
                    if value != getattr(SearchSettings, name)
                },
            }))  # fmt: skip
            self._sent[None] = grammar, settings
        for key, source in sources.items():
            if key not in types and self._sent.get(key) is not source:
                items = cast(Any, source).items
                for start in range(0, len(items) or 1, _ENTRIES_PER_EVENT):
                    entries = [_audible(item) for item in items[start : start + _ENTRIES_PER_EVENT]]
                    self._ask(
                        Event(wire.LIST, {"name": key, "add" if start else "entries": entries})
                    )
                self._sent[key] = source

    def _transcribe(self, samples: np.ndarray) -> list[Hypothesis]:
        # 32 bits, so that the server hears what a local recognizer would.
        peak = max(float(np.abs(samples).max(initial=0)), 1.0)
        pcm = (samples.astype(np.float64) / peak * (2**31 - 1)).astype("<i4").tobytes()
        chunks = [
            AudioChunk(RATE, 4, 1, pcm[at : at + 4 * RATE]) for at in range(0, len(pcm), 4 * RATE)
        ]
        self._ask(
            AudioStart(RATE, 4, 1).event(),
            *(chunk.event() for chunk in chunks),
            AudioStop().event(),
        )
        return [
            wire.hypothesis_from_json(data)
            for data in self._ask(Event(wire.N_BEST)).data["hypotheses"]
        ]

    def _ask(self, *events: Event) -> Event:
        if self._stream is None:
            with socket.create_connection(self._address, _TIMEOUT_SECONDS) as connection:
                connection.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
                self._stream = cast(BinaryIO, connection.makefile("rwb"))
            weakref.finalize(self, self._stream.close)
        for event in events:
            write_event(event, self._stream)
        answer = read_event(self._stream)
        if answer is None or answer.data.get("code") in ("idle", "busy"):
            raise EOFError(answer.data["text"] if answer else "it closed the connection")
        if answer.type == "error":
            kind = AudioError if answer.data.get("code") == "audio" else SpidgetError
            raise kind(f"{self._uri}: {answer.data['text']}")
        return answer
