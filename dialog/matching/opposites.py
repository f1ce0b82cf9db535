"""Tells whether two words ask for opposite things."""

from functools import lru_cache

from recognizer.language.dictionary import look_up

_POLES = (
    "on start begin enable activate resume play / off stop end disable deactivate pause",
    "up raise increase higher more louder brighter warmer hotter faster bigger larger / "
    "down lower decrease reduce less fewer quieter softer dimmer darker cooler colder "
    "slower smaller",
    "loud high hot warm bright fast / quiet low cold cool dark slow",
    "open unlock / close shut lock",
    "add save store create include with plus / "
    "remove delete forget drop clear exclude without minus",
    "next forward forwards ahead / previous back backward backwards last",
    "accept answer allow approve / decline reject refuse deny block",
    "buy deposit / sell withdraw",
    "book reserve schedule / cancel",
    "show / hide",
    "left / right",
    "before earlier / after later",
    "max maximum / min minimum",
)
_PAIRS = [tuple(frozenset(side.split()) for side in poles.split("/")) for poles in _POLES]
_CLOSE_PAIRS = [
    ("on", "off"), ("up", "down"), ("with", "without"), ("increase", "decrease"),
    ("enable", "disable"), ("activate", "deactivate"), ("connect", "disconnect"), ("arm", "disarm"),
    ("start", "stop"), ("include", "exclude"), ("like", "dislike"), ("engage", "disengage"),
]  # fmt: skip
_SHORTEST_STEM = 4
"""In letters. "Unit" does not undo "it"."""


@lru_cache(maxsize=4096)
def foils_of(word: str) -> list[str]:
    """The opposites that differ so little in sound that the word could be heard for them."""
    stem = word.removeprefix("un")
    undoing = stem if stem != word else f"un{word}"
    real = [undoing] if len(stem) >= _SHORTEST_STEM and look_up(undoing) else []
    return real + [one for pair in _CLOSE_PAIRS if word in pair for one in pair if one != word]


def are_opposites(first: str, second: str) -> bool:
    return first in foils_of(second) or any(
        (first in one and second in other) or (first in other and second in one)
        for one, other in _PAIRS
    )


@lru_cache(maxsize=4096)
def has_opposite(word: str) -> bool:
    return bool(foils_of(word)) or any(word in side for pair in _PAIRS for side in pair)


def are_alike(first: str, second: str) -> bool:
    """Whether they point the same way."""
    return first == second or any({first, second} <= side for pair in _PAIRS for side in pair)
