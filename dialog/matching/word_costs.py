"""What it costs to add, leave out or change a word when matching an utterance to a phrase."""

from functools import lru_cache

from rapidfuzz.distance import Indel

SLOT_WEIGHT = 1.5
_HESITATIONS = (
    "um uh er erm ah hmm mm oh well hey hi hello okay please thanks thank kindly just now"
)
_SMALL_WORDS = (
    "a an the to for me my i i'd i'll i'm you your could would can will shall like want wanna "
    "need let's let us it that this of and so then go ahead some with at in up quickly right"
)
_REVERSALS = (
    "not don't dont never no stop cancel delete remove block without off "
    "won't can't didn't shouldn't doesn't"
)
_QUESTIONS = "who what when where why how which did does what's who's"
_WEIGHTS = {
    **dict.fromkeys(_HESITATIONS.split(), 0.03),
    **dict.fromkeys(_SMALL_WORDS.split(), 0.15),
    **dict.fromkeys(["on", "is", "are", "do", "from", "up"], 0.5),
    **dict.fromkeys(_QUESTIONS.split(), 1.5),
    # Ignoring one of these would turn a request into its opposite.
    **dict.fromkeys(_REVERSALS.split(), 4.0),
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
