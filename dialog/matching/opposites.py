"""Tells whether two words ask for opposite things."""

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
    ("start", "stop"), ("include", "exclude"),
]  # fmt: skip
_UNDOING = ("un", "dis", "de")
_SHORTEST_STEM = 3


def are_opposites(first: str, second: str) -> bool:
    shorter, longer = sorted((first, second), key=len)
    if len(shorter) >= _SHORTEST_STEM and longer in [start + shorter for start in _UNDOING]:
        return True
    return any(
        (first in one and second in other) or (first in other and second in one)
        for one, other in _PAIRS
    )


def foils_of(word: str) -> list[str]:
    """The opposites that differ so little in sound that the word could be heard for them."""
    stems = [word.removeprefix(start) for start in _UNDOING if word.startswith(start)]
    real = [other for other in (*stems, f"un{word}") if len(other) > 2 and look_up(other)]
    return real + [one for pair in _CLOSE_PAIRS if word in pair for one in pair if one != word]
