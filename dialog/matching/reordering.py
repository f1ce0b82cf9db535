"""Other orders of a hypothesis's words that mean the same."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from dialog.matching.courtesy import empty_places
from recognizer.language.normalise import normalise
from recognizer.ranking.results import Hypothesis

_PARTICLES = frozenset("on off up down back out".split())
"""These may move. "To" and "from" may not, since they tell slots apart."""


def with_words_at(hypothesis: Hypothesis, places: Sequence[int]) -> Hypothesis:
    """Only these of its words, in this order, with the slots that stay whole."""
    spans = tuple(
        replace(span, start=at, end=at + span.end - span.start)
        for span in hypothesis.spans
        if span.start in places and span.end - 1 in places
        for at in [places.index(span.start)]
    )
    words = tuple(hypothesis.words[place] for place in places)
    return replace(
        hypothesis, text=_text_at(hypothesis, places), words=words, spans=spans, times=()
    )


def _text_at(hypothesis: Hypothesis, places: Sequence[int]) -> str:
    """Words keep the way they were written, which dictation and typed names depend on."""
    tokens: dict[int, tuple[str, int]] = {}
    place = 0
    for token in hypothesis.text.split():
        if length := len(normalise(token)):
            tokens[place], place = (token, length), place + length
    parts, index = [], 0
    while index < len(places):
        first = places[index]
        token, length = tokens.get(first, ("", 0))
        whole = length and list(places[index : index + length]) == [*range(first, first + length)]
        if not whole or place != len(hypothesis.words):
            token, length = hypothesis.words[first], 1
        parts.append(token)
        index += length
    return " ".join(parts)


def with_particle_moved(hypothesis: Hypothesis) -> Iterator[Hypothesis]:
    """From "turn the fan off" to "turn off the fan", and the other way."""
    words = hypothesis.words
    places = sorted(set(range(len(words))) - empty_places(words))
    if len(places) > 2:
        verb, second, *middle, last = places
        if words[last] in _PARTICLES:
            yield with_words_at(hypothesis, [verb, last, second, *middle])
        elif words[second] in _PARTICLES:
            yield with_words_at(hypothesis, [verb, *middle, last, second])
