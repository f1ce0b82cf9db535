"""Finds what a pattern can read in an utterance, and which of those readings are whole."""

from collections.abc import Iterable, Iterator
from datetime import datetime
from typing import Any, NamedTuple, cast

from dialog.values.patterns import (
    AFTER_DASH,
    NOTHING,
    NUMERAL,
    AnyWord,
    Chain,
    Digits,
    Either,
    Impossible,
    Marked,
    Pattern,
    Read,
    Repeated,
    WordTable,
)
from recognizer.languages.words import Numeral, Words

IMPOSSIBLE: Any = object()
"""The value of words such as "February 30", and of whatever holds them."""


class ValueReading(NamedTuple):
    """A stretch of words with the value that a pattern reads in it."""

    start: int
    end: int
    value: Any
    is_loose: bool


class _Match(NamedTuple):
    end: int
    captures: tuple[tuple[str, Any], ...] = ()
    cost: float = 0.0
    is_loose: bool = False

    def then(self, other: "_Match") -> "_Match":
        captures, cost = self.captures + other.captures, self.cost + other.cost
        return _Match(other.end, captures, cost, self.is_loose or other.is_loose)

    def rank(self) -> tuple[bool, bool, float]:
        return any(value is IMPOSSIBLE for _, value in self.captures), self.is_loose, self.cost


class PatternReader:
    """Reads one utterance, and tries each pattern at each place only once."""

    def __init__(self, words: Words, now: datetime) -> None:
        self._words, self._now = words, now
        self._known: dict[tuple[Pattern, int], list[_Match]] = {}
        # A typed numeral is one piece, so that "20 2" is never 22, nor "5:30" 530.
        self._keys = [*words, "<end>"]
        for at, word in enumerate(words):
            if isinstance(word, Numeral) and words[at : at + len(word.words)] == word.words:
                self._keys[at : at + len(word.words)] = [
                    NUMERAL,
                    *["<within>"] * len(word.words[1:]),
                ]

    def readings(self, pattern: Pattern) -> list[ValueReading]:
        """The likeliest value of each stretch that has one."""
        return [
            ValueReading(start, match.end, match.captures[0][1], match.is_loose)
            for start in range(len(self._words))
            for match in self._matches(pattern, start)
        ]

    def _matches(self, pattern: Pattern, at: int) -> list[_Match]:
        if self._keys[at] not in pattern.openings and NOTHING not in pattern.openings:
            return []
        if (found := self._known.get((pattern, at))) is None:
            found = self._known[pattern, at] = list(self._walk(pattern, at))
        return found

    def _walk(self, pattern: Pattern, at: int) -> Iterable[_Match]:
        match pattern:
            case WordTable(values):
                texts = {tuple(self._keys[at : at + length]) for length in pattern.lengths}
                return [
                    _Match(at + len(text), () if values[text] is None else (("", values[text]),))
                    for text in sorted(texts & values.keys())
                ]
            case Chain(parts):
                found = [_Match(at)]
                for part in parts:
                    found = [a.then(b) for a in found for b in self._matches(part, a.end)]
                return found
            case Either(parts):
                return [match for part in parts for match in self._matches(part, at)]
            case Marked(part):
                return [_marked(match, pattern) for match in self._matches(part, at)]
            case Read(part):
                return _likeliest(_read(self._matches(part, at), pattern))
            case Repeated():
                return self._runs(pattern, at)
            case AnyWord(shape):
                fits = shape.fullmatch(self._keys[at])
                return [_Match(at + 1, (("", self._keys[at]),))] if fits else []
            case Digits(shape, convert):
                word = self._words[at]
                if not isinstance(word, Numeral) or not shape.fullmatch(word.written):
                    return []
                return [_Match(at + len(word.words), (("", convert(word.written)),))]
        if pattern is AFTER_DASH:
            is_numeral = self._keys[at] == NUMERAL
            return (
                [_Match(at)] if is_numeral and cast(Numeral, self._words[at]).follows_dash else []
            )
        return [_Match(at, (("", self._now),))]

    def _runs(self, pattern: Repeated, at: int) -> list[_Match]:
        runs = [_Match(at)]
        while steps := self._matches(pattern.part, runs[-1].end):
            runs.append(runs[-1].then(max(steps, key=lambda step: step.end)))
        return runs[1:][-1:] if pattern.to_the_end else runs[1:]


def _marked(match: _Match, mark: Marked) -> _Match:
    captures = tuple((mark.name or name, value) for name, value in match.captures)
    return _Match(match.end, captures, match.cost + mark.cost, match.is_loose or mark.is_loose)


def _read(matches: list[_Match], pattern: Read) -> Iterator[_Match]:
    for end, captures, cost, is_loose in matches:
        value = IMPOSSIBLE
        try:
            if not any(part is IMPOSSIBLE for _, part in captures):
                named = {name: part for name, part in captures if name}
                value = pattern.reader(*(part for name, part in captures if not name), **named)
        except (Impossible, ArithmeticError):
            pass
        except ValueError:
            continue
        yield _Match(end, (("", value),), cost, is_loose)


def _likeliest(matches: Iterable[_Match]) -> Iterable[_Match]:
    best: dict[int, _Match] = {}
    for match in matches:
        if match.end not in best or match.rank() < best[match.end].rank():
            best[match.end] = match
    return best.values()


def whole(readings: list[ValueReading], numbers: list[ValueReading]) -> list[ValueReading]:
    """Those that are no part of a firm longer reading, and cut none of the plain `numbers` in two.

    A part that means the same stays, since the phrase may want the "o'clock" or the "the".
    """
    cuts = {at for number in _firm(numbers) for at in range(number.start + 1, number.end)}
    uncut = [r for r in readings if r.start not in cuts and r.end not in cuts]
    firm = _firm(uncut)
    return [
        part
        for part in uncut
        if all(_same(part, r) for r in firm if r.start <= part.start and part.end <= r.end)
    ]


def _same(first: ValueReading, second: ValueReading) -> bool:
    return first is second or (first.value == second.value and first.value is not IMPOSSIBLE)


def _firm(readings: list[ValueReading]) -> list[ValueReading]:
    """In "two hundred and three hundred", "two hundred and three" gives way to what runs on."""
    tight = sorted((r for r in readings if not r.is_loose), key=lambda r: (r.start, -r.end))
    longest: list[ValueReading] = []
    for reading in tight:
        if not longest or reading.end > longest[-1].end:
            longest.append(reading)
    return [r for r in tight if not any(r.start < o.start < r.end < o.end for o in longest)]
