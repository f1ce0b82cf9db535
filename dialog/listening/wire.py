"""Our own Wyoming events, as docs/servers.md describes them. All that arrives is checked."""

from collections.abc import Iterator
from dataclasses import astuple
from datetime import datetime
from typing import Annotated, Any
from urllib.parse import urlsplit

from pydantic import Field, model_validator

from dialog.languages.language import Language
from dialog.model.phrases.templates import MAX_STATES
from dialog.model.shapes.base import Shape
from dialog.model.shapes.settings import SettingsShape
from dialog.values.mentions import Mention
from recognizer.errors import SpidgetError
from recognizer.languages.words import Words
from recognizer.ranking.results import Disfluency, Hypothesis, SlotSpan
from recognizer.search.word_graph import Arc, Call, WordGraph

LIST, GRAMMAR, N_BEST, DONE = "spidget-list", "spidget-grammar", "spidget-n-best", "spidget-done"

_SPAN_KEYS = ("slot", "list", "start", "end", "text", "confidence")
_Word = Annotated[str, Field(pattern=r"^[a-z][a-z']*$", max_length=500)]
_Cost = Annotated[float, Field(ge=0, le=1000)]
_State = Annotated[int, Field(ge=0, le=MAX_STATES)]


def parse_address(uri: str, scheme: str) -> tuple[str, int]:
    """Return the host and the port of an address, whose scheme may be left out."""
    try:
        parts = urlsplit(uri if "://" in uri else f"{scheme}://{uri}")
        if parts.scheme == scheme and parts.hostname and parts.port is not None:
            return parts.hostname, parts.port
    except ValueError:
        pass
    raise SpidgetError(f"{uri}: expected {scheme}://HOST:PORT")


class GraphShape(Shape):
    """A word graph as it travels."""

    arcs: list[tuple[_State, _State, _Word | tuple[str, str] | None, _Cost]]
    """Source, target, a word or [slot, list] or null, and a cost."""
    finals: list[_State] = Field(min_length=1)

    @classmethod
    def of(cls, graph: WordGraph) -> dict[str, Any]:
        """Return a graph as the JSON of this shape."""
        arcs = [
            (state, a.target, a.label, a.cost)
            for state, arcs in enumerate(graph.arcs)
            for a in arcs
        ]
        return {"arcs": arcs, "finals": list(graph.finals)}

    def build(self) -> WordGraph:
        """Return the graph itself."""
        graph = WordGraph()
        size = max([*self.finals, *(max(arc[:2]) for arc in self.arcs)]) + 1
        graph.arcs, graph.finals = [[] for _ in range(size)], dict.fromkeys(self.finals, 0.0)
        for source, target, label, cost in self.arcs:
            graph.arcs[source].append(
                Arc(target, Call(*label) if isinstance(label, tuple) else label, cost)
            )
        return graph


class GrammarShape(Shape):
    """What a client wants listened for, in place of the server's talk model."""

    phrases: list[GraphShape]
    samples: list[GraphShape] = []
    types: dict[str, GraphShape] = {}
    """Graphs that slots may name in place of a list."""
    settings: SettingsShape = Field(default_factory=SettingsShape)

    @model_validator(mode="after")
    def _types_call_nothing(self) -> "GrammarShape":
        graphs = [*self.phrases, *self.samples, *self.types.values()]
        if (
            sum(max([*g.finals, *(max(arc[:2]) for arc in g.arcs)]) + 1 for g in graphs)
            > MAX_STATES
        ):
            raise ValueError(f"more than the limit of {MAX_STATES:,} states")
        if any(isinstance(arc[2], tuple) for graph in self.types.values() for arc in graph.arcs):
            raise ValueError("a type holds words only")
        return self


class ListChangeShape(Shape):
    """New entries for a list, or some to add and to remove."""

    name: str
    entries: list[Any] | None = None
    add: list[Any] = []
    remove: list[str] = []


class GraphSource:
    """A client's slot type. The client reads its values, so the server only listens for it."""

    def __init__(self, graph: WordGraph, language: Language) -> None:
        self.graph, self.language = graph, language

    def mentions(self, words: Words, now: datetime, fuzzy: bool) -> Iterator[Mention]:
        """Yield nothing, since the client reads the values."""
        return iter(())


def hypothesis_as_json(hypothesis: Hypothesis) -> dict[str, Any]:
    """Return a hypothesis as the n-best event holds it."""
    return {
        "text": hypothesis.text,
        "words": hypothesis.words,
        "score": hypothesis.score,
        "confidence": hypothesis.confidence,
        "origin": hypothesis.origin,
        "wordingCost": hypothesis.wording_cost,
        "dispute": hypothesis.dispute,
        "nearWord": hypothesis.has_near_word,
        "times": hypothesis.times,
        "slots": [dict(zip(_SPAN_KEYS, astuple(span), strict=True)) for span in hypothesis.spans],
        "disfluencies": [event._asdict() for event in hypothesis.disfluencies],
    }


def hypothesis_from_json(data: dict[str, Any]) -> Hypothesis:
    """Return the hypothesis that an n-best event holds."""
    # Older servers send no origin, and mark an unlisted name by a confidence of 0.
    implied = "unlisted" if data["slots"] and data["confidence"] == 0 else "heard"
    return Hypothesis(
        data["text"], tuple(data["words"]), data["score"], data["confidence"],
        tuple(SlotSpan(*(span[key] for key in _SPAN_KEYS)) for span in data["slots"]),
        tuple((start, end) for start, end in data["times"]),
        tuple(Disfluency(*map(event.get, Disfluency._fields)) for event in data["disfluencies"]),
        data.get("origin", implied), data.get("wordingCost", 0.0), data.get("dispute"),
        data.get("nearWord", False),
    )  # fmt: skip
