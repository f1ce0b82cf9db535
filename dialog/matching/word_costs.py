"""What it costs to add, leave out or change a word when matching an utterance to a phrase."""

from functools import lru_cache

from rapidfuzz.distance import Indel

from dialog.slots.common_words import HESITATIONS, PARTICLES, QUESTIONS, REVERSALS, SMALL_WORDS

_WEIGHTS = {
    **dict.fromkeys(HESITATIONS.split(), 0.03),
    **dict.fromkeys(SMALL_WORDS.split(), 0.15),
    **dict.fromkeys(PARTICLES.split(), 0.5),
    **dict.fromkeys(QUESTIONS.split(), 1.5),
    # Ignoring one of these would turn a request into its opposite.
    **dict.fromkeys(REVERSALS.split(), 4.0),
}


def weight(word: str) -> float:
    """The cost of a word that has no partner."""
    return _WEIGHTS.get(word, 1.0)


def evidence(word: str) -> float:
    """How much a matched word speaks for its phrase."""
    return min(weight(word), 1.0)


@lru_cache(maxsize=8192)
def change_cost(heard: str, expected: str) -> float:
    """Nothing for the same word, little for a typo or an inflection, else both words' weight."""
    if heard.replace("'", "") == expected.replace("'", ""):
        return 0.0
    both = weight(heard) + weight(expected)
    # "Unlock" is not a way to write "lock", so the beginnings must agree.
    if min(len(heard), len(expected)) < 3 or heard[0] != expected[0] or both > 4:
        return both
    difference = Indel.normalized_distance(heard, expected)
    return both * difference if difference <= 0.25 else both
