"""What the Wyoming server holds for one connection, and how it answers each event."""

from importlib.metadata import PackageNotFoundError, version
from typing import Any

from wyoming import info
from wyoming.asr import Transcript
from wyoming.event import Event
from wyoming.intent import Entity, Intent, NotRecognized
from wyoming.ping import Pong

from dialog.authoring.home_assistant.names import DELAYED_COMMAND
from dialog.flow.alone import decide_alone
from dialog.flow.reporting import turn_of
from dialog.listening import wire
from dialog.listening.listen import engine_of, search_settings
from dialog.model.talk_model import TalkModel
from dialog.slots.lists import MAX_ENTRIES, CompiledList, compile_list
from dialog.slots.slot_list import entry_of
from dialog.slots.source import SlotSource
from dialog.values.plain import plain
from recognizer.errors import SpidgetError
from recognizer.ranking.results import Hypothesis
from recognizer.search.grammar import Grammar
from recognizer.search.word_graph import DICTATION
from spidget.servers.limits import MAX_CLIENT_LISTS
from spidget.servers.wyoming_conversations import Conversations, Input
from spidget.servers.wyoming_recording import Recording
from spidget.servers.wyoming_safeguards import Safeguards
from spidget.servers.wyoming_tails import Tails
from spidget.servers.wyoming_transcripts import SafeTranscriber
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
    own: dict[str, Any] = {"name": model.name, "languages": [model.shape.language], **about}
    return info.Info(
        asr=[info.AsrProgram(name="spidget", models=[info.AsrModel(**own)], **about)],
        intent=[info.IntentProgram(name="spidget", models=[info.IntentModel(**own)], **about)],
        wake=wake_programs(model, about),
    ).event()


class Client:
    def __init__(
        self,
        model: TalkModel,
        conversations: Conversations,
        transcriber: SafeTranscriber,
        tails: Tails,
        host: str,
    ) -> None:
        self._conversations, self._transcriber = conversations, transcriber
        self._host, self._tails = host, tails
        # Some versions of Home Assistant lose the conversation's id, and only their host is known.
        self._host_key, self._has_conversation = ("host", host), False
        self._changed_lists: set[str] = set()
        self._model, self._datapool = model, model.new_datapool()
        self._recording = Recording(host, tails)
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
            text = str(event.data["text"])
            lists = {name: self._datapool[name] for name in self._changed_lists}
            given = Input(text, self._transcriber.utterance_for(text), lists, context)
            if not key and not self._has_conversation:
                self._conversations.hand_on(self._host_key, self)
                self._has_conversation = True
            return self._conversations.answer(str(key) if key else self, given)
        return [answer] if (answer := self._answer_alone(event)) else []

    def close(self) -> None:
        self._conversations.hand_on(self, self._host_key)
        self._listen_for_wake_words(None)

    def _answer_alone(self, event: Event) -> Event | None:
        data = event.data
        match event.type:
            case "describe":
                return _describe(self._model)
            case "ping":
                return Pong(data.get("text")).event()
            case "detect":
                wake = WakeListener(self._model, data.get("names"), self._host, self._tails)
                self._listen_for_wake_words(wake)
            case kind if self._wake and kind in AUDIO_EVENTS:
                return self._wake.answer(event)
            case "transcribe":
                self._context = data.get("context")
                self._listen_for_wake_words(None)
            case "audio-start":
                self._recording = Recording(self._host, self._tails)
            case "audio-chunk":
                self._recording.add(data, event.payload or b"")
            case "audio-stop":
                return Transcript(
                    self._transcribe(), self._context, self._model.shape.language
                ).event()
            case "recognize":
                return self._intent_of(str(data["text"]), data.get("context"))
            case wire.N_BEST:
                return Event(
                    wire.N_BEST, {"hypotheses": [*map(wire.hypothesis_as_json, self._n_best)]}
                )
            case wire.LIST:
                self._change_list(wire.ListChangeShape.model_validate(data))
                return Event(wire.DONE)
            case wire.GRAMMAR:
                shape = wire.GrammarShape.model_validate(data)
                grammar = Grammar(
                    self._model.language,
                    [g.build() for g in shape.phrases],
                    [g.build() for g in shape.samples],
                )
                self._own = (
                    grammar,
                    shape,
                    {
                        k: wire.GraphSource(g.build(), self._model.language)
                        for k, g in shape.types.items()
                    },
                )
                return Event(wire.DONE)
        return None

    def _listen_for_wake_words(self, wake: WakeListener | None) -> None:
        if self._wake:
            self._wake.close(is_listening_again=wake is not None)
        self._wake = wake

    def _transcribe(self) -> str:
        recording, self._n_best = self._recording, []
        self._recording = Recording(self._host, self._tails)
        samples = recording.samples()
        if self._own is None:
            text, decision = self._transcriber.transcribe(samples, self._datapool)
            self._n_best = list(decision.understood.n_best)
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
            known = self._compiled[name] = compile_list(
                name, self._items[name], self._model.language, known
            )
        return known

    def _change_list(self, change: wire.ListChangeShape) -> None:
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
        decision = decide_alone(text, self._model, self._datapool)
        safeguards = Safeguards(self._model, self._datapool)
        # A missing slot is left to the client. A yes, or a value's check, is not.
        if not decision.is_sure or not safeguards.passes_checks(decision):
            return NotRecognized(context=context).event()
        turn = turn_of(decision)
        slots = {name: plain(value) for name, value in turn.slots.items()}
        if delayed := slots.get(DELAYED_COMMAND):
            slots[DELAYED_COMMAND] = safeguards.plain_command(str(delayed))
            if not slots[DELAYED_COMMAND]:
                return NotRecognized(context=context).event()
        entities = [Entity(name, value) for name, value in slots.items()]
        return Intent(str(turn.intent), entities, context=context).event()
