"""Reads a request again without the greeting before it: "hi, my name is Joan Ortega and ..."."""

import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from typing import TYPE_CHECKING

from dialog import tuning
from dialog.understanding.acts import StartCommand
from dialog.understanding.result import Understanding
from dialog.understanding.words.cautions import cautions_in
from dialog.understanding.words.courtesy import said_places
from dialog.understanding.words.reordering import with_words_at
from recognizer.ranking.results import Hypothesis

if TYPE_CHECKING:
    from dialog.understanding.replies.free_replies import FreeReplyReader

Reread = Callable[[Sequence[Hypothesis]], Understanding]
_FIRST_LOOK = 4
_LONGEST_GREETING = 12
"""In words. If the first few are no greeting, no longer one is sought."""


def without_greeting(
    usual: Understanding, reader: "FreeReplyReader", reread: Reread
) -> Understanding:
    """Return the reading with the fewest doubts. Of equal ones, that which cuts off least."""
    best = usual
    for length in _greeting_lengths(reader):
        language, first = reader.language, reader.replies[0].words[length]
        rests = [
            with_words_at(reply.hypothesis, range(length, len(reply.words)), language)
            for reply in reader.replies
            if reply.words[length : length + 1] == (first,)
        ]
        other = reread(sorted(rests, key=lambda heard: -heard.score))
        if isinstance(other.likely_act, StartCommand) and _doubts_in(other) < _doubts_in(best):
            best = replace(other, n_best=usual.n_best)
        if not _doubts_in(best):
            break
    return best


def _doubts_in(understood: Understanding) -> float:
    act = understood.likely_act
    return len(act.doubts) + len(act.leftover) if act else math.inf


def _greeting_lengths(reader: "FreeReplyReader") -> Iterator[int]:
    """Yield how many of the first words may be a greeting, where that is more than courtesy."""
    words, language = reader.replies[0].words, reader.language
    cautions = (one.places[0] for one in cautions_in(words, language) if one.kind != "addition")
    longest = min(len(words) - 1, _LONGEST_GREETING, *cautions)
    if longest < 1 or reader.chance_of_greeting(words[: min(longest, _FIRST_LOOK)]) < 0.5:
        return
    for length in range(min(said_places(words, language), default=0) + 1, longest + 1):
        if reader.chance_of_greeting(words[:length]) >= tuning.SURELY_A_GREETING:
            yield length
