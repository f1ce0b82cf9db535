"""Tells whether two words ask for opposite things."""

from collections.abc import Callable, Collection, Iterable
from functools import lru_cache

from dialog.languages.word_classes import word_set


class Opposites:
    """A language's pairs of opposite meanings."""

    def __init__(
        self,
        poles: Iterable[str] = (),
        foils_of: Callable[[str], list[str]] = lambda word: [],
        series: Iterable[str] = (),
    ) -> None:
        """Each of the `poles` has words of one meaning, a slash, and words of the opposite one.

        Each of the `series` has words that rule each other out, such as the days of the week.
        """
        self._series = [*map(word_set, series)]
        self._pairs = [[word_set(side) for side in pair.split("/")] for pair in poles]
        self.foils_of = lru_cache(maxsize=4096)(foils_of)
        """Return the opposites that sound so alike that the word could be heard for them."""
        self._words = {word for pair in self._pairs for side in pair for word in side}

    def are_opposites(self, first: str, second: str) -> bool:
        """Whether they point opposite ways, as "raise" and "down" do."""
        return first in self.foils_of(second) or any(
            (first in one and second in other) or (first in other and second in one)
            for one, other in self._pairs
        )

    def are_neighbours(self, first: str, second: str) -> bool:
        """Whether they are two of a series, as "today" and "tomorrow" are."""
        return first != second and any(first in one and second in one for one in self._series)

    def rules_out(self, word: str, others: Collection[str]) -> bool:
        """Whether the others hold the word's opposite or neighbour, and nothing like the word."""
        has_rival = any(self.are_opposites(word, o) or self.are_neighbours(word, o) for o in others)
        return has_rival and not any(self.are_alike(word, other) for other in others)

    def are_alike(self, first: str, second: str) -> bool:
        """Whether they point the same way, as "raise" and "up" do."""
        sides = (side for pair in self._pairs for side in pair)
        return first == second or any(first in side and second in side for side in sides)

    def has_opposite(self, word: str) -> bool:
        """Whether the word points any way at all."""
        return word in self._words or bool(self.foils_of(word))
