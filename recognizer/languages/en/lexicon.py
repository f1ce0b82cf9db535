"""Pronunciations for any English word: listed in the dictionary, or else guessed."""

from recognizer import tuning
from recognizer.languages.en.dictionary import look_up
from recognizer.languages.en.g2p import guess
from recognizer.languages.phones import Pronunciation, parse_phones

_EVERYDAY = [
    (letters, parse_phones(usual), parse_phones(other))
    for letters, usual, other in (("alm", "AA M", "AA L M"), ("n", "N S", "N T S"))
]
"""Sounds that many put in and the dictionary seldom lists: an L in "Palmer", a T in "fence"."""


def english_pronunciations(word: str) -> tuple[tuple[Pronunciation, float], ...]:
    """Each pronunciation with its cost in nats."""
    if listed := look_up(word):
        costs = dict.fromkeys(listed, 0.0)
        for letters, usual, other in _EVERYDAY:
            for phones in listed if letters in word else ():
                costs.setdefault(phones.replace(usual, other), tuning.EVERYDAY_VARIANT_COST)
        return tuple(costs.items())
    return tuple((phones, cost * tuning.GUESS_WEIGHT) for phones, cost in guess([word])[0])
