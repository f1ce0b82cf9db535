"""What a grammar's author expects to hear, as a bias for free wording."""

import math
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from itertools import islice

from rapidfuzz import fuzz, process

from recognizer import tuning
from recognizer.languages.words import Words, spelling_of
from recognizer.search.word_graph import Arc, Call, WordGraph

_MOST_SENTENCES = 3000
_MOST_ENTRIES = 20_000
_SHORTEST_ENTRY = 4

Sentence = tuple[Arc, ...]


class Examples:
    """Sentences of some graphs, enough to use each of their words in each of its places."""

    def __init__(self, graphs: Sequence[WordGraph]) -> None:
        each = _MOST_SENTENCES // max(len(graphs), 1) + 1
        self._sentences = [one for graph in graphs for one in islice(_covering(graph), each)]
        self._pieces = [_pieces_of(_words_in(sentence)) for sentence in self._sentences]
        counts = Counter(piece for pieces in self._pieces for piece in pieces)
        self._rarity = {piece: math.log(1 + len(self._pieces) / n) for piece, n in counts.items()}
        self._sizes = [math.sqrt(self._weight(pieces)) or 1.0 for pieces in self._pieces]

    def like(self, heard: Sequence[Words], sources: Mapping[str, WordGraph]) -> list[str]:
        """Return the sentences that are spelt most like what was heard, the nearest last.

        A slot holds the entry of its list that is spelt most like it, if any comes near.
        """
        pieces = frozenset().union(*map(_pieces_of, heard))
        scores = [
            self._weight(own & pieces) / size
            for own, size in zip(self._pieces, self._sizes, strict=True)
        ]
        nearest = sorted(range(len(scores)), key=scores.__getitem__)[-tuning.PROMPT_SENTENCES :]
        texts = (_text_of(self._sentences[at], " ".join(heard[0]), sources) for at in nearest)
        return list(dict.fromkeys(filter(None, texts)))

    def _weight(self, pieces: frozenset[str]) -> float:
        return math.fsum(map(self._rarity.__getitem__, pieces))


def _words_in(sentence: Sentence) -> Words:
    return tuple(spelling_of(arc.label) for arc in sentence if isinstance(arc.label, str))


def _pieces_of(words: Words) -> frozenset[str]:
    """Runs of three letters, of which a misheard word keeps some."""
    text = f" {' '.join(words)} "
    return frozenset(text[at : at + 3] for at in range(len(text) - 2))


def _text_of(sentence: Sentence, heard: str, sources: Mapping[str, WordGraph]) -> str:
    parts = (
        _entry_like(heard, sources.get(arc.label.source))
        if isinstance(arc.label, Call)
        else spelling_of(arc.label or "")
        for arc in sentence
    )
    text = " ".join(filter(None, parts))
    return text and f"{text[0].upper()}{text[1:]}."


def _entry_like(heard: str, source: WordGraph | None) -> str:
    entries = source.derived(_entries_of) if source else []
    found = process.extract(
        heard, entries, scorer=fuzz.partial_ratio, processor=str.lower,
        score_cutoff=100 * tuning.PROMPTED_ENTRY_LIKENESS,
    )  # fmt: skip
    return max(found, key=lambda one: (one[1] - 50) * len(one[0]), default=("",))[0]


def _entries_of(source: WordGraph) -> list[str]:
    names = (name for name in dict.fromkeys(source.names.values()) if len(name) >= _SHORTEST_ENTRY)
    return list(islice(names, _MOST_ENTRIES))


def _covering(graph: WordGraph) -> Iterator[Sentence]:
    """Yield the shortest sentence through each arc that no earlier one has passed."""
    ahead = {state: [(arc.target, arc) for arc in arcs] for state, arcs in enumerate(graph.arcs)}
    back: dict[int, list[tuple[int, Arc]]] = {state: [] for state in ahead}
    for state, arcs in enumerate(graph.arcs):
        for arc in arcs:
            back[arc.target].append((state, arc))
    before, after = _shortest_ways([0], ahead), _shortest_ways([*graph.finals], back)
    passed: set[Arc] = set()
    for state, opening in before.items():
        for arc in graph.arcs[state]:
            if arc.label and arc not in passed and arc.target in after:
                passed.update(sentence := (*opening, arc, *after[arc.target][::-1]))
                yield sentence


def _shortest_ways(
    starts: list[int], steps: Mapping[int, list[tuple[int, Arc]]]
) -> dict[int, Sentence]:
    ways: dict[int, Sentence] = dict.fromkeys(starts, ())
    for state in (waiting := [*starts]):
        for reached, arc in steps[state]:
            if reached not in ways:
                ways[reached] = (*ways[state], arc) if arc.label else ways[state]
                waiting.append(reached)
    return ways
