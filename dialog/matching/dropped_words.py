"""Finds words that the recognizer heard, and left out only to stay on the phrases."""

from collections.abc import Sequence
from difflib import SequenceMatcher
from itertools import product

from dialog import tuning
from dialog.matching.account import leftover_at
from dialog.matching.opposites import are_opposites
from recognizer.language.lexicon import UNKNOWN
from recognizer.language.normalise import Words
from recognizer.ranking.results import Hypothesis


def _changes_meaning(heard: str, taken: str) -> bool:
    return heard in (taken + "ed", taken + "d") or are_opposites(heard, taken)


def dropped_words(chosen: Hypothesis, n_best: Sequence[Hypothesis]) -> Words:
    """What a rival says in addition, if the audio bears that out well enough.

    A rival that only spells the same stretch in another way is no reason to ask.
    """

    def by_audio(hypothesis: Hypothesis) -> float:
        return hypothesis.score + tuning.WORDING_REFUND * hypothesis.wording_cost

    rival = max((h for h in n_best if not h.is_unlisted), key=by_audio)
    if by_audio(rival) <= by_audio(chosen):
        return ()
    places: list[int] = []
    edits = SequenceMatcher(None, rival.words, chosen.words, autojunk=False).get_opcodes()
    for edit, start, end, first, last in edits:
        pairs = product(rival.words[start:end], chosen.words[first:last])
        if edit == "delete" or (edit == "replace" and any(_changes_meaning(*p) for p in pairs)):
            places += [place for place in range(start, end) if rival.words[place] != UNKNOWN]
    return leftover_at(rival.words, places)
