"""What it costs to add, leave out or change a word when matching an utterance to a phrase."""

from rapidfuzz.distance import Indel

from dialog import tuning
from dialog.languages.language import Language


def weight(word: str, language: Language) -> float:
    """Return the cost of a word that has no partner. It only serves to find the nearest phrase."""
    words = language.words
    if word in words.small:
        return tuning.SMALL_WORD_COST
    if word in words.light:
        return tuning.LIGHT_WORD_COST
    if word in words.questions:
        return tuning.QUESTION_WORD_COST
    return tuning.REVERSAL_COST if word in words.reversals else 1.0


def support_of(word: str, language: Language) -> float:
    """Return how much a matched word speaks for its phrase."""
    return min(weight(word, language), 1.0)


def change_cost(heard: str, expected: str, language: Language) -> float:
    """Return nothing for the same word, little for a typo or another form, else both weights."""
    if heard.replace("'", "") == expected.replace("'", ""):
        return 0.0
    both = weight(heard, language) + weight(expected, language)
    # "Unlock" is not a way to write "lock", so the beginnings must agree.
    if min(len(heard), len(expected)) < 3 or heard[0] != expected[0] or both > 4:
        return both
    if language.inflection.is_gerund_of(heard, expected):
        return tuning.SMALL_WORD_COST
    difference = Indel.normalized_distance(heard, expected)
    return both * difference if difference <= 0.25 else both
