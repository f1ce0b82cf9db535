"""Blends a candidate with the free transcript, since each gets some words right.

The search near the phrases prefers their words: it hears "order four two pizzas", where the
transcript has "order for two pieces". Only a blend of the two is what was said.
"""

from collections.abc import Iterable
from itertools import groupby
from typing import NamedTuple

from rapidfuzz.distance import Levenshtein

from recognizer.languages.words import Words
from recognizer.search.grammar import UNKNOWN_WORDS
from recognizer.search.word_graph import Call, Path, Segment, words_of


class Difference(NamedTuple):
    """The transcript has `words` where the candidate has its words from `start` up to `end`."""

    start: int
    end: int
    words: Words


def differences(path: Path, transcript: Words) -> list[Difference]:
    """Return the stretches in which a candidate and the transcript differ, in their order."""
    steps = Levenshtein.opcodes(words_of(path), transcript)
    runs = (list(run) for same, run in groupby(steps, lambda s: s.tag == "equal") if not same)
    return [
        Difference(first.src_start, last.src_end, transcript[first.dest_start : last.dest_end])
        for first, last in ((run[0], run[-1]) for run in runs)
    ]


def blended(path: Path, taken: Iterable[Difference]) -> Path:
    """Return the candidate with the transcript's words in these stretches.

    What is left of a slot's value no longer counts as one.
    """
    owners = [number for number, segment in enumerate(path) for _ in segment.words]
    parts: list[tuple[int | None, str]] = list(zip(owners, words_of(path), strict=True))
    for start, end, words in sorted(taken, reverse=True):
        parts[start:end] = [(None, word) for word in words]
    segments = []
    for number, run in groupby(parts, key=lambda part: part[0]):
        words = tuple(word for _, word in run)
        call: Call | None = UNKNOWN_WORDS if number is None else path[number].call
        is_broken = number is not None and call != UNKNOWN_WORDS and words != path[number].words
        segments.append(Segment(None if is_broken else call, words))
    return tuple(segments)
