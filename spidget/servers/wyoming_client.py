"""What the Wyoming server holds for one connection, and how it answers each event."""

from importlib.metadata import PackageNotFoundError, version
from typing import Any

import numpy as np
from wyoming import info
from wyoming.asr import Transcript
from wyoming.event import Event
from wyoming.intent import Entity, Intent, NotRecognized
from wyoming.ping import Pong

from dialog.flow.alone import understand_alone
from dialog.flow.turn import turn_of
from dialog.listening import wire
from dialog.listening.listen import engine_of, search_settings
from dialog.matching.understanding import Understanding
from dialog.model.conditions import all_hold
from dialog.model.datapool import Datapool
from dialog.model.defaults import scope_of
from dialog.model.talk_model import TalkModel
from dialog.slots.lists import MAX_ENTRIES, CompiledList, compile_list
from dialog.slots.slot_list import entry_of
from dialog.slots.source import SlotSource, plain
from recognizer.errors import AudioError, SpidgetError
from recognizer.ranking.results import Hypothesis
from recognizer.search.grammar import Grammar
from recognizer.search.word_graph import DICTATION
from recognizer.sound.audio import RATE, check_size, to_samples
from spidget.servers.limits import MAX_AUDIO_SECONDS, MAX_CLIENT_LISTS, MAX_MESSAGE_BYTES
from spidget.servers.wyoming_conversations import Conversations
from spidget.servers.wyoming_transcripts import Transcriber
from spidget.servers.wyoming_wake import AUDIO_EVENTS, WakeListener, wake_programs

_SLOW_EVENTS = {"audio-stop", "detect", "transcript", "recognize", wire.LIST, wire.GRAMMAR}


def _describe(model: TalkModel) -> Event:
    try:
        release = version("spidget")
    except PackageNotFoundError:
        release = None
    about: dict[str, Any] = {
        "attribution": info.Attribution("Spidget", ""), "installed": True, "version": release,
        "description": f"The talk model {model.name}",
    }  # fmt: skip
    own: dict[str, Any] = {"name": model.name, "languages": [model.language], **about}
    return info.Info(
        asr=[info.AsrProgram(name="spidget", models=[info.AsrModel(**own)], **about)],
        intent=[info.IntentProgram(name="spidget", models=[info.IntentModel(**own)], **about)],
        wake=wake_programs(model, about),
    ).event()


