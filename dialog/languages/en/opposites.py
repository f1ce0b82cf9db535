"""English words that ask for opposite things."""

from dialog.languages.opposites import Opposites
from recognizer.languages.en.dictionary import look_up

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

_SERIES = (
    "today tonight tomorrow yesterday monday tuesday wednesday thursday friday saturday sunday "
    "weekend week month year today's tonight's tomorrow's yesterday's",
    "morning afternoon evening night noon midnight",
    "hourly daily weekly monthly yearly",
    "january february march april june july august september october november december",
    "breakfast lunch dinner",
)

_CLOSE_PAIRS = [
    ("on", "off"), ("up", "down"), ("with", "without"), ("increase", "decrease"),
    ("enable", "disable"), ("activate", "deactivate"), ("connect", "disconnect"), ("arm", "disarm"),
    ("start", "stop"), ("include", "exclude"), ("like", "dislike"), ("engage", "disengage"),
]  # fmt: skip

_SHORTEST_STEM = 4
"""In letters. "Unit" does not undo "it"."""


def _foils_of(word: str) -> list[str]:
    stem = word.removeprefix("un")
    undoing = stem if stem != word else f"un{word}"
    real = [undoing] if len(stem) >= _SHORTEST_STEM and look_up(undoing) else []
    return real + [one for pair in _CLOSE_PAIRS if word in pair for one in pair if one != word]


OPPOSITES = Opposites(_POLES, _foils_of, _SERIES)
