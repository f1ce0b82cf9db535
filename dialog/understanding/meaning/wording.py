"""What a command's examples show of its words, and of the words around each of its slots."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from itertools import combinations, pairwise

import numpy as np

from dialog.languages.language import Language
from dialog.understanding.meaning.encoder import unit
from dialog.understanding.meaning.examples import Example
from recognizer.languages.words import Words

EDGE = ""
"""The neighbour of a sentence's first and last word."""


def cue_before(words: Words, start: int, language: Language) -> int:
    """Return the place of the word that leads up to `start`, as "to" in "to the airport", or -1."""
    place = start - 1
    while place > 0 and words[place] in language.words.determiners:
        place -= 1
    return place


@dataclass
class Neighbours:
    """The words seen at one place beside a slot."""

    words: set[str] = field(default_factory=set)
    vectors: list[np.ndarray] = field(default_factory=list)

    def add(self, example: Example, vectors: np.ndarray, place: int) -> None:
        """Note the word at one place of an example, unless that is another slot."""
        if not 0 <= place < len(example.words):
            self.words.add(EDGE)
        elif not example.slots[place]:
            self.words.add(example.words[place])
            self.vectors.append(vectors[place])


@dataclass
class Surroundings:
    """The words seen around one slot."""

    before: Neighbours = field(default_factory=Neighbours)
    cue: Neighbours = field(default_factory=Neighbours)
    after: Neighbours = field(default_factory=Neighbours)
    lead_ins: set[Words] = field(default_factory=set)
    """The two words before the slot."""
    stand_ins: list[np.ndarray] = field(default_factory=list)


def likeness(heard: np.ndarray, known: Sequence[np.ndarray] | np.ndarray) -> np.ndarray:
    """For each heard word, its best cosine to any of the known ones."""
    if not len(known):
        return np.zeros(len(heard), np.float32)
    return (heard @ np.asarray(known).T).max(axis=1)


class Wording:
    """The words of one command's examples."""

    def __init__(self, examples: Iterable[tuple[Example, np.ndarray]], language: Language) -> None:
        """Each example comes with the vectors of its words."""
        self.around: dict[str, Surroundings] = defaultdict(Surroundings)
        self.plain_words: set[str] = set()
        self.plain_pairs: set[tuple[str, str]] = set()
        self.in_order: set[tuple[str, str]] = set()
        """Pairs of slots of which the first was seen somewhere before the second."""
        self.side_by_side: set[tuple[str, str]] = set()
        plain, uses, count = [], Counter[str](), 0
        for example, stored in examples:
            vectors, slots = unit(stored), example.slots
            count += 1
            uses.update(set(slots))
            self.in_order.update(combinations(filter(None, slots), 2))
            self.side_by_side.update(pairwise(slots))
            said = ["{}" if slot else word for word, slot in zip(example.words, slots, strict=True)]
            self.plain_pairs.update(pairwise([EDGE, *said, EDGE]))
            for place, slot in enumerate(slots):
                if slot:
                    around = self.around[slot]
                    around.before.add(example, vectors, place - 1)
                    around.cue.add(example, vectors, cue_before(example.words, place, language))
                    around.after.add(example, vectors, place + 1)
                    around.lead_ins.add(example.words[max(place - 2, 0) : place])
                    around.stand_ins.append(vectors[place])
                else:
                    self.plain_words.add(example.words[place])
                    plain.append(vectors[place])
        self.around = dict(self.around)
        self.plain_vectors = np.array(plain)
        self.usage = {slot: used / count for slot, used in uses.items()}
        """The share of the examples that have each slot."""
