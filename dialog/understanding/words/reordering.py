"""Other orders of a hypothesis's words that mean the same."""

from collections.abc import Sequence
from dataclasses import replace

from dialog.languages.language import Language
from dialog.understanding.words.courtesy import said_places
from recognizer.ranking.results import Hypothesis


def with_words_at(hypothesis: Hypothesis, places: Sequence[int], language: Language) -> Hypothesis:
    """Return only these of its words, in this order, with the slots that stay whole."""
    spans = tuple(
        replace(span, start=at, end=at + span.end - span.start)
        for span in hypothesis.spans
        if span.start in places and span.end - 1 in places
        for at in [places.index(span.start)]
    )
    words = tuple(hypothesis.words[place] for place in places)
    return replace(
        hypothesis, text=_text_at(hypothesis, places, language), words=words, spans=spans, times=()
    )


def _text_at(hypothesis: Hypothesis, places: Sequence[int], language: Language) -> str:
    """Return the words as they were written, which dictation and typed names depend on."""
    tokens: dict[int, tuple[str, int]] = {}
    place = 0
    for token in hypothesis.text.split():
        if length := len(language.normalise(token)):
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


def with_particle_moved(hypothesis: Hypothesis, language: Language) -> Hypothesis | None:
    """Return "turn off the fan" for "turn the fan off", and the other way round."""
    words, particles = hypothesis.words, language.words.particles
    if len(places := said_places(words, language)) < 3:
        return None
    verb, second, *middle, last = places
    if words[last] in particles:
        return with_words_at(hypothesis, [verb, last, second, *middle], language)
    if words[second] in particles:
        return with_words_at(hypothesis, [verb, *middle, last, second], language)
    return None
