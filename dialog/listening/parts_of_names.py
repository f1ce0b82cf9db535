"""Hears an utterance again for one word of a name, where no whole entry fits it: "call Priya".

The lists' own graphs hold only whole names, which keeps them quick and tells them apart best.
"""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from typing import cast

from dialog import tuning
from dialog.slots.lists import CompiledList
from dialog.slots.name_parts import parts_of_list
from dialog.slots.source import SlotSource
from dialog.slots.typed_slot import TypedSlot
from recognizer.ranking.results import Hypothesis

Recognize = Callable[[Mapping[str, SlotSource]], Sequence[Hypothesis]]
_GUESSES = 5


def with_part_of_a_name(
    n_best: Sequence[Hypothesis], sources: Mapping[str, SlotSource], recognize: Recognize
) -> Sequence[Hypothesis]:
    """Return just the hypothesis with the part, as an unlisted name, if a part is heard."""
    misfit = next((heard for heard in n_best if heard.is_unlisted), None) or _too_long(n_best)
    if (
        not misfit
        or len(misfit.spans) != 1
        or isinstance(sources.get(misfit.spans[0].source), TypedSlot | None)
    ):
        return n_best
    key = misfit.spans[0].source
    parts = parts_of_list(cast(CompiledList, sources[key]))
    if not parts.has_parts:
        return n_best
    names = [
        span.text.lower()
        for heard in n_best[:_GUESSES]
        for span in heard.spans
        if span.source == key
    ]
    guesses = {misfit.spans[0].text.replace(" ", ""), *" ".join(names).split()}
    again = recognize({**sources, key: parts.words_to_hear(sorted(guesses))})
    best = next(
        (heard for heard in again if not heard.wording_cost and not heard.is_unlisted), None
    )
    spans = [span for span in best.spans if span.source == key] if best else []
    if not best or len(spans) != 1:
        return n_best
    fits_best = all(heard.is_unlisted or heard.score < best.score for heard in n_best)
    needed = tuning.MAY_BE_A_PART if fits_best else tuning.SURELY_A_PART
    is_heard = spans[0].confidence >= needed
    return [replace(best, spans=tuple(spans), origin="unlisted")] if is_heard else n_best


def _too_long(n_best: Sequence[Hypothesis]) -> Hypothesis | None:
    """Return the best phrase, if it has lost to fewer words. Its name may have been cut short."""
    phrase = next((heard for heard in n_best if not heard.wording_cost), None)
    is_longer = phrase and len(phrase.words) > len(n_best[0].words)
    return phrase if phrase and is_longer and phrase.confidence < tuning.CLEARLY_HEARD else None
