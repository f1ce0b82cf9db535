"""The ways to write one sentence in the text decoder's tokens."""

from collections.abc import Iterator
from itertools import accumulate
from typing import NamedTuple

from recognizer.languages.language import SpokenLanguage
from recognizer.languages.words import UNKNOWN, Words, spelling_of
from recognizer.networks.tokens import Prefix, TokenNode, Tokens


class Place(NamedTuple):
    begun: int
    """How many words have been begun."""
    rest: str = ""
    size: int = 1
    """The letters that are left of the last one, and how many its spelling has."""


def _within(begun: int, rest: str, size: int) -> Place:
    return Place(begun, rest, size) if rest else Place(begun)


class WrittenForms:
    def __init__(
        self, words: Words, names: set[str], tokens: Tokens, language: SpokenLanguage
    ) -> None:
        """`names` are the words that have a capital."""
        self.words, self._tokens = words, tokens
        self._spellings = [
            [
                s.letters
                for s in language.spellings(word)
                if s.only_before is None or after in s.only_before
            ]
            for word, after in zip(words, (*words[1:], ""), strict=False)
        ]
        plain = [spelling_of(word).replace(UNKNOWN, "") for word in words]
        self._usual = [
            word.capitalize() if word in names or not index or language.has_capital(word) else word
            for index, word in enumerate(plain)
        ]
        self._ends = [0, *accumulate(max(len(word), 1) for word in plain)]
        self.length = self._ends[-1]
        self._guesses: dict[tuple[Place, bool], tuple[int, Place]] = {}

    def usual_tokens(self) -> Prefix:
        return self._tokens.of_words(self._usual)

    def progress(self, place: Place) -> float:
        """In letters of the usual spelling, so that "12" gets as far as "twelve"."""
        begun, rest, size = place
        return self._ends[begun] - (self._ends[begun] - self._ends[begun - 1]) * len(rest) / size

    def may_end(self, place: Place) -> bool:
        return not place.rest and all("" in letters for letters in self._spellings[place.begun :])

    def choices(self, place: Place, node: TokenNode) -> Iterator[tuple[TokenNode, Place]]:
        """The groups of tokens below `node` that go on from a place, and where each leads."""
        begun, rest, size = place
        for index, letter in enumerate(rest, 1):
            if letter not in node.children:
                return
            node = node.children[letter]
            if node.exact_end > node.low:
                yield node, _within(begun, rest[index:], size)
        for letters in self._spellings[begun] if begun < len(self.words) else ():
            yield from self.choices(_within(begun + 1, letters, len(letters)), node)

    def guess(self, place: Place, after_punctuation: bool) -> tuple[int, Place] | None:
        """The token that usually comes next, and where it leads. None after the full stop."""
        if (place, after_punctuation) not in self._guesses:
            self._guess_word(place, after_punctuation)
        return self._guesses.get((place, after_punctuation))

    def _guess_word(self, place: Place, after_punctuation: bool) -> None:
        begun, rest, size = place
        text = rest
        while not text and begun < len(self.words):
            text = f" {self._usual[begun]}".rstrip()
            rest = self._spellings[begun][0]
            begun, size = begun + 1, len(rest)
        for token in self._tokens.usual(text or ("" if after_punctuation else ".")):
            letters = self._tokens.letters[token]
            rest = rest[len(letters) :]
            self._guesses.setdefault(
                (place, after_punctuation), (token, _within(begun, rest, size))
            )
            place, after_punctuation = _within(begun, rest, size), not letters
