"""Makes words that are said alone, of a large vocabulary.

The corpora hold only some twenty such words. A network that hears no others learns the list
instead of the sounds, and takes "town" for "down" and "guess" for "yes".
"""

from collections import defaultdict
from collections.abc import Callable, Mapping
from pathlib import Path

import numpy as np

from recognizer.languages.phones import parse_phones
from training.align import AlignedWord, Place
from training.speech import splice
from training.speech.augment import RATE, Random
from training.speech.corpora import ONE_WORD_CORPORA, Recording

_VOWELS = frozenset(parse_phones("AA AE AH AO AW AY EH ER EY IH IY OW OY UH UW"))
_OBSTRUENTS = frozenset(parse_phones("B CH D F G HH JH K P S SH T TH V Z"))
"""They can be cut off a vowel cleanly, and tell little of who speaks."""
_SHORTEST_WORD, _SHORTEST_VOWEL, _SHORTEST_CONSONANT = 0.3 * RATE, 0.08 * RATE, 0.06 * RATE


def _vowel_at(word: AlignedWord, at_start: bool) -> int:
    """The place of its first or last vowel."""
    places = [at for at, phone in enumerate(word.phones) if phone in _VOWELS] or [0]
    return places[0 if at_start else -1]


def _rim(word: AlignedWord, at_start: bool) -> bytes:
    """The consonants beyond that vowel."""
    at = _vowel_at(word, at_start)
    return word.phones[:at] if at_start else word.phones[at + 1 :]


class LoneWords:
    def __init__(
        self, aligned: Mapping[Recording, list[AlignedWord]], read: Callable[[Path], np.ndarray]
    ) -> None:
        self._read = read
        self._alone: list[Place] = []
        in_sentences: dict[str, list[Place]] = defaultdict(list)
        self._rims: dict[tuple[bool, int], dict[bytes, list[Place]]] = defaultdict(dict)
        for recording, words in aligned.items():
            for index, word in enumerate(words):
                place = recording, words, index
                if recording.corpus in ONE_WORD_CORPORA:
                    self._alone.append(place)
                    continue
                self._note_rims(place)
                if word.edges[-1] - word.edges[0] >= _SHORTEST_WORD and len(word.phones) < 8:
                    in_sentences[word.text].append(place)
        self._in_sentences = [place for places in in_sentences.values() for place in places[:6]]

    def _note_rims(self, place: Place) -> None:
        word = place[1][place[2]]
        for at_start in (True, False):
            at, rim = _vowel_at(word, at_start), _rim(word, at_start)
            edges = word.edges[: at + 1] if at_start else word.edges[at + 1 :]
            length = edges[-1] - edges[0]
            if rim and _OBSTRUENTS.issuperset(rim) and length >= _SHORTEST_CONSONANT * len(rim):
                self._rims[at_start, word.phones[at]].setdefault(rim, []).append(place)

    def word(self, random: Random) -> splice.Piece:
        return self._from_a_sentence(random) if random.random() < 0.5 else self._altered(random)

    def _from_a_sentence(self, random: Random) -> splice.Piece:
        """Of three, the one with the longest pause after it. That ends like a word said alone."""

        def pause_after(place: Place) -> float:
            _, words, index = place
            return (
                words[index + 1].edges[0] - words[index].edges[-1] if words[index + 1 :] else RATE
            )

        drawn = (self._in_sentences[at] for at in random.integers(len(self._in_sentences), size=3))
        recording, words, index = max(drawn, key=pause_after)
        piece = splice.cut(self._read(recording.path), words, index, index + 1)
        return splice.drawled(piece, random.uniform(1.1, 1.5)) if random.random() < 0.4 else piece

    def _altered(self, random: Random) -> splice.Piece:
        """One that was really said alone, with other consonants at one end."""
        while True:
            recording, (word,), _ = self._alone[random.integers(len(self._alone))]
            at_start = bool(random.random() < 0.6)
            at = _vowel_at(word, at_start)
            samples = self._read(recording.path)
            word = _tightened(word, samples)
            rims = list(self._rims[at_start, word.phones[at]].values())
            if rims and word.edges[at + 1] - word.edges[at] >= _SHORTEST_VOWEL:
                break
        # A rare rim is drawn less often than a common one, but not as much less as it is rare.
        weights = np.sqrt([len(places) for places in rims])
        places = rims[random.choice(len(rims), p=weights / weights.sum())]
        giver, words, index = places[random.integers(len(places))]
        other = self._read(giver.path)
        there = _vowel_at(words[index], at_start)
        gain = _level(samples, word, at) / _level(other, words[index], there)
        given, other = words[index], gain * other
        if at_start:
            return splice.join([_phones(other, given, 0, there), _phones(samples, word, at)])
        return splice.join([_phones(samples, word, 0, at + 1), _phones(other, given, there + 1)])


def _tightened(word: AlignedWord, samples: np.ndarray) -> AlignedWord:
    """In so short a recording, the aligner often counts the silence into the outer phones."""
    levels = np.convolve(samples**2, np.ones(320), "same")
    loud = np.flatnonzero(levels > levels.max() / 200)
    before, after = (2000 if word.phones[at] in _OBSTRUENTS else 300 for at in (0, -1))
    edges = np.clip(word.edges, loud[0] - before, min(loud[-1] + after, len(samples)))
    return AlignedWord(word.text, word.phones, edges.tolist())


def _level(samples: np.ndarray, word: AlignedWord, phone: int) -> np.float32:
    return np.float32(samples[word.edges[phone] : word.edges[phone + 1]].std() + 1e-5)


def _phones(
    samples: np.ndarray, word: AlignedWord, first: int, end: int | None = None
) -> splice.Piece:
    """A word's phones from first to end, with edges just soft enough not to click."""
    phones = word.phones[first:end]
    edges = word.edges[first : first + len(phones) + 1]
    classes = np.repeat(np.frombuffer(phones, np.uint8), np.diff(edges))
    sound = samples[edges[0] : edges[-1]]
    return splice.Piece(splice.faded(sound, 40, 40), phones, classes[: len(sound)])
