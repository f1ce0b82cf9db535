"""Finds the request in a longer remark: "the baby is asleep, not so loud"."""

import re
from collections.abc import Callable, Sequence
from dataclasses import replace
from itertools import accumulate, pairwise

from dialog import tuning
from dialog.languages.language import Language
from dialog.understanding.acts import Act, CommandAct, GoBack, Help, Repeat, StartCommand, Wait, Why
from dialog.understanding.doubts import (
    BadValue,
    LeftOver,
    Opposite,
    Reservation,
    Unsaid,
    UnsureMeaning,
)
from dialog.understanding.phrases.reader import PhraseReader
from dialog.understanding.result import Understanding
from dialog.understanding.slot_matcher import SlotMatcher
from dialog.understanding.words.account import leftover_at
from dialog.understanding.words.courtesy import said_places
from dialog.understanding.words.dropped_words import score_by_audio
from dialog.understanding.words.reordering import with_words_at
from recognizer.ranking.results import Hypothesis

Understand = Callable[[Sequence[Hypothesis]], Understanding]
_MOST_CLAUSES = 5
_HARMLESS_TALK = (Wait, Repeat, Help, Why)


def by_one_clause(
    whole: Understanding, understand: Understand, phrases: PhraseReader
) -> Understanding:
    """Return the clause that is clear by itself, where the whole is not. The rest is left over."""
    act, language = whole.likely_act, phrases.model.language
    is_reserved = bool(act and act.has(Reservation))  # "Well, could I move it instead?"
    act = None if is_reserved else act
    if not whole.n_best or (act and not (isinstance(act, StartCommand) and act.has(UnsureMeaning))):
        return whole
    heard = max((h for h in whole.n_best if not h.is_unlisted), key=score_by_audio, default=None)
    clauses = _clauses_of(heard, language) if heard else []
    is_forbidden = any(one.has(Opposite) for one in whole.acts)
    if not heard or not 1 < len(clauses) <= _MOST_CLAUSES or is_forbidden:
        return whole
    found: list[Act] = []
    for places in reversed(clauses):  # The point of a remark mostly comes last.
        part = understand([with_words_at(heard, places, language)]).likely_act
        others = set(range(len(heard.words))).difference(places)
        is_talk = isinstance(part, _HARMLESS_TALK) or (
            isinstance(part, GoBack) and part.match.matcher == "phrases"
        )
        if part and is_talk and not act and not is_reserved:
            found.append(part)
        elif isinstance(part, StartCommand if is_reserved else CommandAct) and _is_likely(
            part, act
        ):
            if _drops_an_entry(part, others, phrases.slots_in(heard.words)):
                continue
            found.append(part.doubted(LeftOver(leftover_at(heard.words, others, language))))
    best = max(
        found, key=lambda one: isinstance(one, CommandAct) * one.match.confidence, default=None
    )
    return replace(whole, acts=(best,)) if best else whole


def _is_likely(part: CommandAct, whole: Act | None) -> bool:
    """Whether a clause is worth a question. Where the whole has a reading, it must do better."""
    if part.has(BadValue, Unsaid):
        return False
    if whole is None:
        return part.match.confidence >= tuning.LIKELY_CLAUSE
    return part.is_clear and part.match.expectation is not whole.match.expectation


def _drops_an_entry(part: CommandAct, others: set[int], slots: SlotMatcher) -> bool:
    """Whether the other clauses name an entry that the command could take, and does not have."""
    calls = (call for key, call in part.command.calls.items() if part.command.slot(key).slot_list)
    return any(
        found.start in others and not any(value in found.values for value in part.values.values())
        for call in calls
        for found in slots.mentions(call.source)
    )


def _clauses_of(heard: Hypothesis, language: Language) -> list[list[int]]:
    """Return the places of each clause that says something. A comma or a "because" ends one."""
    ends = {0, len(heard.words)}
    ends |= {at for at, word in enumerate(heard.words) if word in language.words.clause_openers}
    parts = [len(language.normalise(part)) for part in re.split(r"(?<=[,;.?!])\s", heard.text)]
    if sum(parts) == len(heard.words):
        ends.update(accumulate(parts))
    clauses = (list(range(start, end)) for start, end in pairwise(sorted(ends)))
    return [
        places
        for places in clauses
        if said_places(heard.words[places[0] : places[-1] + 1], language)
    ]
