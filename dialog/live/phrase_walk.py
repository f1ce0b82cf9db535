"""Follows words through an expectation's phrases, to see where they end up."""

from collections.abc import Iterable, Mapping
from typing import NamedTuple

from dialog.slots.source import SlotSource
from recognizer.languages.words import Words, spelling_of
from recognizer.search.word_graph import Call, WordGraph

_ANYWHERE = -1


class WalkPosition(NamedTuple):
    """One place that the words so far may have led to."""

    state: int
    """In the phrases. Inside a slot, it is the state after the slot."""
    call: Call | None = None
    inner: int = 0
    """The state in the slot's graph."""


class PhraseWalk:
    """Dictation and long lists have no graph to follow, so any words may stand in them."""

    def __init__(self, phrases: WordGraph, sources: Mapping[str, SlotSource], words: Words) -> None:
        self._phrases, self._sources = phrases, sources
        self.places = self._closed([WalkPosition(0)])
        for word in map(spelling_of, words):
            self.places = self._closed(to for at in self.places for to in self._after(at, word))

    @property
    def is_whole(self) -> bool:
        """Whether the words are a whole phrase."""
        return any(not place.call and place.state in self._phrases.finals for place in self.places)

    @property
    def goes_on(self) -> bool:
        """Whether any word could follow."""
        states = [place.state for place in self.places if not place.call]
        return bool(self.open_slots) or any(a.label for s in states for a in self._phrases.arcs[s])

    @property
    def open_slots(self) -> set[Call]:
        """Those whose value has begun, and could go on."""
        return {
            place.call
            for place in self.places
            if place.call and (not (graph := self._graph(place.call)) or graph.arcs[place.inner])
        }

    @property
    def has_slot_ahead(self) -> bool:
        """Whether a slot could still follow."""
        reached = [place.state for place in self.places if not place.call]
        seen = set(reached)
        for arc in (arc for state in reached for arc in self._phrases.arcs[state]):
            if isinstance(arc.label, Call):
                return True
            if arc.target not in seen:
                seen.add(arc.target)
                reached.append(arc.target)
        return False

    def _graph(self, call: Call) -> WordGraph | None:
        graph = self._sources[call.source].graph if call.source in self._sources else None
        return graph if isinstance(graph, WordGraph) else None

    def _after(self, place: WalkPosition, word: str) -> Iterable[WalkPosition]:
        if place.call:
            yield from self._within(place, word)
            return
        for arc in self._phrases.arcs[place.state]:
            if isinstance(arc.label, Call):
                graph = self._graph(arc.label)
                for inner in graph.closure(0) if graph else [_ANYWHERE]:
                    yield from self._within(WalkPosition(arc.target, arc.label, inner), word)
            elif arc.label and spelling_of(arc.label) == word:
                yield WalkPosition(arc.target)

    def _within(self, place: WalkPosition, word: str) -> Iterable[WalkPosition]:
        assert place.call
        if not (graph := self._graph(place.call)):
            yield place
            return
        for arc in graph.arcs[place.inner]:
            if isinstance(arc.label, str) and spelling_of(arc.label) == word:
                yield from (place._replace(inner=inner) for inner in graph.closure(arc.target))

    def _closed(self, places: Iterable[WalkPosition]) -> set[WalkPosition]:
        """With all that can be reached from them in silence."""
        closed = set(places)
        for place in list(closed):
            graph = self._graph(place.call) if place.call else None
            if not graph or place.inner in graph.finals:
                closed.update(map(WalkPosition, self._phrases.closure(place.state)))
        return closed
