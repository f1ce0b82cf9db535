"""Finds words that the recognizer heard, and left out only to stay on the phrases."""

from collections.abc import Sequence
from difflib import SequenceMatcher
from itertools import product

from dialog import tuning
from dialog.matching.account import leftover_at
from dialog.matching.opposites import are_opposites
from recognizer.language.dictionary import look_up
from recognizer.language.lexicon import UNKNOWN, sound_alike
from recognizer.language.normalise import Words
from recognizer.ranking.results import Hypothesis, SlotSpan


def _changes_meaning(heard: str, taken: str) -> bool:
    return heard in (taken + "ed", taken + "d") or are_opposites(heard, taken)


def by_audio(hypothesis: Hypothesis) -> float:
    return hypothesis.score + tuning.WORDING_REFUND * hypothesis.wording_cost


def _is_plain_word(heard: Words, rival: Hypothesis, slots: Sequence[SlotSpan]) -> bool:
    """As "morning" for Corning. A rare name comes out in pieces or unknown words instead."""
    is_shaky = all(span.confidence < tuning.SURELY_AN_ENTRY for span in slots)
    return is_shaky and not rival.spans and len(heard) == 1 and bool(look_up(heard[0]))


def _additions(rival: Hypothesis, chosen: Hypothesis) -> Words:
    """Another spelling of the same stretch is none, unless that is the likelier one by itself."""
    places: list[int] = []
    edits = SequenceMatcher(None, rival.words, chosen.words, autojunk=False).get_opcodes()
    for edit, start, end, first, last in edits:
        heard, taken = rival.words[start:end], chosen.words[first:last]
        slots = [span for span in chosen.spans if span.start < last and first < span.end]
        likelier = rival.wording_cost and (
            _is_plain_word(heard, rival, slots) if slots else rival.score > chosen.score
        )
        if edit == "delete" or (
            edit == "replace"
            and (
                (likelier and UNKNOWN not in heard and not sound_alike(heard, taken))
                or any(_changes_meaning(*pair) for pair in product(heard, taken))
            )
        ):
            places += [place for place in range(start, end) if rival.words[place] != UNKNOWN]
    return leftover_at(rival.words, places)


def dropped_words(chosen: Hypothesis, n_best: Sequence[Hypothesis]) -> Words:
    """What a rival says in addition, if the audio bears that out well enough."""
    rivals = (h for h in n_best if not h.is_unlisted and by_audio(h) > by_audio(chosen))
    return next(filter(None, (_additions(rival, chosen) for rival in rivals)), ())
