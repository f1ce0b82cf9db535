"""What it costs to add, leave out or change a word when matching an utterance to a phrase."""

from rapidfuzz.distance import Indel

from dialog import tuning
from dialog.slots.common_words import HESITATIONS, PARTICLES, QUESTIONS, REVERSALS, SMALL_WORDS

_SMALL, _PARTICLES, _QUESTIONS, _REVERSALS = (
    frozenset(words.split())
    for words in (f"please {HESITATIONS} {SMALL_WORDS}", PARTICLES, QUESTIONS, REVERSALS)
)


def weight(word: str) -> float:
    """The cost of a word that has no partner. It finds the nearest phrase, and decides nothing."""
    if word in _SMALL:
        return tuning.SMALL_WORD_COST
    if word in _PARTICLES:
        return tuning.PARTICLE_COST
    if word in _QUESTIONS:
        return tuning.QUESTION_WORD_COST
    return tuning.REVERSAL_COST if word in _REVERSALS else 1.0


def evidence(word: str) -> float:
    """How much a matched word speaks for its phrase."""
    return min(weight(word), 1.0)


def change_cost(heard: str, expected: str) -> float:
    """Nothing for the same word, little for a typo or an inflection, else both words' weight."""
    if heard.replace("'", "") == expected.replace("'", ""):
        return 0.0
    both = weight(heard) + weight(expected)
    # "Unlock" is not a way to write "lock", so the beginnings must agree.
    if min(len(heard), len(expected)) < 3 or heard[0] != expected[0] or both > 4:
        return both
    if heard in (expected + "ing", expected + expected[-1] + "ing", expected[:-1] + "ing"):
        return tuning.SMALL_WORD_COST
    difference = Indel.normalized_distance(heard, expected)
    return both * difference if difference <= 0.25 else both
