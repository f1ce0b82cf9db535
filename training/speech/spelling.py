"""Makes strings of letters and digits, said one by one, out of any aligned speech.

Only AN4 spells, in few voices and mostly the same street names. But every speaker says "be",
"why" and "four", and "case" begins with a "k".
"""

from collections import defaultdict
from collections.abc import Callable, Iterator, Mapping
from pathlib import Path
from string import ascii_lowercase

import numpy as np

from recognizer.languages.en.dictionary import look_up
from recognizer.languages.en.numbers import cardinal
from recognizer.languages.phones import Pronunciation, parse_phones
from training.align import AlignedWord, Place
from training.speech import splice
from training.speech.augment import RATE, Random
from training.speech.corpora import Recording

_NAMES = {look_up(letter)[-1] for letter in ascii_lowercase if letter != "a"}
_NAMES |= {parse_phones("EY"), parse_phones("Z EH D")}
_DIGITS = {phones for digit in range(10) for phones in look_up(cardinal(digit))}
_SHORTEST = 0.17 * RATE
_FEWEST_SIGNS = 5


def _places(recording: Recording, words: list[AlignedWord]) -> Iterator[Place]:
    for index, word in enumerate(words):
        if word.phones in _NAMES or word.phones in _DIGITS:
            yield recording, words, index
        elif recording.corpus != "an4":
            for name in sorted(n for n in _NAMES if len(n) > 1 and word.phones.startswith(n)):
                rest = AlignedWord("", word.phones[len(name) :], word.edges[len(name) :])
                part = AlignedWord("", name, word.edges[: len(name) + 1])
                yield recording, [*words[:index][-1:], part, rest], min(index, 1)


class Speller:
    def __init__(
        self, aligned: Mapping[Recording, list[AlignedWord]], read: Callable[[Path], np.ndarray]
    ) -> None:
        self._read = read
        voices: dict[tuple[str, str], dict[Pronunciation, list[Place]]] = defaultdict(dict)
        for recording, whole in aligned.items():
            for place in _places(recording, whole):
                word = place[1][place[2]]
                if word.edges[-1] - word.edges[0] >= _SHORTEST:
                    signs = voices[recording.corpus, recording.speaker]
                    signs.setdefault(word.phones, []).append(place)
        self._voices: dict[bool, list[list[list[Place]]]] = {True: [], False: []}
        for (corpus, _), signs in voices.items():
            if len(signs) >= _FEWEST_SIGNS:
                self._voices[corpus == "an4"].append(list(signs.values()))

    def string(self, random: Random) -> splice.Piece:
        """In one voice, with every sign that it has equally likely."""
        voices = self._voices[random.random() < 0.6]
        signs = voices[random.integers(len(voices))]
        count = 1 if random.random() < 0.4 else random.integers(2, 15)
        longest_pause, pieces = random.uniform(0.02, 0.5), []
        for _ in range(count):
            places = signs[random.integers(len(signs))]
            recording, words, index = places[random.integers(len(places))]
            piece = splice.cut(self._read(recording.path), words, index, index + 1)
            if len(piece.samples) < 0.3 * RATE or random.random() < 0.25:
                piece = splice.drawled(piece, random.uniform(1.1, 1.7))
            pieces += [piece, splice.pause(random.uniform(0, longest_pause))]
        return splice.join(pieces[:-1])
