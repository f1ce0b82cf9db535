"""Finds words that the recognizer heard, and left out only to stay on the phrases."""

from collections.abc import Sequence
from difflib import SequenceMatcher
from itertools import product

from dialog import tuning
from dialog.languages.language import Language
from dialog.understanding.words.account import leftover_at
from recognizer.languages.words import UNKNOWN, Words
from recognizer.ranking.results import Hypothesis


def score_by_audio(hypothesis: Hypothesis) -> float:
    """Return its score without most of what it was charged for leaving the phrases."""
    return hypothesis.score + tuning.WORDING_REFUND * hypothesis.wording_cost


def dropped_words(chosen: Hypothesis, n_best: Sequence[Hypothesis], language: Language) -> Words:
    """Return what a rival says in addition, if the audio fits that rival better."""
    for rival in n_best:
        is_ahead = not rival.is_unlisted and score_by_audio(rival) > score_by_audio(chosen)
        if is_ahead and (added := _additions(rival, chosen, language)):
            return added
    return ()


def _additions(rival: Hypothesis, chosen: Hypothesis, language: Language) -> Words:
    places: list[int] = []
    edits = SequenceMatcher(None, rival.words, chosen.words, autojunk=False).get_opcodes()
    for edit, start, end, first, last in edits:
        heard = rival.words[start:end]
        is_other = edit == "replace" and _says_otherwise(
            heard, rival, chosen, first, last, language
        )
        if edit == "delete" or is_other:
            places += [place for place in range(start, end) if rival.words[place] != UNKNOWN]
    return leftover_at(rival.words, places, language)


def _says_otherwise(
    heard: Words, rival: Hypothesis, chosen: Hypothesis, first: int, last: int, language: Language
) -> bool:
    """Whether the rival's words are more than another spelling of the chosen `first` to `last`."""
    taken = chosen.words[first:last]
    if any(_changes_meaning(one, other, language) for one, other in product(heard, taken)):
        return True
    if not rival.wording_cost or UNKNOWN in heard:
        return False
    if slots := [span for span in chosen.spans if span.start < last and first < span.end]:
        # A long list has an entry that sounds much like any everyday word. A rare name, though,
        # is transcribed as pieces or unknown words, and not as one word of the dictionary.
        is_shaky = all(span.confidence < tuning.SURELY_AN_ENTRY for span in slots)
        is_everyday_word = not rival.spans and len(heard) == 1 and language.is_word(heard[0])
        is_likelier = is_shaky and is_everyday_word
    else:
        is_likelier = rival.score > chosen.score
    return is_likelier and not language.sound_alike(heard, taken)


def _changes_meaning(heard: str, taken: str, language: Language) -> bool:
    is_past = taken in language.inflection.verbs_of_past(heard)
    return is_past or language.opposites.are_opposites(heard, taken)