def _decode_pcm(pcm: bytes, rate: int, width: int, channels: int) -> np.ndarray:
    frames = np.frombuffer(pcm, np.uint8, len(pcm) - len(pcm) % (width * channels))
    widened = np.zeros((len(frames) // width, 4), np.uint8)
    widened[:, 4 - width :] = frames.reshape(-1, width)
    return to_samples((widened.view("<i4") / 2**31).reshape(-1, channels), rate)


class Client:
    def __init__(
        self, model: TalkModel, conversations: Conversations, transcriber: Transcriber, host: str
    ) -> None:
        self._conversations, self._transcriber = conversations, transcriber
        # Some versions of Home Assistant lose the conversation's id, and only their host is known.
        self._host, self._has_conversation = ("host", host), False
        self._changed_lists: set[str] = set()
        self._model, self._datapool = model, model.new_datapool()
        self._pcm, self._format = bytearray(), (RATE, 2, 1)
        self._audio_fault: AudioError | None = None
        self._n_best: list[Hypothesis] = []
        self._context: Any = None
        self._wake: WakeListener | None = None
        # With a grammar of its own, a client's lists are its own too, under any names.
        self._own: tuple[Grammar, wire.GrammarShape, dict[str, SlotSource]] | None = None
        self._items: dict[str, list[Any]] = {}
        self._compiled: dict[str, CompiledList] = {}

    def is_slow(self, event: Event) -> bool:
        return event.type in _SLOW_EVENTS or bool(self._wake and event.type in AUDIO_EVENTS)

    def answer(self, event: Event) -> list[Event]:
        """Events that are not known get no answer, as is usual in Wyoming."""
        context = event.data.get("context")
        key = context.get("conversation_id") if isinstance(context, dict) else None
        if event.type == "transcript" or (event.type == "recognize" and key):
            utterance = self._transcriber.utterance_for(str(event.data["text"]))
            lists = {name: self._datapool[name] for name in self._changed_lists}
            if not key and not self._has_conversation:
                self._conversations.hand_on(self._host, self)
                self._has_conversation = True
            return self._conversations.answer(str(key) if key else self, utterance, lists, context)
        return [answer] if (answer := self._answer_alone(event)) else []

    def close(self) -> None:
        self._conversations.hand_on(self, self._host)

    def _answer_alone(self, event: Event) -> Event | None:
        data = event.data
        match event.type:
            case "describe":
                return _describe(self._model)
            case "ping":
                return Pong(data.get("text")).event()
            case "detect":
                self._wake = WakeListener(self._model, data.get("names"))
            case kind if self._wake and kind in AUDIO_EVENTS:
                return self._wake.answer(event)
            case "transcribe":
                self._context, self._wake = data.get("context"), None
            case "audio-start":
                self._pcm, self._audio_fault = bytearray(), None
            case "audio-chunk":
                self._add_audio(data, event.payload or b"")
            case "audio-stop":
                return Transcript(self._transcribe(), self._context, self._model.language).event()
            case "recognize":
                return self._intent_of(str(data["text"]), data.get("context"))
            case wire.N_BEST:
                return Event(
                    wire.N_BEST, {"hypotheses": [*map(wire.hypothesis_as_json, self._n_best)]}
                )
            case wire.LIST:
                self._change_list(wire.ListShape.model_validate(data))
                return Event(wire.DONE)
            case wire.GRAMMAR:
                shape = wire.GrammarShape.model_validate(data)
                grammar = Grammar(
                    [g.build() for g in shape.phrases], [g.build() for g in shape.samples]
                )
                self._own = (
                    grammar,
                    shape,
                    {k: wire.GraphSource(g.build()) for k, g in shape.types.items()},
                )
                return Event(wire.DONE)
        return None

    def _add_audio(self, data: dict[str, Any], payload: bytes) -> None:
        """A fault is kept for audio-stop, which is when a client reads."""
        rate, width, channels = sound = int(data["rate"]), int(data["width"]), int(data["channels"])
        try:
            check_size(0, channels, rate, "audio")
            if width not in (1, 2, 3, 4) or (self._pcm and sound != self._format):
                raise AudioError("audio: the width must be 1 to 4, and the format must not change")
            if len(self._pcm) + len(payload) > min(
                MAX_AUDIO_SECONDS * rate * width * channels, MAX_MESSAGE_BYTES
            ):
                raise AudioError(
                    f"audio: the limit is {MAX_AUDIO_SECONDS} s and {MAX_MESSAGE_BYTES:,} bytes"
                )
            self._format = sound
            self._pcm += payload
        except AudioError as error:
            self._audio_fault = error

    def _transcribe(self) -> str:
        pcm, fault = bytes(self._pcm), self._audio_fault
        self._pcm, self._audio_fault, self._n_best = bytearray(), None, []
        if fault:
            raise fault
        samples = _decode_pcm(pcm, *self._format)
        if self._own is None:
            text, understood = self._transcriber.transcribe(samples, self._datapool)
            self._n_best = list(understood.n_best)
            return text
        grammar, shape, types = self._own
        sources = {
            key: types.get(key) or self._own_list(key) for key in grammar.sources - {DICTATION}
        }
        engine = engine_of(self._model, self._datapool)
        self._n_best = engine.recognize(samples, grammar, sources, search_settings(shape.settings))
        return self._n_best[0].text if self._n_best else ""

    def _own_list(self, name: str) -> CompiledList:
        """Compiled at first use, since a long list arrives in several events."""
        if name not in self._items:
            raise SpidgetError(f"the grammar uses the list {name!r}, which has not been sent")
        known = self._compiled.get(name)
        if known is None or known.items is not self._items[name]:
            known = self._compiled[name] = compile_list(name, self._items[name], known)
        return known

    def _change_list(self, change: wire.ListShape) -> None:
        if self._own is None and change.name not in self._model.lists:
            raise SpidgetError(f"the model has no list {change.name!r}")
        lists = self._items if self._own else self._datapool
        old, gone = (
            lists.get(change.name, []) if change.entries is None else change.entries,
            set(change.remove),
        )
        items = [item for item in old if not gone or entry_of(item) not in gone] + change.add
        others = sum(len(other) for name, other in self._items.items() if name != change.name)
        if others + len(items) > MAX_ENTRIES:
            raise SpidgetError(f"a client's lists may hold {MAX_ENTRIES:,} entries in all")
        lists[change.name] = items
        if not self._own:
            self._changed_lists.add(change.name)
        if len(self._items) > MAX_CLIENT_LISTS:
            del self._items[change.name]
            raise SpidgetError(f"a client may have {MAX_CLIENT_LISTS} lists")

    def _intent_of(self, text: str, context: Any) -> Event:
        understood = understand_alone(text, self._model, self._datapool)
        if not _needs_no_question(understood, self._datapool):
            return NotRecognized(context=context).event()
        turn = turn_of(understood)
        entities = [Entity(name, plain(value)) for name, value in turn.slots.items()]
        return Intent(str(turn.intent), entities, context=context).event()


def _needs_no_question(understood: Understanding, datapool: Datapool) -> bool:
    """A missing slot is left to the client. A yes, or a value's check, is not."""
    if not (command := understood.command) or not understood.is_sure:
        return understood.is_sure
    values = understood.values
    checks = [
        c for name, slot in command.shape.slots.items() if name in values for c in slot.checks
    ]
    scope = scope_of(command, values, datapool)
    passes = all(not check.action and all_hold(check.that, scope) for check in checks)
    return passes and not command.shape.confirm
